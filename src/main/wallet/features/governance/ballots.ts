// One action on a proposal, from each of a wallet's validators that is needed.
import { SottoError } from '../../../../shared/errors.ts'
import { hexOf, sameBytes } from '../../../ledger/fields.ts'
import { activeMembers, powerAmong } from '../../../ledger/validator-sets.ts'
import { powerShare } from '../../../light/sync/rules-status.ts'
import type { FeeRate } from '../../plan/fees.ts'
import { planOf, type Step } from '../../plan/plan.ts'
import { checkIdle, type PositionFields } from '../../plan/position-plans.ts'
import { count } from '../../words.ts'
import { isActive, operated, planOperation } from '../staking/operators.ts'
import type { StakingParts } from '../staking/stake-plans.ts'
import type { Stake } from '../staking/stakes.ts'

/** The operators' stakes of the wallet's active validators, the most powerful first. */
function activeOperators(parts: StakingParts): Stake[] {
  return activeMembers(parts.light.state().reader).flatMap(({ id }) => {
    const validator = parts.stakes.validator(hexOf(id))
    return (validator && isActive(parts, validator) && parts.stakes.find(hexOf(validator.operator))) || []
  })
}

export function activeOperator(parts: StakingParts, id: string): Stake {
  const stake = operated(parts, id)
  if (!isActive(parts, stake.validator))
    throw new SottoError('not_active', 'Only an active validator can propose, vote or call off.')
  return stake
}

export function requireOperators(parts: StakingParts): Stake[] {
  const operators = activeOperators(parts)
  if (operators.length > 0) return operators
  throw new SottoError(
    'not_operator',
    'This wallet operates no active validator, and only those propose, vote and call off. Ask whoever runs the network.',
    { field: 'wallet' },
  )
}

export const notAmong = (ids: Uint8Array[], operators: Stake[]) =>
  operators.filter(({ validator }) => !ids.some((id) => sameBytes(id, validator.id)))

/** A vote or an objection, and the power that it takes. */
interface Ballot {
  action: PositionFields
  /** The validators that have cast it already. */
  cast: Uint8Array[]
  isDecided(power: { held: bigint; total: bigint }): boolean
}

/**
 * Stops once the matter is decided, since the ledger would refuse any more. One key entry signs a plan, and only
 * one step may pay from notes, or two could choose the same. Whoever is left out acts in the next plan.
 */
export function planBallots(parts: StakingParts, operators: Stake[], ballot: Ballot, rate: FeeRate) {
  const members = activeMembers(parts.light.state().reader)
  const idle = operators.filter(({ id }) => !parts.outbox.actsOn(id))
  const { key } = idle[0] ?? checkIdle(parts, operators[0])
  const [cast, steps] = [[...ballot.cast], [] as Step[]]
  let isDecided = false
  for (const stake of idle.filter((each) => each.key === key)) {
    const step = planOperation(parts, stake, ballot.action, rate).steps[0]!
    if (step.native && steps.some(({ native }) => native)) continue
    steps.push(step)
    cast.push(stake.validator.id)
    if ((isDecided = ballot.isDecided(powerAmong(members, cast)))) break
  }
  const left = isDecided ? 0 : operators.length - steps.length
  const plan = planOf(parts.light.nativeAsset(), steps, left > 0 ? [repeatFor(left)] : [])
  return { plan, isDecided, share: powerShare(parts.light.state(), cast) }
}

export const repeatFor = (validators: number) =>
  `This wallet operates ${count(validators, 'more active validator')}. Do this again once it has confirmed, to add ${validators === 1 ? 'its' : 'their'} power.`
