<script setup lang="ts">
/** One line of a `<dl>`. */
defineProps<{ label: string }>()
</script>

<template>
  <div class="fact">
    <dt class="muted">{{ label }}</dt>
    <dd><slot /></dd>
  </div>
</template>

<style scoped>
.fact {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: var(--space-5);
  padding: 7px 0;
}

.fact + .fact {
  border-top: 1px solid var(--line);
}

dt {
  flex: none;
  max-width: 55%;
}

dd {
  font-variant-numeric: tabular-nums;
  overflow-wrap: anywhere;
  text-align: right;
}
</style>
