<script setup lang="ts">
import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide-vue-next'
import type { HealthCheck } from '../../../shared/api/copies.ts'

const SIGNS = {
  good: { icon: CircleCheck, label: 'Good' },
  warn: { icon: TriangleAlert, label: 'Needs attention' },
  bad: { icon: CircleAlert, label: 'At risk' },
}

defineProps<{ state: HealthCheck['state'] }>()
</script>

<template>
  <component
    :is="SIGNS[state].icon"
    :size="18"
    class="sign"
    :data-tone="state"
    role="img"
    :aria-hidden="false"
    :aria-label="SIGNS[state].label"
  />
</template>

<style scoped>
.sign {
  flex: none;
  align-self: flex-start;
  margin-top: 2px;
  color: var(--tone);
}
</style>
