import { shallowRef } from 'vue'
import type { Plan } from '../../shared/api/payments.ts'

/** For a spend that needs no form of its own. Bind `review` to a ReviewDialog while it is set. */
export function useReview() {
  const close = () => (review.value = undefined)
  const review = shallowRef<{ title: string; plan: Plan; onBack(): void; onClose(): void }>()

  async function startReview(title: string, planning: Promise<Plan>) {
    review.value = { title, plan: await planning, onBack: close, onClose: close }
  }
  return { review, startReview }
}
