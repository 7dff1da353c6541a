<script setup lang="ts" generic="T extends string | number">
import { useId } from 'vue'

defineProps<{ label: string; options: readonly { value: T; label: string; hint?: string }[] }>()
const chosen = defineModel<T>({ required: true })
const group = useId()
</script>

<template>
  <fieldset>
    <legend>{{ label }}</legend>
    <div class="choices">
      <label v-for="option in options" :key="option.value" class="choice">
        <input v-model="chosen" type="radio" :name="group" :value="option.value" />
        <span>
          <strong>{{ option.label }}</strong>
          <span v-if="option.hint" class="hint muted">{{ option.hint }}</span>
        </span>
      </label>
    </div>
  </fieldset>
</template>

<style scoped>
legend {
  margin-bottom: 5px;
  padding: 0;
  font-size: var(--text-sm);
  font-weight: 550;
}

.choices {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(120px, 1fr));
  gap: var(--space-2);
}

.choice {
  display: flex;
  gap: var(--space-2);
  padding: var(--space-2) 10px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--surface);
  cursor: pointer;
  font-size: var(--text-sm);
}

.choice:has(:checked) {
  border-color: var(--accent);
  background: var(--accent-soft);
}

input {
  margin-top: 2px;
}

.hint {
  display: block;
  white-space: pre-line;
  font-size: var(--text-xs);
}
</style>
