import { ref, watch } from 'vue'

const PASSING_MS = 1500

/** True once the condition has held for a moment, and false as soon as it ends. */
export function useLasting(condition: () => boolean) {
  const isLasting = ref(false)
  watch(
    condition,
    (holds, _, onCleanup) => {
      isLasting.value = false
      const timer = setTimeout(() => (isLasting.value = holds), PASSING_MS)
      onCleanup(() => clearTimeout(timer))
    },
    { immediate: true },
  )
  return isLasting
}
