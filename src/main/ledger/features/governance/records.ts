import * as P from 'micro-packed'
import { defineEvent } from '../../events.ts'
import { Amount, list, oneOf, optional, Time, ValidatorId } from '../../fields.ts'
import { MAX_SET_SIZE } from '../../limits.ts'
import { read, slot } from '../../records.ts'
import type { Reader } from '../../state/state.ts'

export const MAX_LIVE_PROPOSALS = 64

export const ParameterChanges = P.struct({
  minimumFeeRate: optional(Amount),
  minimumStake: optional(Amount),
  setSize: optional(P.U8),
  /** Every release can vote in later rules, so that one without them stops instead of going its own way. */
  rulesVersion: optional(P.U8),
})
export type ParameterChanges = P.UnwrapCoder<typeof ParameterChanges>

export const Proposal = P.struct({
  id: P.U32BE,
  proposer: ValidatorId,
  changes: ParameterChanges,
  status: oneOf('open', 'passed', 'applied', 'lapsed'),
  closesAt: Time,
  /** Set once passed: the first epoch to end from this time on applies it. */
  effectiveAt: optional(Time),
  /** Those in favour, the proposer first. */
  voters: list(ValidatorId, MAX_SET_SIZE),
})
export type Proposal = P.UnwrapCoder<typeof Proposal>

/** `live` holds those that are open or passed. */
export const Proposals = P.struct({ nextId: P.U32BE, live: list(Proposal, MAX_LIVE_PROPOSALS) })
export type Proposals = P.UnwrapCoder<typeof Proposals>

export const governanceSlots = { proposals: slot('proposals', Proposals) }

export const proposalEvent = defineEvent('proposal', 7, P.struct({ proposal: Proposal }))

export const readProposals = (state: Reader): Proposals => read(state, governanceSlots.proposals)
