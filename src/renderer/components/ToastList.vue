<script setup lang="ts">
import { CircleAlert, CircleCheck, X } from 'lucide-vue-next'
import { useToasts } from '../stores/toasts.ts'
import IconButton from './IconButton.vue'

const store = useToasts()
</script>

<template>
  <div class="toasts" aria-live="polite">
    <div v-for="toast in store.toasts" :key="toast.id" class="toast row" :data-tone="toast.tone">
      <component :is="toast.tone === 'good' ? CircleCheck : CircleAlert" :size="18" class="sign" />
      <p class="grow">{{ toast.text }}</p>
      <IconButton :icon="X" label="Dismiss" @click="store.dismiss(toast.id)" />
    </div>
  </div>
</template>

<style scoped>
.toasts {
  position: fixed;
  top: var(--space-3);
  right: var(--space-4);
  z-index: 30;
  display: grid;
  gap: var(--space-2);
  max-width: 400px;
  justify-items: end;
  pointer-events: none;
}

.toast {
  padding: 6px 6px 6px var(--space-3);
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--surface);
  box-shadow: var(--shadow-raised);
}

.toast button {
  pointer-events: auto;
}

.sign {
  color: var(--tone);
}
</style>
