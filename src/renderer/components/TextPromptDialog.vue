<script setup lang="ts">
import { ref } from 'vue'
import FormDialog from './FormDialog.vue'
import TextField from './TextField.vue'

/** Asks for one line of text: a name, a label, an address. */
const props = withDefaults(
  defineProps<{
    title: string
    label: string
    action: (text: string) => unknown
    name?: string
    initial?: string
    submit?: string
    description?: string
    hint?: string
  }>(),
  { name: 'name', initial: '', submit: 'Save' },
)
const text = ref(props.initial)
</script>

<template>
  <FormDialog :title :description :submit :action="() => action(text.trim())">
    <TextField v-model="text" :label :name :hint />
  </FormDialog>
</template>
