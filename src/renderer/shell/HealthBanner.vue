<script setup lang="ts">
import { computed, ref } from 'vue'
import { useRoute } from 'vue-router'
import AppButton from '../components/AppButton.vue'
import { now } from '../composables/now.ts'
import { useHealth } from '../stores/health.ts'
import AppBanner from './AppBanner.vue'

const PUT_OFF = 'healthPutOffAt'
const WEEK_MS = 7 * 86_400_000

const health = useHealth()
const route = useRoute()
const putOffAt = ref(Number(localStorage.getItem(PUT_OFF)))
const isDue = computed(() => Math.abs(now.value - putOffAt.value) > WEEK_MS && route.path !== '/network')

const putOff = () => localStorage.setItem(PUT_OFF, String((putOffAt.value = Date.now())))
</script>

<template>
  <AppBanner
    v-if="health.danger && isDue"
    tone="warn"
    headline="This network would not outlive this computer"
  >
    {{ health.danger.check === 'copies' ? 'Copies of the ledger:' : '' }} {{ health.danger.summary }}
    <template #actions>
      <AppButton small to="/network">Network health</AppButton>
      <AppButton small variant="quiet" @click="putOff">In a week</AppButton>
    </template>
  </AppBanner>
</template>
