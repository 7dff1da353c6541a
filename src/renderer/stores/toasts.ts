import { defineStore } from 'pinia'
import { ref } from 'vue'
import { hasCode, toErrorData } from '../../shared/errors.ts'

const SHOWN_MS = { good: 4000, bad: 12_000 }
const MAX_TOASTS = 3

interface Toast {
  id: number
  tone: keyof typeof SHOWN_MS
  text: string
}

/** Short notes on actions that have no form to report in. */
export const useToasts = defineStore('toasts', () => {
  const toasts = ref<Toast[]>([])
  let lastId = 0

  function dismiss(id: number) {
    toasts.value = toasts.value.filter((toast) => toast.id !== id)
  }

  function show(tone: Toast['tone'], text: string) {
    const id = ++lastId
    const others = toasts.value.filter((toast) => toast.text !== text)
    toasts.value = [...others, { id, tone, text }].slice(-MAX_TOASTS)
    setTimeout(() => dismiss(id), SHOWN_MS[tone])
  }

  function failed(error: unknown) {
    if (!hasCode(error, 'cancelled')) show('bad', toErrorData(error).message)
  }

  return {
    toasts,
    dismiss,
    failed,
    done: (text: string) => show('good', text),
    warn: (text: string) => show('bad', text),
  }
})
