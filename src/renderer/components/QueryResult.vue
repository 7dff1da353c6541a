<script setup lang="ts" generic="T">
import { CircleAlert, LoaderCircle } from 'lucide-vue-next'
import type { Query } from '../composables/query.ts'
import AppButton from './AppButton.vue'
import EmptyState from './EmptyState.vue'

/** Shows a query's answer, or its loading, error or empty state. */
defineProps<{ query: Query<T> }>()
defineSlots<{ default(props: { data: NonNullable<T> }): unknown; empty?(): unknown }>()

const isEmpty = (data: T) => data === null || (Array.isArray(data) && data.length === 0)
</script>

<template>
  <EmptyState
    v-if="query.error"
    :icon="CircleAlert"
    title="This could not be loaded"
    :text="query.error.message"
  >
    <AppButton small :action="query.reload">Try again</AppButton>
  </EmptyState>
  <p v-else-if="query.data === undefined" class="loading row muted" aria-busy="true">
    <LoaderCircle :size="16" class="spinning" /> Loading…
  </p>
  <slot v-else-if="$slots.empty && isEmpty(query.data)" name="empty" />
  <slot v-else-if="query.data !== null" :data="query.data" />
</template>

<style scoped>
.loading {
  justify-content: center;
  padding: var(--space-6);
}
</style>
