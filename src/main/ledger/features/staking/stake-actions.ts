import * as P from 'micro-packed'
import { SottoError } from '../../../../shared/errors.ts'
import { FEW_READS } from '../../action-type.ts'
import { Amount, optional, sameBytes, ValidatorId } from '../../fields.ts'
import { byPosition, claimOrOpen, definePositionAction, Salt } from '../../positions.ts'
import { find } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import {
  addStake,
  claimHolding,
  countFee,
  type Holding,
  holdingOf,
  openHolding,
  release,
  saveHolding,
} from './holdings.ts'
import { holdOperatorToMinimum } from './operator.ts'
import { stakingSlots } from './records.ts'
import { payRewardsBeforeStake } from './rewards.ts'
import { takeMatured, unbond } from './unbonding.ts'
import { checkInRegistry } from './validators.ts'

export const positionExists = () =>
  new SottoError('position_exists', 'This position is with another validator. Open a new one.')

const Stake = P.struct({ ...byPosition, salt: Salt, validator: ValidatorId, amount: Amount })

function holdingToStakeOn(scope: Scope, action: P.UnwrapCoder<typeof Stake>): Holding {
  const { state } = scope
  const position = claimOrOpen(state, stakingSlots.position(action.position), action)
  if (position) {
    const holding = holdingOf(state, position)
    if (sameBytes(position.validator, action.validator) && sameBytes(position.salt, action.salt))
      return holding
    throw positionExists()
  }
  const validator = find(state, stakingSlots.validator(action.validator))
  if (!validator) {
    throw new SottoError('unknown_validator', 'There is no such validator. Choose one from the list.', {
      field: 'validator',
    })
  }
  return openHolding(scope, action, validator)
}

/** Sequence 0 opens a position; a later one adds to it. */
export const stake = definePositionAction({
  kind: 'stake',
  index: 3,
  since: 1,
  codec: Stake,
  coins: { direction: 'out', amount: ({ amount }) => amount },
  reads: () => FEW_READS,
  apply(scope, action, { transaction }) {
    checkInRegistry(holdingToStakeOn(scope, action).validator)
    payRewardsBeforeStake(scope, action.validator)
    // Read again, since the payout has changed the pool.
    const holding = holdingToStakeOn(scope, action)
    addStake(scope, holding, action.amount)
    saveHolding(scope, holding, { transaction, moved: action.amount })
  },
})

/** Without an amount, everything. */
export const unstake = definePositionAction({
  kind: 'unstake',
  index: 4,
  since: 1,
  codec: P.struct({ ...byPosition, amount: optional(Amount) }),
  positionMayPay: true,
  reads: () => FEW_READS,
  apply(scope, action, { transaction, positionFee }) {
    const holding = claimHolding(scope.state, action)
    if (positionFee !== undefined) {
      if (action.amount !== undefined) countFee(scope, holding.position)
      release(scope, holding, positionFee)
    }
    const moved = unbond(scope, holding, action.amount)
    holdOperatorToMinimum(scope, holding, holding.position.shares === 0n)
    saveHolding(scope, holding, { transaction, moved })
  },
})

/** `amount` is the worth of the oldest matured unbondings, before the fee. */
export const withdraw = definePositionAction({
  kind: 'withdraw',
  index: 5,
  since: 1,
  codec: P.struct({ ...byPosition, amount: Amount }),
  coins: { direction: 'in', amount: ({ amount }) => amount },
  reads: () => FEW_READS,
  apply(scope, action, { transaction }) {
    const holding = claimHolding(scope.state, action)
    takeMatured(scope, holding, action.amount)
    saveHolding(scope, holding, { transaction, moved: action.amount })
  },
})
