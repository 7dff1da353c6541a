import { SottoError } from '../../shared/errors.ts'
import { RULES_VERSION } from './limits.ts'
import { type Network, read, slots } from './records.ts'
import type { Reader } from './state/state.ts'

export type Rules = Network['rules'][number]

/** The first rules later than this release's that have begun by `height`. */
export const laterRules = (state: Reader, height: number): Rules | undefined =>
  read(state, slots.network).rules.find(({ version, from }) => from <= height && version > RULES_VERSION)

export const unsupportedRules = (version: number) =>
  new SottoError('unsupported_rules', `This network runs version ${version} of the rules. Update Sotto.`)

/** The version that a block of this height runs under. */
export const rulesAt = (state: Reader, height: number): number =>
  read(state, slots.network).rules.findLast(({ from }) => from <= height)!.version

/** The version of the block that follows this state. */
export const nextRules = (state: Reader): number => rulesAt(state, Infinity)

/** A release replays every version of the rules up to its own, and stops at a later one. */
export function checkRulesKnown(state: Reader, height: number): void {
  const rules = laterRules(state, height)
  if (rules) throw unsupportedRules(rules.version)
}
