<script setup lang="ts">
import type { Tone } from '../tone.ts'

withDefaults(defineProps<{ tone?: Tone }>(), { tone: 'neutral' })
</script>

<template>
  <span class="badge" :data-tone="tone"><slot /></span>
</template>

<style scoped>
.badge {
  display: inline-block;
  flex: none;
  padding: 1px var(--space-2);
  border-radius: 10px;
  background: var(--tone-soft);
  color: var(--tone);
  font-size: var(--text-xs);
  font-weight: 550;
  white-space: nowrap;
}
</style>
