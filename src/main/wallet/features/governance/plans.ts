import { SottoError } from '../../../../shared/errors.ts'
import { sameBytes } from '../../../ledger/fields.ts'
import { RULES_VERSION } from '../../../ledger/limits.ts'
import { checkParameters } from '../../../ledger/parameters.ts'
import { unitsOf } from '../../formats.ts'
import type { Plan } from '../../plan/plan.ts'
import { isActive, operated, planOperation } from '../staking/operators.ts'
import type { StakingParts } from '../staking/stake-plans.ts'
import type { Stake } from '../staking/stakes.ts'

function activeOperator(parts: StakingParts, id: string): Stake {
  const stake = operated(parts, id)
  if (!isActive(parts, stake.validator))
    throw new SottoError('not_active', 'Only an active validator can propose or vote.')
  return stake
}

export function planProposal(
  parts: StakingParts,
  params: { validator: string; minimumFeeRate?: string; minimumStake?: string; setSize?: number },
  rate: bigint,
): Plan {
  const stake = activeOperator(parts, params.validator)
  const changes = {
    minimumFeeRate: unitsOf(params.minimumFeeRate, parts.light.nativeAsset(), 'minimumFeeRate'),
    minimumStake: unitsOf(params.minimumStake, parts.light.nativeAsset(), 'minimumStake'),
    setSize: params.setSize,
    rulesVersion: undefined,
  }
  const given = Object.entries(changes).filter(([, value]) => value !== undefined)
  if (given.length === 0) throw new SottoError('empty_proposal', 'Name at least one parameter to change.')
  checkParameters({ ...parts.light.parameters(), ...Object.fromEntries(given) })
  return planOperation(parts, stake, { kind: 'propose', changes }, rate)
}

export function planVote(
  parts: StakingParts,
  params: { validator: string; proposal: string },
  rate: bigint,
): Plan {
  const stake = activeOperator(parts, params.validator)
  const proposal = parts.light.state().proposals.live.find(({ id }) => String(id) === params.proposal)
  if (proposal?.status !== 'open') {
    throw new SottoError('proposal_closed', 'No such proposal is open for votes.', { field: 'proposal' })
  }
  if (proposal.voters.some((voter) => sameBytes(voter, stake.validator.id))) {
    throw new SottoError('already_voted', 'This validator has already voted for this proposal.')
  }
  if ((proposal.changes.rulesVersion ?? 0) > RULES_VERSION) {
    const message = 'This proposal is for rules that this release lacks. Update Sotto before you vote for it.'
    throw new SottoError('unsupported_rules', message, { field: 'proposal' })
  }
  return planOperation(parts, stake, { kind: 'vote', proposal: proposal.id }, rate)
}
