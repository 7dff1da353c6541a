<script setup lang="ts">
import { useId } from 'vue'

/** The switch shows `on` and nothing else, so it moves only once the change has really been made. */
defineProps<{ label: string; on: boolean; hint?: string; disabled?: boolean; hideLabel?: boolean }>()
const emit = defineEmits<{ change: [on: boolean] }>()
const id = useId()
</script>

<template>
  <div class="switch-field row spread">
    <div :class="{ 'visually-hidden': hideLabel }">
      <label :for="id">{{ label }}</label>
      <p v-if="hint" :id="`${id}-hint`" class="muted small">{{ hint }}</p>
    </div>
    <button
      :id
      type="button"
      role="switch"
      :aria-checked="on"
      :aria-describedby="hint && `${id}-hint`"
      :disabled
      @click="emit('change', !on)"
    />
  </div>
</template>

<style scoped>
.switch-field {
  gap: var(--space-6);
}

label {
  font-weight: 550;
}

button {
  flex: none;
  width: 40px;
  height: 24px;
  padding: 3px;
  border-radius: 12px;
  background: var(--line-strong);
  transition: background 0.15s;
}

button::before {
  display: block;
  width: 18px;
  height: 18px;
  border-radius: 50%;
  background: var(--surface);
  content: '';
  transition: translate 0.15s;
}

button[aria-checked='true'] {
  background: var(--accent);
}

button[aria-checked='true']::before {
  translate: 16px;
}

button:disabled {
  cursor: not-allowed;
  opacity: 0.5;
}
</style>
