import { SottoError } from '../../../shared/errors.ts'
import type { ActionOf, PositionAction } from '../actions.ts'
import { sameBytes } from '../fields.ts'
import { find, slots } from '../records.ts'
import type { Scope } from '../scope.ts'
import {
  addStake,
  claimSequence,
  countFee,
  type Holding,
  openHolding,
  payFee,
  saveHolding,
  unstake,
  withdraw,
} from './positions.ts'
import { propose, vote } from './proposals.ts'
import { isOperator, stakeOf } from './shares.ts'
import {
  checkInRegistry,
  checkOwnStake,
  edit,
  handOver,
  isEmbeddedSigner,
  isInRegistry,
  register,
  retire,
  strikeOff,
  unjail,
} from './validators.ts'

type Opening = ActionOf<'stake' | 'registerValidator'>
type OperatorAction = Exclude<PositionAction, Opening | ActionOf<'unstake' | 'withdraw'>>

function holdingToStakeOn(scope: Scope, action: Opening, existing: Holding | undefined): Holding {
  if (existing) {
    const { validator, salt } = existing.position
    if (action.kind !== 'stake' || !sameBytes(validator, action.validator) || !sameBytes(salt, action.salt)) {
      throw new SottoError('position_exists', 'This position is with another validator. Open a new one.')
    }
    return existing
  }
  const validator =
    action.kind === 'stake' ? find(scope.state, slots.validator(action.validator)) : register(scope, action)
  if (!validator) {
    throw new SottoError('unknown_validator', 'There is no such validator. Choose one from the list.', {
      field: 'validator',
    })
  }
  return openHolding(scope, action, validator)
}

function operate(scope: Scope, { position, validator }: Holding, action: OperatorAction): void {
  if (!isOperator(position, validator)) {
    throw new SottoError('not_operator', "Only the validator's operator can do this.")
  }
  switch (action.kind) {
    case 'editValidator':
      return edit(scope, validator, action)
    case 'retireValidator':
      return retire(scope, validator)
    case 'unjailValidator':
      return unjail(scope, validator)
    case 'propose':
      return propose(scope, validator, action.changes)
    case 'vote':
      return vote(scope, validator, action.proposal)
    case 'handOver':
      return handOver(scope, validator)
  }
}

/** An operator keeps the minimum or leaves altogether, so that no one holds a place in the registry for free. */
function holdOperatorToMinimum(scope: Scope, { position, validator }: Holding, isLeaving: boolean): void {
  if (!isOperator(position, validator) || !isInRegistry(validator)) return
  if (isEmbeddedSigner(scope.state, validator)) return
  if (isLeaving) strikeOff(scope, validator, 'retired')
  else checkOwnStake(scope.state, validator, stakeOf(position, validator))
}

export interface Payment {
  transaction: Uint8Array
  /** The fee, if it comes out of the stake. */
  stakeFee: bigint | undefined
}

export function applyPositionAction(scope: Scope, action: PositionAction, payment: Payment): void {
  const { transaction, stakeFee } = payment
  const existing = claimSequence(scope.state, action)
  if (action.kind === 'stake' || action.kind === 'registerValidator') {
    const holding = holdingToStakeOn(scope, action, existing)
    checkInRegistry(holding.validator)
    addStake(scope, holding, action.amount)
    return saveHolding(scope, holding, { transaction, moved: action.amount })
  }
  const holding = existing!
  if (action.kind === 'withdraw') {
    withdraw(scope, holding, action.amount)
    return saveHolding(scope, holding, { transaction, moved: action.amount })
  }
  const isLeaving = action.kind === 'unstake' && action.amount === undefined
  if (stakeFee !== undefined) {
    if (!isLeaving) countFee(scope, holding.position)
    payFee(scope, holding, stakeFee)
  }
  let moved = 0n
  if (action.kind === 'unstake') moved = unstake(scope, holding, action.amount)
  else operate(scope, holding, action)
  if (stakeFee !== undefined || action.kind === 'unstake' || action.kind === 'editValidator') {
    holdOperatorToMinimum(scope, holding, action.kind === 'unstake' && holding.position.shares === 0n)
  }
  saveHolding(scope, holding, { transaction, moved })
}
