import * as P from 'micro-packed'
import { defineEvent } from '../../events.ts'
import { Amount, list, oneOf, optional, Time, ValidatorId } from '../../fields.ts'
import { MAX_SET_SIZE } from '../../limits.ts'
import { find, read, slot } from '../../records.ts'
import { nextRules } from '../../rules-versions.ts'
import type { Reader } from '../../state/state.ts'

export const MAX_LIVE_PROPOSALS_1 = 64
/** An open one for each active validator, and as many that have passed. */
export const MAX_LIVE_PROPOSALS = 2 * MAX_SET_SIZE

const changes1 = {
  minimumFeeRate: optional(Amount),
  minimumStake: optional(Amount),
  setSize: optional(P.U8),
  /** Every release can vote in later rules, so that one without them stops instead of going its own way. */
  rulesVersion: optional(P.U8),
}
/** What rules 1 can change. */
export const ParameterChanges1 = P.struct(changes1)
export const ParameterChanges = P.struct({ ...changes1, issuanceRate: optional(P.U16BE) })
export type ParameterChanges = P.UnwrapCoder<typeof ParameterChanges>

const Validators = list(ValidatorId, MAX_SET_SIZE)

const proposal = <Changes>(changes: P.CoderType<Changes>) => ({
  id: P.U32BE,
  proposer: ValidatorId,
  changes,
  /** Only rules 2 call one off. */
  status: oneOf('open', 'passed', 'applied', 'lapsed', 'calledOff'),
  closesAt: Time,
  /** Set once passed: the first epoch to end from this time on applies it. */
  effectiveAt: optional(Time),
  /** Those in favour, the proposer first. */
  voters: Validators,
})

const Proposal = P.struct({
  ...proposal(ParameterChanges),
  /** Those who have asked, since it passed, to call it off. */
  objectors: Validators,
})
export type Proposal = P.UnwrapCoder<typeof Proposal>

/** The form of rules 1, read as a proposal to which no one objects. */
const Proposal1: P.CoderType<Proposal> = P.apply(P.struct(proposal(ParameterChanges1)), {
  encode: (stored): Proposal => ({ ...stored, objectors: [] }),
  decode: (held: Proposal) => held,
})

/** `live` holds those that are open or passed. */
const proposals = (each: P.CoderType<Proposal>, most: number) =>
  P.struct({ nextId: P.U32BE, live: list(each, most) })
export type Proposals = P.UnwrapCoder<ReturnType<typeof proposals>>

export const governanceSlots = {
  proposals1: slot('proposals', proposals(Proposal1, MAX_LIVE_PROPOSALS_1)),
  /** Takes the other's place from rules 2 on. */
  proposals: slot('proposals-2', proposals(Proposal, MAX_LIVE_PROPOSALS)),
}

/** A proposal after any change. A reader of the stream need not tell the two apart. */
export const governanceEvents = {
  proposal1: defineEvent('proposal', 7, P.struct({ proposal: Proposal1 })),
  proposal: defineEvent('proposal', 10, P.struct({ proposal: Proposal })),
}

/** Reads only `OVERVIEW_KEYS`. The record of rules 2 is missing until their first block has run. */
export const readProposals = (state: Reader): Proposals =>
  (nextRules(state) >= 2 && find(state, governanceSlots.proposals)) || read(state, governanceSlots.proposals1)
