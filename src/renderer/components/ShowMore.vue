<script setup lang="ts">
import AppButton from './AppButton.vue'

defineProps<{ pages: { hasMore: boolean; more(): Promise<void> } }>()
</script>

<template>
  <div v-if="pages.hasMore" class="more">
    <AppButton variant="quiet" small :action="pages.more">Show more</AppButton>
  </div>
</template>

<style scoped>
.more {
  padding: var(--space-2);
  border-top: 1px solid var(--line);
  text-align: center;
}
</style>
