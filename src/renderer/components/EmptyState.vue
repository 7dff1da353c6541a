<script setup lang="ts">
import type { Component } from 'vue'
import IconTile from './IconTile.vue'

defineProps<{ icon: Component; title: string; text?: string }>()
</script>

<template>
  <div class="empty stack tight">
    <IconTile :icon tone="neutral" large />
    <p>
      <strong>{{ title }}</strong>
    </p>
    <p v-if="text" class="text muted small">{{ text }}</p>
    <div v-if="$slots.default" class="row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  align-items: center;
  padding: var(--space-6) var(--space-5);
  text-align: center;
}

.text {
  max-width: 400px;
  margin-top: calc(-1 * var(--space-1));
}
</style>
