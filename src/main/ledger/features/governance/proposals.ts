import { SottoError } from '../../../../shared/errors.ts'
import { emit, parametersEvent } from '../../events.ts'
import { sameBytes } from '../../fields.ts'
import { checkParameters, type Parameters } from '../../parameters.ts'
import { read, slots, update, write } from '../../records.ts'
import { nextRules } from '../../rules-versions.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers, powerAmong } from '../../validator-sets.ts'
import type { Validator } from '../staking/records.ts'
import {
  governanceSlots,
  MAX_LIVE_PROPOSALS,
  type ParameterChanges,
  type Proposal,
  proposalEvent,
} from './records.ts'

/** The voting power in favour, and that of the whole active set. */
export function supportOf(state: Reader, { voters }: Pick<Proposal, 'voters'>) {
  const { held, total } = powerAmong(activeMembers(state), voters)
  return { inFavour: held, total }
}

function withChanges(parameters: Parameters, changes: ParameterChanges): Parameters {
  return {
    ...parameters,
    minimumFeeRate: changes.minimumFeeRate ?? parameters.minimumFeeRate,
    minimumStake: changes.minimumStake ?? parameters.minimumStake,
    setSize: changes.setSize ?? parameters.setSize,
  }
}

function apply(scope: Scope, changes: ParameterChanges): void {
  const { state, at } = scope
  const parameters = withChanges(read(state, slots.parameters), changes)
  write(state, slots.parameters, parameters)
  emit(scope, parametersEvent, { parameters })
  const version = changes.rulesVersion ?? 0
  // Another proposal may have brought this version, or a later one, since it was made.
  if (version <= nextRules(state)) return
  update(state, slots.network, ({ rules }) => rules.push({ version, from: at.height + 1 }))
}

const isOpenAt = (proposal: Proposal, time: number) => proposal.status === 'open' && time < proposal.closesAt

function checkActive(state: Reader, { id, status }: Validator): void {
  if (status !== 'registered' || !activeMembers(state).some((member) => sameBytes(member.id, id))) {
    throw new SottoError('not_active', 'Only an active validator can propose or vote.')
  }
}

function tally({ state, at }: Scope, proposal: Proposal): void {
  const { inFavour, total } = supportOf(state, proposal)
  if (3n * inFavour <= 2n * total) return
  proposal.status = 'passed'
  proposal.effectiveAt = at.time + read(state, slots.parameters).parameterDelay
}

export function openProposal(scope: Scope, validator: Validator, changes: ParameterChanges): void {
  const { state, at } = scope
  const parameters = read(state, slots.parameters)
  checkActive(state, validator)
  if (Object.values(changes).every((value) => value === undefined)) {
    throw new SottoError('empty_proposal', 'Name at least one parameter to change.')
  }
  checkParameters(withChanges(parameters, changes))
  if (changes.rulesVersion !== undefined && changes.rulesVersion <= nextRules(state)) {
    throw new SottoError(
      'invalid_parameter',
      'A new version of the rules must be later than the one in force.',
    )
  }
  update(state, governanceSlots.proposals, (proposals) => {
    if (proposals.live.some((live) => isOpenAt(live, at.time) && sameBytes(live.proposer, validator.id))) {
      throw new SottoError('proposal_open', 'This validator has an open proposal. Wait until it is decided.')
    }
    if (proposals.live.length >= MAX_LIVE_PROPOSALS) {
      throw new SottoError('too_many_proposals', 'Too many proposals are pending. Wait until one is settled.')
    }
    const proposal: Proposal = {
      id: proposals.nextId++,
      proposer: validator.id,
      changes,
      status: 'open',
      closesAt: at.time + parameters.votingPeriod,
      effectiveAt: undefined,
      voters: [validator.id],
    }
    tally(scope, proposal)
    proposals.live.push(proposal)
    emit(scope, proposalEvent, { proposal })
  })
}

export function addVote(scope: Scope, validator: Validator, id: number): void {
  const { state, at } = scope
  checkActive(state, validator)
  update(state, governanceSlots.proposals, ({ live }) => {
    const proposal = live.find((candidate) => candidate.id === id)
    if (!proposal || !isOpenAt(proposal, at.time)) {
      throw new SottoError('proposal_closed', 'No such proposal is open for votes.', { field: 'proposal' })
    }
    if (proposal.voters.some((voter) => sameBytes(voter, validator.id))) {
      throw new SottoError('already_voted', 'This validator has already voted for this proposal.')
    }
    const members = activeMembers(state)
    const stillActive = proposal.voters.filter((voter) =>
      members.some((member) => sameBytes(member.id, voter)),
    )
    proposal.voters = [...stillActive, validator.id]
    tally(scope, proposal)
    emit(scope, proposalEvent, { proposal })
  })
}

/** At an epoch's end: applies what is due, drops what has lapsed, and counts the rest by today's power. */
export function settleProposals(scope: Scope): void {
  const { state, at } = scope
  update(state, governanceSlots.proposals, (proposals) => {
    for (const proposal of proposals.live) {
      const before = proposal.status
      if (isOpenAt(proposal, at.time)) tally(scope, proposal)
      else if (proposal.effectiveAt === undefined) proposal.status = 'lapsed'
      else if (proposal.effectiveAt <= at.time) {
        proposal.status = 'applied'
        apply(scope, proposal.changes)
      }
      if (proposal.status !== before) emit(scope, proposalEvent, { proposal })
    }
    proposals.live = proposals.live.filter(({ status }) => status === 'open' || status === 'passed')
  })
}
