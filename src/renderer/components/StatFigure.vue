<script setup lang="ts">
/** One figure of a `<dl>`, with its label above it. */
defineProps<{ label: string }>()
</script>

<template>
  <div>
    <dt class="muted small">{{ label }}</dt>
    <dd class="figures"><slot /></dd>
  </div>
</template>

<style scoped>
dd {
  font-size: var(--text-lg);
  font-weight: 600;
}
</style>
