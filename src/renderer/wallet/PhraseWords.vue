<script setup lang="ts">
defineProps<{ words: readonly string[] }>()
</script>

<template>
  <ol class="well" aria-label="Recovery phrase" translate="no">
    <li v-for="(word, index) in words" :key="index">{{ word }}</li>
  </ol>
</template>

<style scoped>
ol {
  padding: var(--space-3) var(--space-2);
  column-gap: 0;
  columns: 4;
}

li {
  margin-left: 32px;
  padding: 4px 0;
  break-inside: avoid;
  font-weight: 550;
}

li::marker {
  color: var(--text-muted);
  font-size: var(--text-xs);
  font-weight: 400;
}
</style>
