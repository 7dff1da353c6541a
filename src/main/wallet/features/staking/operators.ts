// The validators that a wallet operates, and the actions that their operators' positions sign.
import { SottoError } from '../../../../shared/errors.ts'
import type { Validator } from '../../../ledger/features/staking/records.ts'
import { checkInRegistry } from '../../../ledger/features/staking/validators.ts'
import { hexOf, sameBytes } from '../../../ledger/fields.ts'
import type { FeeRate } from '../../plan/fees.ts'
import { planOf } from '../../plan/plan.ts'
import type { PositionFields } from '../../plan/position-plans.ts'
import { floorOf, idleStake, type StakingParts, stepOn } from './stake-plans.ts'
import type { Stake } from './stakes.ts'

export const isActive = ({ light }: StakingParts, { id, status }: Validator) =>
  status === 'registered' &&
  light.state().validatorSets.latest.members.some((member) => sameBytes(member.id, id))

export function operated(parts: StakingParts, id: string): Stake {
  const validator = parts.stakes.validator(id.toLowerCase())
  if (!validator || !parts.stakes.find(hexOf(validator.operator))) {
    throw new SottoError('not_operator', 'This wallet operates no such validator.', { field: 'validator' })
  }
  checkInRegistry(validator)
  return idleStake(parts, hexOf(validator.operator))
}

export function planOperation(
  parts: StakingParts,
  stake: Stake,
  fields: PositionFields,
  rate: FeeRate,
  floor = floorOf(parts, stake),
) {
  return planOf(parts.light.nativeAsset(), [
    stepOn(parts, stake, fields, { rate, spare: stake.staked - floor }),
  ])
}
