<script setup lang="ts">
import { ChevronRight } from 'lucide-vue-next'
import type { Component } from 'vue'
import { RouterLink } from 'vue-router'
import type { Tone } from '../tone.ts'
import IconTile from './IconTile.vue'

/** A large choice: a link if it has `to`, and else a button. */
defineProps<{ icon: Component; title: string; text: string; to?: string; tone?: Tone }>()
</script>

<template>
  <component :is="to ? RouterLink : 'button'" :to :type="to ? undefined : 'button'" class="option row">
    <IconTile :icon :tone />
    <span class="grow">
      <strong>{{ title }}</strong>
      <span class="text muted small">{{ text }}</span>
    </span>
    <ChevronRight :size="16" class="muted" />
  </component>
</template>

<style scoped>
.option {
  gap: var(--space-3);
  padding: var(--space-3) var(--space-4);
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--surface);
  box-shadow: var(--shadow);
  color: var(--text);
  text-decoration: none;
  transition: border-color 0.12s;
}

.option:hover:not(:disabled) {
  border-color: var(--accent);
}

.option:disabled {
  cursor: not-allowed;
  opacity: 0.6;
}

.text {
  display: block;
}
</style>
