<script setup lang="ts">
import { shorten } from '../format.ts'
import CopyButton from './CopyButton.vue'

/** Both ends of an address or id, and a button that copies all of it. */
defineProps<{ text: string; what: string }>()
</script>

<template>
  <span class="short">
    <span class="mono" :title="text">{{ shorten(text, 10) }}</span>
    <CopyButton class="copy" :text :what />
  </span>
</template>

<style scoped>
.short {
  white-space: nowrap;
}

.copy {
  margin: -6px 0 -4px 2px;
}
</style>
