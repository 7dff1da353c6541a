<script setup lang="ts">
import type { Validator } from '../../../shared/api/staking.ts'
import { formatDate, formatDateTime } from '../../../shared/time.ts'
import StatusBadge from '../../components/StatusBadge.vue'
import { formatPercent } from '../../format.ts'

defineProps<{ rise: NonNullable<Validator['commissionRise']> }>()
</script>

<template>
  <StatusBadge tone="warn" :title="`From the first epoch after ${formatDateTime(rise.effectiveAt)}`">
    <slot />{{ formatPercent(Number(rise.to)) }} from {{ formatDate(rise.effectiveAt) }}
  </StatusBadge>
</template>
