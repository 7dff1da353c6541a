<script setup lang="ts">
import { computed } from 'vue'
import type { PaymentRequest } from '../../../shared/api/contacts.ts'
import StatusBadge from '../../components/StatusBadge.vue'

const WORDS = {
  open: { tone: 'neutral', label: 'Not paid yet' },
  partial: { tone: 'warn', label: 'Partly paid' },
  paid: { tone: 'good', label: 'Paid' },
  overpaid: { tone: 'warn', label: 'Overpaid' },
} as const

const props = defineProps<{ request: PaymentRequest }>()
const words = computed(() => WORDS[props.request.overpaid === '0' ? props.request.status : 'overpaid'])
</script>

<template>
  <StatusBadge :tone="words.tone">{{ words.label }}</StatusBadge>
</template>
