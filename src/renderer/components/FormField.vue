<script setup lang="ts">
import { computed, useId } from 'vue'
import { useFieldError } from '../composables/form.ts'

const props = defineProps<{
  label: string
  /** The API parameter that this field fills, by which a refusal finds it. */
  name?: string
  hint?: string
  optional?: boolean
  hideLabel?: boolean
}>()

const id = useId()
const { message, dismiss } = useFieldError(props.name)
const control = computed(() => ({
  id,
  'aria-invalid': message.value ? true : undefined,
  'aria-describedby': message.value || props.hint ? `${id}-note` : undefined,
}))
</script>

<template>
  <div class="field" @input="dismiss">
    <div class="row spread" :class="{ 'visually-hidden': hideLabel }">
      <label :for="id">{{ label }}</label>
      <slot name="aside"><span v-if="optional" class="note muted">Optional</span></slot>
    </div>
    <slot :control="control" />
    <p v-if="message" :id="`${id}-note`" class="note error" role="alert">{{ message }}</p>
    <p v-else-if="hint" :id="`${id}-note`" class="note muted">{{ hint }}</p>
  </div>
</template>

<style scoped>
.field {
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 5px;
}

label {
  font-size: var(--text-sm);
  font-weight: 550;
}

.note {
  font-size: var(--text-xs);
}

.error {
  color: var(--bad);
  font-size: var(--text-sm);
}
</style>
