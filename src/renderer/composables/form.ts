import { computed, inject, onScopeDispose, provide, reactive, shallowRef, type InjectionKey } from 'vue'
import type { ErrorData } from '../../shared/errors.ts'

function createErrors() {
  const error = shallowRef<ErrorData>()
  const shown = reactive(new Set<string>())
  /** The field on screen that the error is about: the one it names, or the last on its path. */
  const field = computed(() => {
    const path = error.value?.field ?? ''
    return [path, ...path.split('.').reverse()].find((name) => shown.has(name))
  })
  return { error, shown, field }
}

const FORM: InjectionKey<ReturnType<typeof createErrors>> = Symbol('form')

export function provideFormErrors() {
  const errors = createErrors()
  provide(FORM, errors)
  return errors
}

/** The enclosing form's error, if it is about the field with this name. */
export function useFieldError(name: string | undefined) {
  const form = inject(FORM, undefined)
  if (form && name) {
    form.shown.add(name)
    onScopeDispose(() => form.shown.delete(name))
  }
  const message = computed(() => (name && form?.field.value === name ? form.error.value?.message : undefined))
  function dismiss() {
    if (form && message.value) form.error.value = undefined
  }
  return { message, dismiss }
}
