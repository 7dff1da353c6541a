<script setup lang="ts">
import type { Payment } from '../../shared/api/payments.ts'
import AppButton from '../components/AppButton.vue'
import AppDialog from '../components/AppDialog.vue'
import PaymentProgress from './PaymentProgress.vue'

defineProps<{ title: string; sent: Payment }>()
const emit = defineEmits<{ close: [] }>()
</script>

<template>
  <AppDialog :title @close="emit('close')">
    <PaymentProgress :sent />
    <div class="row end"><AppButton variant="primary" @click="emit('close')">Done</AppButton></div>
  </AppDialog>
</template>
