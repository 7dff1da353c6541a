// Pieces of the sentences that the wallet writes.
import { formatCount } from '../../shared/amount.ts'

const MAX_SHOWN = 5

/** The first few sentences of one kind, and then how many are left out: "12 more rows have faults." */
export function capped(sentences: string[], more: string): string[] {
  const left = sentences.length - MAX_SHOWN
  return left > 1 ? [...sentences.slice(0, MAX_SHOWN), `${formatCount(left)} ${more}`] : sentences
}

export const count = (number: number, noun: string) =>
  `${formatCount(number)} ${noun}${number === 1 ? '' : 's'}`

export const shortAddress = (address: string) => `${address.slice(0, 14)}…${address.slice(-8)}`

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const

export function lengthOf(period: number): string {
  const [unit, length] = UNITS.find(([, each]) => period >= 2 * each) ?? ['second', 1000]
  return count(Math.ceil(period / length), unit)
}
