<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-vue-next'

const ICONS = { info: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert }

withDefaults(defineProps<{ tone?: keyof typeof ICONS; title?: string }>(), { tone: 'info' })
</script>

<template>
  <div class="notice" :data-tone="tone">
    <component :is="ICONS[tone]" :size="17" class="sign" />
    <div class="grow">
      <p v-if="title">
        <strong>{{ title }}</strong>
      </p>
      <slot />
    </div>
    <div v-if="$slots.action" class="action"><slot name="action" /></div>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  gap: 10px;
  padding: 10px var(--space-3);
  border-radius: var(--radius);
  background: var(--tone-soft);
  font-size: var(--text-sm);
}

.sign {
  margin-top: 1px;
  color: var(--tone);
}

.action {
  flex: none;
  align-self: center;
}
</style>
