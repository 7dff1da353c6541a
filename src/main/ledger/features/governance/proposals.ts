import { SottoError } from '../../../../shared/errors.ts'
import { emit } from '../../events.ts'
import { sameBytes } from '../../fields.ts'
import { read, slots, update } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers, hasMember, powerAmong } from '../../validator-sets.ts'
import type { Validator } from '../staking/records.ts'
import { applyChanges, checkChanges } from './changes.ts'
import {
  governanceEvents,
  governanceSlots,
  MAX_LIVE_PROPOSALS,
  MAX_LIVE_PROPOSALS_1,
  type ParameterChanges,
  type Proposal,
  type Proposals,
} from './records.ts'

type Power = ReturnType<typeof powerAmong>

/** Whether votes with this power pass a proposal. */
export const isCarried = ({ held, total }: Power) => 3n * held > 2n * total

/** With a third against it, the two thirds that passed it no longer stand. */
export const isOpposed = ({ held, total }: Power) => 3n * held >= total

const isOpenAt = (proposal: Proposal, time: number) => proposal.status === 'open' && time < proposal.closesAt
const isLive = ({ status }: Proposal) => status === 'open' || status === 'passed'

function announce(scope: Scope, proposal: Proposal): void {
  emit(scope, scope.rules >= 2 ? governanceEvents.proposal : governanceEvents.proposal1, { proposal })
}

/** Changes the list, and keeps those that are still live. */
function updateProposals({ state, rules }: Scope, change: (proposals: Proposals) => void): void {
  update(state, rules >= 2 ? governanceSlots.proposals : governanceSlots.proposals1, (proposals) => {
    change(proposals)
    proposals.live = proposals.live.filter(isLive)
  })
}

function checkActive(state: Reader, { id, status }: Validator): void {
  if (status !== 'registered' || !hasMember(activeMembers(state), id)) {
    throw new SottoError('not_active', 'Only an active validator can propose or vote.')
  }
}

/** Those of the list who still sit, and one more: so a list never outgrows the set. */
function joinedBy(state: Reader, ids: Uint8Array[], validator: Validator): Uint8Array[] {
  const members = activeMembers(state)
  return [...ids.filter((id) => hasMember(members, id)), validator.id]
}

function passIfCarried({ state, at }: Scope, proposal: Proposal): void {
  if (!isCarried(powerAmong(activeMembers(state), proposal.voters))) return
  proposal.status = 'passed'
  proposal.effectiveAt = at.time + read(state, slots.parameters).parameterDelay
}

function callOffIfOpposed(state: Reader, proposal: Proposal): void {
  if (proposal.objectors.length === 0) return
  if (isOpposed(powerAmong(activeMembers(state), proposal.objectors))) proposal.status = 'calledOff'
}

/** From rules 2 on an open proposal lasts only while its proposer sits, so there are never more than seats. */
function lapseAbandoned(scope: Scope, { live }: Proposals): void {
  const members = activeMembers(scope.state)
  for (const proposal of live.filter(({ status }) => status === 'open')) {
    if (isOpenAt(proposal, scope.at.time) && hasMember(members, proposal.proposer)) continue
    proposal.status = 'lapsed'
    announce(scope, proposal)
  }
}

export function lapseProposals(scope: Scope): void {
  if (scope.rules >= 2) updateProposals(scope, (proposals) => lapseAbandoned(scope, proposals))
}

export function openProposal(scope: Scope, validator: Validator, changes: ParameterChanges): void {
  const { state, at, rules } = scope
  const { votingPeriod } = read(state, slots.parameters)
  checkActive(state, validator)
  checkChanges(state, rules, changes)
  lapseProposals(scope)
  updateProposals(scope, (proposals) => {
    if (proposals.live.some((live) => isOpenAt(live, at.time) && sameBytes(live.proposer, validator.id))) {
      throw new SottoError('proposal_open', 'This validator has an open proposal. Wait until it is decided.')
    }
    if (proposals.live.length >= (rules >= 2 ? MAX_LIVE_PROPOSALS : MAX_LIVE_PROPOSALS_1)) {
      throw new SottoError('too_many_proposals', 'Too many proposals are pending. Wait until one is settled.')
    }
    const proposal: Proposal = {
      id: proposals.nextId++,
      proposer: validator.id,
      changes,
      status: 'open',
      closesAt: at.time + votingPeriod,
      effectiveAt: undefined,
      voters: [validator.id],
      objectors: [],
    }
    passIfCarried(scope, proposal)
    proposals.live.push(proposal)
    announce(scope, proposal)
  })
}

export function addVote(scope: Scope, validator: Validator, id: number): void {
  const { state, at } = scope
  checkActive(state, validator)
  updateProposals(scope, ({ live }) => {
    const proposal = live.find((candidate) => candidate.id === id)
    if (!proposal || !isOpenAt(proposal, at.time)) {
      throw new SottoError('proposal_closed', 'No such proposal is open for votes.', { field: 'proposal' })
    }
    if (proposal.voters.some((voter) => sameBytes(voter, validator.id))) {
      throw new SottoError('already_voted', 'This validator has already voted for this proposal.')
    }
    proposal.voters = joinedBy(state, proposal.voters, validator)
    passIfCarried(scope, proposal)
    announce(scope, proposal)
  })
}

/** Ends the validator's own open proposal, or objects to one that has passed. */
export function objectTo(scope: Scope, validator: Validator, id: number): void {
  const { state } = scope
  checkActive(state, validator)
  updateProposals(scope, ({ live }) => {
    const proposal = live.find((candidate) => candidate.id === id)
    if (!proposal) {
      throw new SottoError('proposal_closed', 'No such proposal is open or waiting to apply.', {
        field: 'proposal',
      })
    }
    if (proposal.status === 'open') {
      if (!sameBytes(proposal.proposer, validator.id)) {
        throw new SottoError('not_proposer', 'Only its proposer can call off a proposal that has not passed.')
      }
      proposal.status = 'calledOff'
    } else if (proposal.objectors.some((objector) => sameBytes(objector, validator.id))) {
      throw new SottoError('already_objected', 'This validator has already asked to call this proposal off.')
    } else {
      proposal.objectors = joinedBy(state, proposal.objectors, validator)
      callOffIfOpposed(state, proposal)
    }
    announce(scope, proposal)
  })
}

function settle(scope: Scope, proposal: Proposal): void {
  const { state, at } = scope
  if (isOpenAt(proposal, at.time)) return passIfCarried(scope, proposal)
  if (proposal.effectiveAt === undefined) proposal.status = 'lapsed'
  else callOffIfOpposed(state, proposal)
  if (proposal.status !== 'passed' || at.time < proposal.effectiveAt!) return
  proposal.status = 'applied'
  applyChanges(scope, proposal.changes)
}

/** At an epoch's end: counts each proposal by today's power, applies what is due and drops what has lapsed. */
export function settleProposals(scope: Scope): void {
  updateProposals(scope, ({ live }) => {
    for (const proposal of live) {
      const before = proposal.status
      settle(scope, proposal)
      if (proposal.status !== before) announce(scope, proposal)
    }
  })
}
