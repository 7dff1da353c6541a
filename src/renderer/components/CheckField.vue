<script setup lang="ts">
import { useId } from 'vue'

defineProps<{ label: string; hint?: string; disabled?: boolean }>()
const checked = defineModel<boolean>({ required: true })
const id = useId()
</script>

<template>
  <div class="check">
    <input :id v-model="checked" type="checkbox" :disabled :aria-describedby="hint && `${id}-hint`" />
    <div>
      <label :for="id">{{ label }}</label>
      <p v-if="hint" :id="`${id}-hint`" class="muted small">{{ hint }}</p>
    </div>
  </div>
</template>

<style scoped>
.check {
  display: flex;
  gap: 10px;
}

input {
  margin-top: 2px;
}
</style>
