import { formatCount } from '../../shared/amount.ts'

const MAX_SHOWN = 5

/** The first few sentences of one kind, and then how many are left out: "12 more rows have faults." */
export function capped(sentences: string[], more: string): string[] {
  const left = sentences.length - MAX_SHOWN
  return left > 1 ? [...sentences.slice(0, MAX_SHOWN), `${formatCount(left)} ${more}`] : sentences
}
