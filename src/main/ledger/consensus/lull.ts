import { HOOKS } from '../features/table.ts'
import { sameBytes } from '../fields.ts'
import { RULES_VERSION } from '../limits.ts'
import { type Member, read, setAt, slots, type ValidatorSet, type ValidatorSets } from '../records.ts'
import type { State } from '../state/state.ts'
import type { WholeBlock } from './block.ts'
import type { Header } from './header.ts'
import { toMilliseconds } from './time.ts'
import { hashSigners } from './validator-set.ts'

/**
 * A state, read once, for the stretch of idle blocks that leave it as it is. Both of its answers err only towards
 * "no", after which the caller takes the long way: `executeBlock` and `mismatchOf` remain the rules.
 */
export class Lull {
  readonly appHash: Uint8Array
  readonly #sets: ValidatorSets
  readonly #setHashes = new Map<ValidatorSet, Uint8Array>()
  /** No block ends the epoch before this time. */
  readonly #endsAt: number
  /** Whether the rules are this release's, and no feature has work that waits for a block. */
  readonly #isAtRest: boolean
  /** The first block of the newest rules runs their migrations. */
  readonly #rulesFrom: number

  constructor(state: State) {
    const { version, from } = read(state, slots.network).rules.at(-1)!
    this.appHash = state.appHash()
    this.#sets = read(state, slots.validatorSets)
    this.#endsAt = read(state, slots.epoch).endsAt
    this.#rulesFrom = from
    this.#isAtRest = version <= RULES_VERSION && HOOKS.every(({ isIdle }) => isIdle?.(state) ?? true)
  }

  /** True only if executing the block on this state would write nothing. */
  isIdle({ header, transactions, evidence }: WholeBlock): boolean {
    return (
      transactions.length === 0 &&
      evidence.length === 0 &&
      this.#isAtRest &&
      header.height > this.#rulesFrom &&
      toMilliseconds(header.time) < this.#endsAt
    )
  }

  /** With this the state after `block`: true only if `mismatchOf` would find nothing wrong in the next header. */
  agreesWith(next: Header, block: Pick<WholeBlock, 'header' | 'evidence'>): boolean {
    return (
      block.evidence.length === 0 &&
      next.time > block.header.time &&
      sameBytes(next.appHash, this.appHash) &&
      sameBytes(next.validatorsHash, this.#setHashAt(next.height)) &&
      sameBytes(next.nextValidatorsHash, this.#setHashAt(next.height + 1))
    )
  }

  /** For either of the two heights after a block that left this state. */
  signersAt(height: number): Member[] {
    return setAt(this.#sets, height).members
  }

  #setHashAt(height: number): Uint8Array {
    const set = setAt(this.#sets, height)
    if (!this.#setHashes.has(set)) this.#setHashes.set(set, hashSigners(set.members))
    return this.#setHashes.get(set)!
  }
}
