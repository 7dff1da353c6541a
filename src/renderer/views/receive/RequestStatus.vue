<script setup lang="ts">
import type { PaymentRequest } from '../../../shared/api/contacts.ts'
import StatusBadge from '../../components/StatusBadge.vue'

const WORDS = {
  open: { tone: 'neutral', label: 'Not paid yet' },
  partial: { tone: 'warn', label: 'Partly paid' },
  paid: { tone: 'good', label: 'Paid' },
} as const

defineProps<{ request: PaymentRequest }>()
</script>

<template>
  <StatusBadge :tone="WORDS[request.status].tone">{{ WORDS[request.status].label }}</StatusBadge>
</template>
