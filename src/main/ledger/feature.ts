import type { Block } from './block-input.ts'
import type { Charter } from './genesis/genesis.ts'
import type { Epoch } from './records.ts'
import type { Scope } from './scope.ts'
import type { Reader } from './state/state.ts'

/** A part of the ledger: its actions, its entries in the stream, and its part in a block. Hooks run in table order. */
export interface Feature {
  actions: readonly { kind: string }[]
  events: readonly { kind: string }[]
  /** The keys of its records that every light node has proven. */
  overviewKeys?: Uint8Array[]
  /** Writes its records of height 0, as rules 1 have them. */
  start?(scope: Scope, charter: Charter): void
  /** By version: brings its records up to those rules, before their first block or at the end of the genesis. */
  migrations?: Record<number, (scope: Scope) => void>
  /** Before the transactions. Returns whether it wrote anything. */
  beginBlock?(scope: Scope): boolean
  /** After the transactions. `hasWritten` tells whether one was accepted, or a `beginBlock` wrote. */
  endBlock?(scope: Scope, block: Block, hasWritten: boolean): void
  /** True only if, on this state, its two hooks above write nothing in an empty block that ends no epoch. */
  isIdle?(state: Reader): boolean
  endEpoch?(scope: Scope): void
  /** In the same block, once the next epoch's record is written. */
  startEpoch?(scope: Scope, ended: Epoch): void
}
