<script setup lang="ts">
import { Check } from 'lucide-vue-next'

/** Numbered steps. Each step's content is the slot that bears its `id`. */
defineProps<{ steps: readonly { id: string; title: string; done?: boolean }[] }>()
</script>

<template>
  <ol class="stack">
    <li v-for="(step, index) in steps" :key="step.id">
      <span class="number" :data-tone="step.done ? 'good' : 'neutral'">
        <Check v-if="step.done" :size="15" role="img" aria-label="Done" />
        <template v-else>{{ index + 1 }}</template>
      </span>
      <div class="stack tight grow">
        <p>
          <strong>{{ step.title }}</strong>
        </p>
        <slot :name="step.id" />
      </div>
    </li>
  </ol>
</template>

<style scoped>
ol {
  gap: var(--space-5);
  padding: 0;
}

li {
  display: flex;
  gap: var(--space-3);
}

.number {
  display: grid;
  flex: none;
  place-items: center;
  width: 24px;
  height: 24px;
  margin-top: -1px;
  border-radius: 50%;
  background: var(--tone-soft);
  color: var(--tone);
  font-size: var(--text-sm);
  font-weight: 600;
}
</style>
