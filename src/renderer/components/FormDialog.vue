<script setup lang="ts">
import { useTemplateRef } from 'vue'
import AppButton from './AppButton.vue'
import AppDialog from './AppDialog.vue'
import AppForm from './AppForm.vue'

/** A dialog with one form, which closes when its action succeeds. */
defineProps<{
  title: string
  description?: string
  submit: string
  action: () => unknown
  variant?: 'primary' | 'danger'
  disabled?: boolean
  wide?: boolean
}>()
const emit = defineEmits<{ close: [] }>()
const form = useTemplateRef('form')
</script>

<template>
  <AppDialog :title :description :wide :held="form?.busy" @close="emit('close')">
    <AppForm ref="form" :action :submit :variant :disabled @done="emit('close')">
      <slot />
      <template #buttons="{ busy }">
        <AppButton :disabled="busy" @click="emit('close')">Cancel</AppButton>
      </template>
    </AppForm>
  </AppDialog>
</template>
