<script setup lang="ts">
import type { Validator } from '../../../shared/api/staking.ts'
import StatusBadge from '../../components/StatusBadge.vue'

const WORDS = {
  active: { tone: 'good', label: 'Active', meaning: 'It signs blocks and earns rewards.' },
  waiting: { tone: 'neutral', label: 'Waiting', meaning: 'It is not in the active set, and earns nothing.' },
  jailed: {
    tone: 'warn',
    label: 'Jailed',
    meaning: 'It is out of the active set until its operator brings it back.',
  },
  retired: { tone: 'neutral', label: 'Retired', meaning: 'Its operator has stopped it for good.' },
  removed: { tone: 'bad', label: 'Removed', meaning: 'It signed two blocks at one height, and was slashed.' },
} as const

defineProps<{ status: Validator['status'] }>()
</script>

<template>
  <StatusBadge :tone="WORDS[status].tone" :title="WORDS[status].meaning">{{
    WORDS[status].label
  }}</StatusBadge>
</template>
