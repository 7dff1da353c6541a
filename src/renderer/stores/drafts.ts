import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'

interface PaymentDraft {
  /** An address or a payment link. */
  to?: string
  asset?: string
  account?: string
  notes?: string[]
}

/** What one screen, or a link, hands to a form on another. It lives in memory alone and sends nothing. */
export const useDrafts = defineStore('drafts', () => {
  const payment = shallowRef<PaymentDraft>()
  const invite = shallowRef<string>()
  /** Where set-up leads once a step of it is done. */
  const next = computed(() => (payment.value ? '/send' : '/overview'))
  return { payment, invite, next }
})
