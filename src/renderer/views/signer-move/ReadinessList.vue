<script setup lang="ts">
import { ref } from 'vue'
import type { MoveCheck } from '../../../shared/api/signer-move.ts'
import AppButton from '../../components/AppButton.vue'
import CheckSign from '../network/CheckSign.vue'
import BackupDialog from '../settings/BackupDialog.vue'

defineProps<{ checks: MoveCheck[] }>()
const isBackingUp = ref(false)
</script>

<template>
  <div v-for="{ check, state, summary, advice } in checks" :key="check" class="row">
    <CheckSign :state />
    <div class="grow small">
      <p>{{ summary }}</p>
      <p v-if="advice" class="muted">{{ advice }}</p>
    </div>
    <template v-if="state !== 'good'">
      <AppButton v-if="check === 'reachable'" small to="/network/node">See sharing</AppButton>
      <AppButton v-else-if="check === 'backup'" small @click="isBackingUp = true">Back up</AppButton>
    </template>
  </div>
  <BackupDialog v-if="isBackingUp" @close="isBackingUp = false" />
</template>
