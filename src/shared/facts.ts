import { groupAmount } from './amount.ts'
import type { Verdict } from './api/proofs.ts'
import { formatDateTime } from './time.ts'

export type Fact = Verdict['facts'][number]

/** The facts that Sotto writes as figures. Others, such as a signed message, must be shown to the letter. */
const FIGURES = ['Amount', 'At least', 'Fee', 'Reward', 'Height', 'First wrong block', 'Signed header']
const TIMES = ['Time', 'Expires', 'Signed header']

/** A verdict's fact as people read it. The API keeps plain digits and ISO times, for programs. */
export function readableFact({ label, value }: Fact): Fact {
  const grouped = FIGURES.includes(label) ? groupAmount(value) : value
  return {
    label,
    value: TIMES.includes(label) ? grouped.replace(', ', ' · ').replace(/\S+Z$/, formatDateTime) : grouped,
  }
}
