<script setup lang="ts">
import CopyButton from './CopyButton.vue'
import QrCode from './QrCode.vue'

/** Something to hand to another person: as a QR code, as text, and by the clipboard. */
defineProps<{ text: string; what: string }>()
</script>

<template>
  <div class="share">
    <QrCode :text :label="`QR code of the ${what}`" />
    <div class="stack grow">
      <slot />
      <p class="well mono" role="group" :aria-label="`The ${what}`">{{ text }}</p>
      <div class="row wrap">
        <CopyButton :text :what variant="primary" />
        <slot name="buttons" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.share {
  display: flex;
  align-items: flex-start;
  gap: var(--space-5);
}

.stack {
  gap: var(--space-3);
}

.well {
  font-size: var(--text-xs);
  user-select: all;
  word-break: break-all;
}
</style>
