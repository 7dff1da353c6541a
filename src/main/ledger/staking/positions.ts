import { SottoError } from '../../../shared/errors.ts'
import type { PositionAction } from '../actions.ts'
import { MAX_STAKE_FEES, MAX_UNBONDINGS } from '../limits.ts'
import { find, type Position, read, slots, update, type Validator, write } from '../records.ts'
import { emit, type Scope } from '../scope.ts'
import type { Reader } from '../state/state.ts'
import { deposit, hasMatured, isOperator, sharesFor, sharesOf, stakeOf, viewUnbonding } from './shares.ts'
import { isInRegistry } from './validators.ts'

/** A position with its validator. The functions here change both in memory, until `saveHolding`. */
export interface Holding {
  position: Position
  validator: Validator
}

/** The position that an action names, with the action's number used up. Nothing if the action opens it. */
export function claimSequence(state: Reader, action: PositionAction): Holding | undefined {
  const position = find(state, slots.position(action.position))
  if (position?.isClosed) {
    throw new SottoError(
      'position_closed',
      'This position is closed for good. Open a new one to stake again.',
    )
  }
  const mayOpen = action.kind === 'stake' || action.kind === 'registerValidator'
  if (!position && !mayOpen) throw new SottoError('unknown_position', 'There is no such stake position.')
  const expected = position?.sequence ?? 0
  if (action.sequence !== expected) {
    throw new SottoError(
      'wrong_sequence',
      `This is action ${action.sequence} on a position whose next is ${expected}. Sync, and plan it again.`,
    )
  }
  if (!position) return undefined
  const validator = read(state, slots.validator(position.validator))
  position.sequence++
  position.shares = sharesOf(position, validator)
  if (isOperator(position, validator)) validator.pool.commissionShares = 0n
  return { position, validator }
}

export function openHolding(
  { at }: Scope,
  opening: { position: Uint8Array; salt: Uint8Array },
  validator: Validator,
): Holding {
  const position: Position = {
    key: opening.position,
    salt: opening.salt,
    openedAt: at.time,
    validator: validator.id,
    sequence: 1,
    shares: 0n,
    unbondings: [],
    deposited: 0n,
    released: 0n,
    fees: { since: at.time, count: 0 },
    isClosed: false,
  }
  return { position, validator }
}

export function saveHolding(
  scope: Scope,
  { position, validator }: Holding,
  cause: { transaction: Uint8Array | undefined; moved: bigint },
): void {
  const operates = isOperator(position, validator) && isInRegistry(validator)
  position.isClosed = position.shares === 0n && position.unbondings.length === 0 && !operates
  write(scope.state, slots.position(position.key), position)
  write(scope.state, slots.validator(validator.id), validator)
  emit(scope, { kind: 'position', ...cause, position, pool: validator.pool })
}

export function addStake({ state }: Scope, { position, validator }: Holding, amount: bigint): void {
  // An operator who earns alone can drive a share's price up at no cost, and would keep what a stake rounds off.
  if (validator.pool.stake > validator.pool.shares) {
    throw new SottoError(
      'pool_unsafe',
      "A stake would lose money to rounding in this validator's pool. Choose another.",
      { field: 'validator' },
    )
  }
  const shares = deposit(validator.pool, amount)
  if (shares === 0n) {
    throw new SottoError('invalid_amount', 'This amount is too small to stake.', { field: 'amount' })
  }
  position.shares += shares
  position.deposited += amount
  update(state, slots.supply, (supply) => (supply.staked += amount))
}

/** Takes an amount, or everything, out of the pool. */
function release({ state }: Scope, { position, validator }: Holding, wanted: bigint | undefined): bigint {
  const { pool } = validator
  const held = stakeOf(position, validator)
  const amount = wanted ?? held
  if (amount > held) {
    throw new SottoError('exceeds_stake', 'The position holds less than this amount and its fee.', {
      field: 'amount',
    })
  }
  const shares = amount === held ? position.shares : sharesFor(pool, amount)
  position.shares -= shares
  position.released += amount
  pool.shares -= shares
  pool.stake -= amount
  // What rounding leaves in a pool without shares must not fall to the next staker.
  const orphaned = pool.shares === 0n ? pool.stake : 0n
  pool.stake -= orphaned
  update(state, slots.supply, (supply) => {
    supply.staked -= amount + orphaned
    supply.rewards += orphaned
  })
  return amount
}

/** Fees leave a stake at once, so their number is capped as well as their size, ahead of any slash. */
export function countFee({ state, at }: Scope, position: Position): void {
  if (at.time - position.fees.since >= read(state, slots.parameters).unbondingPeriod) {
    position.fees = { since: at.time, count: 0 }
  }
  if (position.fees.count >= MAX_STAKE_FEES) {
    throw new SottoError(
      'too_many_stake_fees',
      `A position pays at most ${MAX_STAKE_FEES} fees in one unbonding period. Pay this one from your balance, or unstake everything.`,
    )
  }
  position.fees.count++
}

export function payFee(scope: Scope, holding: Holding, fee: bigint): void {
  release(scope, holding, fee)
}

/** Returns the amount that now waits to be withdrawn. */
export function unstake(scope: Scope, holding: Holding, wanted: bigint | undefined): bigint {
  const { state } = scope
  const { position, validator } = holding
  if (wanted === 0n || position.shares === 0n) {
    throw new SottoError('nothing_to_unstake', 'There is nothing to unstake.', { field: 'amount' })
  }
  const amount = release(scope, holding, wanted)
  const { number: epoch } = update(state, slots.epoch, (current) => (current.hasUnstakings = true))
  const followsSlash = validator.slash !== undefined
  const last = position.unbondings.at(-1)
  if (last?.epoch === epoch && last.followsSlash === followsSlash) last.amount += amount
  else position.unbondings.push({ epoch, amount, followsSlash })
  if (position.unbondings.length > MAX_UNBONDINGS) {
    throw new SottoError(
      'too_many_unbondings',
      `A position has at most ${MAX_UNBONDINGS} unbondings. Withdraw one when it matures, then try again.`,
    )
  }
  update(state, slots.supply, (supply) => (supply.unbonding += amount))
  return amount
}

/**
 * Takes out the oldest matured unbondings, as many as are worth `amount` together. So one more that matures
 * while the transaction is on its way does not spoil it.
 */
export function withdraw({ state, at }: Scope, { position, validator }: Holding, amount: bigint): void {
  const parameters = read(state, slots.parameters)
  const worths: bigint[] = []
  for (const unbonding of position.unbondings) {
    const start = find(state, slots.unbondingStart(unbonding.epoch))
    const view = viewUnbonding(unbonding, start, validator, parameters)
    if (!hasMatured(view, at.time)) break
    worths.push((worths.at(-1) ?? 0n) + view.amount)
  }
  if (worths.length === 0) {
    throw new SottoError('nothing_matured', 'Nothing has finished unbonding in this position yet.')
  }
  const count = worths.lastIndexOf(amount) + 1
  if (count === 0) {
    throw new SottoError(
      'wrong_withdrawal',
      'This is not the amount that has matured. Sync, and plan it again.',
    )
  }
  const faceValue = position.unbondings.splice(0, count).reduce((sum, taken) => sum + taken.amount, 0n)
  update(state, slots.supply, (supply) => {
    supply.unbonding -= faceValue
    supply.burned += faceValue - amount
  })
}
