<script setup lang="ts">
import { nextTick, ref, useTemplateRef } from 'vue'
import { hasCode, toErrorData } from '../../shared/errors.ts'
import { provideFormErrors } from '../composables/form.ts'
import AppButton from './AppButton.vue'
import NoticeBox from './NoticeBox.vue'

const props = defineProps<{
  /** A refusal that it throws is shown beside the field it names, or else above the buttons. */
  action: () => unknown
  submit: string
  variant?: 'primary' | 'secondary' | 'danger'
  disabled?: boolean
}>()
const emit = defineEmits<{ done: [] }>()

const { error, field } = provideFormErrors()
const busy = ref(false)
const form = useTemplateRef('form')

async function run() {
  if (busy.value || props.disabled) return
  busy.value = true
  error.value = undefined
  try {
    await props.action()
    emit('done')
  } catch (thrown) {
    if (!hasCode(thrown, 'cancelled')) error.value = toErrorData(thrown)
    await nextTick()
    revealError()
  } finally {
    busy.value = false
  }
}

function revealError() {
  const invalid = form.value?.querySelector<HTMLElement>('[aria-invalid="true"]')
  invalid?.closest('details')?.setAttribute('open', '')
  invalid?.focus()
  form.value?.querySelector('[role="alert"]')?.scrollIntoView({ block: 'nearest' })
}

defineExpose({ busy, run })
</script>

<template>
  <form ref="form" class="stack" novalidate @submit.prevent="run">
    <slot :error="error" />
    <NoticeBox v-if="error && !field" tone="bad" role="alert">
      {{ error.message }}
    </NoticeBox>
    <div class="form-buttons row end wrap">
      <slot name="buttons" :busy="busy" />
      <AppButton type="submit" :variant="variant ?? 'primary'" :busy="busy" :disabled="disabled">
        {{ submit }}
      </AppButton>
    </div>
  </form>
</template>
