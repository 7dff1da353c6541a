import { parsePercent } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { CALL_OFF_RULES, NO_WAY_BACK, UPDATE_FIRST } from '../../../../shared/rules-words.ts'
import { formatDateTime } from '../../../../shared/time.ts'
import { proposalAction } from '../../../ledger/features/governance/actions.ts'
import { checkChanges } from '../../../ledger/features/governance/changes.ts'
import { isCarried, isOpposed } from '../../../ledger/features/governance/proposals.ts'
import type { ParameterChanges, Proposal } from '../../../ledger/features/governance/records.ts'
import { sameBytes } from '../../../ledger/fields.ts'
import { BASIS_POINTS, RULES_VERSION } from '../../../ledger/limits.ts'
import { nextRules } from '../../../ledger/rules-versions.ts'
import { pendingProposals, pendingUpgrades } from '../../../light/sync/rules-status.ts'
import { unitsOf } from '../../formats.ts'
import type { FeeRate } from '../../plan/fees.ts'
import type { Plan } from '../../plan/plan.ts'
import { checkIdle } from '../../plan/position-plans.ts'
import { lengthOf } from '../../words.ts'
import { planOperation } from '../staking/operators.ts'
import type { StakingParts } from '../staking/stake-plans.ts'
import type { Stake } from '../staking/stakes.ts'
import { activeOperator, notAmong, planBallots, requireOperators } from './ballots.ts'
import { listChanges } from './changes.ts'

interface ProposalParams {
  validator: string
  minimumFeeRate?: string
  minimumStake?: string
  setSize?: number
  issuance?: string
}

/** Refuses, on a network with older rules, what only rules 2 can do. */
export function requireRules2({ light }: StakingParts, what: string, field?: string): void {
  if (nextRules(light.state().reader) >= CALL_OFF_RULES) return
  const date = pendingUpgrades(light.state())[0]?.effectiveAt
  const advice =
    date === undefined
      ? 'Upgrade it first: under Staking, Rules and proposals, or with "sotto network upgrade".'
      : `Its upgrade has passed, and applies from ${formatDateTime(date)}.`
  throw new SottoError('upgrade_needed', `This network runs rules 1, which cannot ${what}. ${advice}`, {
    field,
  })
}

/** For whoever proposes later rules or votes for them. */
function upgradeWarnings({ light }: StakingParts, { rulesVersion }: ParameterChanges): string[] {
  if (rulesVersion === undefined) return []
  const delay = lengthOf(light.parameters().parameterDelay)
  return [
    `It applies ${delay} after it has passed. ${UPDATE_FIRST} So does a validator's node.`,
    ...(nextRules(light.state().reader) < CALL_OFF_RULES ? [NO_WAY_BACK] : []),
  ]
}

export const openProposers = ({ light }: StakingParts) =>
  pendingProposals(light.state()).flatMap(({ status, proposer }) => (status === 'open' ? [proposer] : []))

export function planProposing(
  parts: StakingParts,
  stake: Stake,
  changes: ParameterChanges,
  rate: FeeRate,
): Plan {
  const { reader } = parts.light.state()
  checkChanges(reader, nextRules(reader), changes)
  if (notAmong(openProposers(parts), [stake]).length === 0)
    throw new SottoError('proposal_open', 'This validator has an open proposal. Wait until it is decided.')
  const plan = planOperation(parts, checkIdle(parts, stake), proposalAction(changes), rate)
  return { ...plan, warnings: upgradeWarnings(parts, changes) }
}

function readIssuance(parts: StakingParts, text: string): number {
  requireRules2(parts, 'change the issuance rate', 'issuance')
  const rate = parsePercent(text, 'issuance')
  if (rate <= BASIS_POINTS) return rate
  throw new SottoError('invalid_parameter', 'The issuance rate is at most 100% a year.', {
    field: 'issuance',
  })
}

export function planProposal(parts: StakingParts, params: ProposalParams, rate: FeeRate): Plan {
  const coin = parts.light.nativeAsset()
  const stake = activeOperator(parts, params.validator)
  const changes = {
    minimumFeeRate: unitsOf(params.minimumFeeRate, coin, 'minimumFeeRate'),
    minimumStake: unitsOf(params.minimumStake, coin, 'minimumStake'),
    setSize: params.setSize,
    rulesVersion: undefined,
    issuanceRate: params.issuance === undefined ? undefined : readIssuance(parts, params.issuance),
  }
  return planProposing(parts, stake, changes, rate)
}

/** An action names a proposal only by its number. */
const subjectOf = ({ light }: StakingParts, { id, changes }: Proposal) =>
  `Proposal ${id} is for ${listChanges(changes, light.nativeAsset())}.`

const pendingProposal = ({ light }: StakingParts, id: string) =>
  pendingProposals(light.state()).find((proposal) => String(proposal.id) === id)

export function planVotes(parts: StakingParts, operators: Stake[], proposal: Proposal, rate: FeeRate): Plan {
  const action = { kind: 'vote', proposal: proposal.id } as const
  const { plan } = planBallots(
    parts,
    operators,
    { action, cast: proposal.voters, isDecided: isCarried },
    rate,
  )
  plan.warnings.unshift(subjectOf(parts, proposal), ...upgradeWarnings(parts, proposal.changes))
  return plan
}

export function planVote(
  parts: StakingParts,
  params: { validator: string; proposal: string },
  rate: FeeRate,
): Plan {
  const stake = activeOperator(parts, params.validator)
  const proposal = pendingProposal(parts, params.proposal)
  if (proposal?.status !== 'open') {
    throw new SottoError('proposal_closed', 'No such proposal is open for votes.', { field: 'proposal' })
  }
  if (notAmong(proposal.voters, [stake]).length === 0) {
    throw new SottoError('already_voted', 'This validator has already voted for this proposal.')
  }
  if ((proposal.changes.rulesVersion ?? 0) > RULES_VERSION) {
    const message = 'This proposal is for rules that this release lacks. Update Sotto before you vote for it.'
    throw new SottoError('unsupported_rules', message, { field: 'proposal' })
  }
  return planVotes(parts, [stake], proposal, rate)
}

function planObjections(parts: StakingParts, operators: Stake[], proposal: Proposal, rate: FeeRate): Plan {
  const willing = notAmong(proposal.objectors, operators)
  if (willing.length === 0) {
    throw new SottoError('already_objected', 'You have already asked to call this proposal off.')
  }
  const ballot = {
    action: { kind: 'callOff', proposal: proposal.id } as const,
    cast: proposal.objectors,
    isDecided: isOpposed,
  }
  const { plan, isDecided, share } = planBallots(parts, willing, ballot, rate)
  if (!isDecided) {
    plan.warnings.unshift(
      `The objectors will hold ${share}% of the power. Unless others bring that to a third, it still applies from ${formatDateTime(proposal.effectiveAt!)}.`,
    )
  }
  return plan
}

function planRetraction(parts: StakingParts, operators: Stake[], proposal: Proposal, rate: FeeRate): Plan {
  const proposer = operators.find(({ validator }) => sameBytes(validator.id, proposal.proposer))
  if (!proposer) {
    const message =
      'Only its proposer can call off a proposal that has not passed. Without enough votes it lapses.'
    throw new SottoError('not_proposer', message, { field: 'proposal' })
  }
  return planOperation(parts, checkIdle(parts, proposer), { kind: 'callOff', proposal: proposal.id }, rate)
}

export function planCallOff(
  parts: StakingParts,
  params: { proposal: string; validator?: string },
  rate: FeeRate,
): Plan {
  requireRules2(parts, 'call a proposal off')
  const operators =
    params.validator === undefined ? requireOperators(parts) : [activeOperator(parts, params.validator)]
  const proposal = pendingProposal(parts, params.proposal)
  if (!proposal) {
    throw new SottoError('proposal_closed', 'No such proposal is open or waiting to apply.', {
      field: 'proposal',
    })
  }
  const plan = (proposal.status === 'open' ? planRetraction : planObjections)(
    parts,
    operators,
    proposal,
    rate,
  )
  plan.warnings.unshift(subjectOf(parts, proposal))
  return plan
}
