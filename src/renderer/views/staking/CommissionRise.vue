<script setup lang="ts">
import type { Validator } from '../../../shared/api/staking.ts'
import StatusBadge from '../../components/StatusBadge.vue'
import { formatDate, formatDateTime, formatPercent } from '../../format.ts'

defineProps<{ rise: NonNullable<Validator['commissionRise']> }>()
</script>

<template>
  <StatusBadge tone="warn" :title="`From the first epoch after ${formatDateTime(rise.effectiveAt)}`">
    <slot />{{ formatPercent(Number(rise.to)) }} from {{ formatDate(rise.effectiveAt) }}
  </StatusBadge>
</template>
