<script setup lang="ts" generic="T extends string | number | undefined">
import { ChevronDown } from 'lucide-vue-next'
import FormField from './FormField.vue'

defineProps<{
  label: string
  options: readonly { value: T; label: string }[]
  name?: string
  hint?: string
  hideLabel?: boolean
  disabled?: boolean
}>()
const chosen = defineModel<T>({ required: true })
</script>

<template>
  <FormField v-slot="{ control }" :label :name :hint :hide-label>
    <div class="box">
      <select v-model="chosen" class="control truncate" :disabled v-bind="control">
        <option v-for="(option, index) in options" :key="index" :value="option.value">
          {{ option.label }}
        </option>
      </select>
      <ChevronDown :size="16" class="arrow muted" />
    </div>
  </FormField>
</template>

<style scoped>
.box {
  position: relative;
}

select {
  padding-right: 32px;
  appearance: none;
}

.arrow {
  position: absolute;
  top: 10px;
  right: 10px;
  pointer-events: none;
}
</style>
