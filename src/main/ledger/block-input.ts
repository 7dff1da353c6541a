import { hexOf } from './fields.ts'
import { MAX_BLOCK_EVIDENCE } from './limits.ts'
import type { Moment } from './moment.ts'

/** Double signing, which the engine has checked. */
export interface Evidence {
  validator: Uint8Array
  height: number
}

/** All that execution takes from a block. Either engine's blocks, and a fault proof's, reduce to it. */
export interface Block extends Moment {
  transactions: Uint8Array[]
  /** The validator that the header names. CometBFT checks only that it is one of the set. */
  proposer: Uint8Array
  /** The validators whose vote, for the block or for nil, is in the last commit. */
  signers: Uint8Array[]
  /** In the block's order. */
  evidence: Evidence[]
}

/** The first piece against each validator, for as many validators as a block may name. */
export function heardEvidence<Piece extends Evidence>(evidence: Piece[]): Piece[] {
  const groups = Map.groupBy(evidence, ({ validator }) => hexOf(validator))
  return [...groups.values()].slice(0, MAX_BLOCK_EVIDENCE).map(([first]) => first!)
}
