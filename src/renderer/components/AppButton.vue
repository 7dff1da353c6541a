<script setup lang="ts">
import { LoaderCircle } from 'lucide-vue-next'
import { ref, type Component } from 'vue'
import { RouterLink, type RouteLocationRaw } from 'vue-router'

const props = withDefaults(
  defineProps<{
    variant?: 'primary' | 'secondary' | 'quiet' | 'danger'
    type?: 'button' | 'submit'
    icon?: Component
    small?: boolean
    busy?: boolean
    disabled?: boolean
    to?: RouteLocationRaw
    /** Run on a click. The button is busy until it ends; a failure reaches the app's error handler. */
    action?: () => unknown
  }>(),
  { variant: 'secondary', type: 'button' },
)
const running = ref(false)

async function act() {
  if (!props.action || running.value) return
  running.value = true
  try {
    await props.action()
  } finally {
    running.value = false
  }
}
</script>

<template>
  <RouterLink v-if="to" :to="to" class="button" :class="[variant, { compact: small }]">
    <component :is="icon" v-if="icon" :size="16" />
    <slot />
  </RouterLink>
  <button
    v-else
    :type="type"
    class="button"
    :class="[variant, { compact: small }]"
    :disabled="disabled"
    :aria-disabled="busy || running || undefined"
    @click="act"
  >
    <LoaderCircle v-if="busy || running" :size="16" class="spinning" />
    <component :is="icon" v-else-if="icon" :size="16" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: var(--space-2);
  height: var(--control);
  padding: 0 var(--space-4);
  border: 1px solid transparent;
  border-radius: var(--radius);
  font-weight: 550;
  text-decoration: none;
  white-space: nowrap;
  transition: background 0.12s;
}

.compact {
  gap: 6px;
  height: 30px;
  padding: 0 10px;
  font-size: var(--text-sm);
}

.primary {
  background: var(--accent);
  color: var(--on-accent);
}

.primary:hover:not(:disabled) {
  background: var(--accent-hover);
}

.secondary {
  border-color: var(--line-button);
  background: var(--surface);
  box-shadow: var(--shadow);
  color: var(--text);
}

.secondary:hover:not(:disabled) {
  background: var(--sunken);
}

.quiet {
  color: var(--accent);
}

.quiet:hover:not(:disabled) {
  background: var(--hover);
}

.danger {
  background: var(--alarm);
  color: var(--on-alarm);
}

.button:disabled {
  cursor: not-allowed;
  opacity: 0.5;
}

.button[aria-disabled] {
  cursor: progress;
}
</style>
