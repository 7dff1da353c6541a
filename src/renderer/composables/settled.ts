import { onScopeDispose, ref, watch } from 'vue'

const TYPING_PAUSE_MS = 250

/** Follows what is typed once the typing pauses. */
export function useSettled(source: () => string) {
  const settled = ref(source())
  let timer: ReturnType<typeof setTimeout> | undefined
  watch(source, (text) => {
    clearTimeout(timer)
    timer = setTimeout(() => (settled.value = text), TYPING_PAUSE_MS)
  })
  onScopeDispose(() => clearTimeout(timer))
  return settled
}
