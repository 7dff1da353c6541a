<script setup lang="ts">
import { shallowRef } from 'vue'
import type { Plan } from '../../shared/api/payments.ts'
import AppButton from '../components/AppButton.vue'
import AppDialog from '../components/AppDialog.vue'
import AppForm from '../components/AppForm.vue'
import ReviewDialog from './ReviewDialog.vue'

/** A form that leads to a plan, and then its review. */
const props = defineProps<{ title: string; description?: string; makePlan: () => Promise<Plan> }>()
const emit = defineEmits<{ close: [] }>()
const plan = shallowRef<Plan>()

const review = async () => (plan.value = await props.makePlan())
</script>

<template>
  <ReviewDialog v-if="plan" :plan :title @back="plan = undefined" @close="emit('close')" />
  <AppDialog v-else :title :description @close="emit('close')">
    <AppForm :action="review" submit="Review">
      <slot />
      <template #buttons><AppButton @click="emit('close')">Cancel</AppButton></template>
    </AppForm>
  </AppDialog>
</template>
