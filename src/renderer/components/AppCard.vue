<script setup lang="ts">
import { useId } from 'vue'

/** With `flush`, the content runs to the card's edges, as tables and lists do. */
defineProps<{ title?: string; description?: string; flush?: boolean }>()
const id = useId()
</script>

<template>
  <section class="card" :aria-labelledby="title && id">
    <header v-if="title" class="row spread">
      <div>
        <h2 :id>{{ title }}</h2>
        <p v-if="description" class="muted small">{{ description }}</p>
      </div>
      <div v-if="$slots.actions" class="actions row"><slot name="actions" /></div>
    </header>
    <div :class="flush ? 'flush' : 'body stack'"><slot /></div>
  </section>
</template>

<style scoped>
.card {
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--surface);
  box-shadow: var(--shadow);
}

header {
  gap: var(--space-4);
  padding: var(--space-4) var(--space-5) var(--space-3);
}

.actions {
  flex: none;
}

.body {
  padding: var(--space-5);
}

header + .body {
  padding-top: 0;
}

.flush {
  overflow: hidden;
  border-radius: var(--radius-lg);
}

header + .flush {
  border-radius: 0 0 var(--radius-lg) var(--radius-lg);
}
</style>
