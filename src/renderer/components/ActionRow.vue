<script setup lang="ts">
/** One line of a card: what something is, and the control that acts on it. */
defineProps<{ title: string; text?: string }>()
</script>

<template>
  <div class="action-row row wrap">
    <slot name="before" />
    <div class="grow">
      <p class="row">
        <span class="title truncate" :title>{{ title }}</span>
        <slot name="badges" />
      </p>
      <p v-if="text" class="muted small">{{ text }}</p>
      <slot name="detail" />
    </div>
    <div class="controls row"><slot /></div>
    <div v-if="$slots.below" class="below stack tight"><slot name="below" /></div>
  </div>
</template>

<style scoped>
.action-row {
  gap: var(--space-2) var(--space-3);
  padding: var(--space-3) var(--space-5);
  border-top: 1px solid var(--line);
}

/* In a card without a heading, the first line has nothing above it. */
:only-child > .action-row:first-child {
  border-top: 0;
}

.title {
  font-weight: 550;
}

.below {
  width: 100%;
}

.controls {
  flex: none;
}
</style>
