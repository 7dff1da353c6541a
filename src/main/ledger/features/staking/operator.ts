import { SottoError } from '../../../../shared/errors.ts'
import { type ActionType, FEW_READS } from '../../action-type.ts'
import { type ByPosition, definePositionAction } from '../../positions.ts'
import type { Scope } from '../../scope.ts'
import { claimHolding, countFee, type Holding, release, saveHolding } from './holdings.ts'
import { isOperator, stakeOf } from './shares.ts'
import { mustStay } from './signer-offer.ts'
import { checkOwnStake, isInRegistry, strikeOff } from './validators.ts'

/** An operator keeps the minimum or leaves altogether, so that no one holds a place in the registry for free. */
export function holdOperatorToMinimum(
  scope: Scope,
  { position, validator }: Holding,
  isLeaving = false,
): void {
  if (!isOperator(position, validator) || !isInRegistry(validator)) return
  if (mustStay(scope, validator)) return
  if (isLeaving) strikeOff(scope, validator, 'retired')
  else checkOwnStake(scope.state, validator, stakeOf(position, validator))
}

interface OperatorAction<Kind extends string, Fields> extends Pick<
  ActionType<Kind, Fields>,
  'kind' | 'index' | 'since' | 'codec'
> {
  /** The holding is the operator's. What the rule changes in it is saved afterwards. */
  apply(scope: Scope, holding: Holding, action: Fields): void
}

/** Declares an action that a validator's operator signs, and whose fee the operator's stake may pay. */
export const defineOperatorAction = <const Kind extends string, Fields extends ByPosition>({
  apply,
  ...type
}: OperatorAction<Kind, Fields>) =>
  definePositionAction<Kind, Fields>({
    ...type,
    positionMayPay: true,
    reads: () => FEW_READS,
    apply(scope, action, { transaction, positionFee }) {
      const holding = claimHolding(scope.state, action)
      if (positionFee !== undefined) {
        countFee(scope, holding.position)
        release(scope, holding, positionFee)
      }
      if (!isOperator(holding.position, holding.validator)) {
        throw new SottoError('not_operator', "Only the validator's operator can do this.")
      }
      apply(scope, holding, action)
      if (positionFee !== undefined) holdOperatorToMinimum(scope, holding)
      saveHolding(scope, holding, { transaction, moved: 0n })
    },
  })
