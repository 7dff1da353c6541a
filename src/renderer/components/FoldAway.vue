<script setup lang="ts">
import { ChevronRight } from 'lucide-vue-next'

defineProps<{ summary: string }>()
</script>

<template>
  <details>
    <summary class="row"><ChevronRight :size="15" class="arrow" />{{ summary }}</summary>
    <div class="content stack"><slot /></div>
  </details>
</template>

<style scoped>
summary {
  gap: var(--space-1);
  width: fit-content;
  min-height: 24px;
  border-radius: var(--space-1);
  color: var(--accent);
  cursor: pointer;
  font-size: var(--text-sm);
  font-weight: 550;
}

.arrow {
  transition: rotate 0.12s;
}

[open] > summary .arrow {
  rotate: 90deg;
}

.content {
  padding-top: var(--space-3);
}
</style>
