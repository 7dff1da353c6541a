<script setup lang="ts">
import FormField from './FormField.vue'

defineOptions({ inheritAttrs: false })
defineProps<{
  label: string
  name?: string
  hint?: string
  optional?: boolean
  hideLabel?: boolean
  /** Makes it a text area of this many lines. */
  rows?: number
  mono?: boolean
  /** A unit, shown inside the field. */
  suffix?: string
}>()
const text = defineModel<string>({ required: true })

const take = (event: Event) => (text.value = (event.target as HTMLInputElement).value)
</script>

<template>
  <FormField :label :name :hint :optional :hide-label>
    <template v-if="$slots.aside" #aside><slot name="aside" /></template>
    <template #default="{ control }">
      <div class="row">
        <div class="box grow">
          <component
            :is="rows ? 'textarea' : 'input'"
            class="control"
            :class="{ mono, figures: suffix }"
            :style="suffix && { paddingRight: `calc(${suffix.length * 0.7}em + 20px)` }"
            autocomplete="off"
            spellcheck="false"
            v-bind="{ ...control, ...$attrs, rows }"
            :value="text"
            @input="take"
          />
          <span v-if="suffix" class="suffix muted small">{{ suffix }}</span>
        </div>
        <slot name="beside" />
      </div>
    </template>
  </FormField>
</template>

<style scoped>
.box {
  position: relative;
}

.suffix {
  position: absolute;
  top: 50%;
  right: 11px;
  translate: 0 -50%;
  pointer-events: none;
}
</style>
