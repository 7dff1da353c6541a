import { SottoError } from '../../../../shared/errors.ts'
import { emit } from '../../events.ts'
import { type ByPosition, claimPosition } from '../../positions.ts'
import { read, slots, update, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { stakingEvents } from './events.ts'
import { MAX_STAKE_FEES } from './limits.ts'
import { type Position, stakingSlots, type Validator } from './records.ts'
import { deposit, depositWhole, isOperator, sharesFor, sharesOf, stakeOf } from './shares.ts'
import { isInRegistry } from './validators.ts'

/** A position with its validator. The functions here change both in memory, until `saveHolding`. */
export interface Holding {
  position: Position
  validator: Validator
}

/** The operator's position takes over the commission that was earned since it last changed. */
export function holdingOf(state: Reader, position: Position): Holding {
  const validator = read(state, stakingSlots.validator(position.validator))
  position.shares = sharesOf(position, validator)
  if (isOperator(position, validator)) validator.pool.commissionShares = 0n
  return { position, validator }
}

/** The holding that an action names, with the action's number used up. */
export const claimHolding = (state: Reader, action: ByPosition): Holding =>
  holdingOf(state, claimPosition(state, stakingSlots.position(action.position), action))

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
  write(scope.state, stakingSlots.position(position.key), position)
  write(scope.state, stakingSlots.validator(validator.id), validator)
  emit(scope, stakingEvents.position, { ...cause, position, pool: validator.pool })
}

export function addStake({ state, rules }: Scope, { position, validator }: Holding, amount: bigint): void {
  // An operator who earns alone can drive a share's price up at no cost, and would keep what a stake rounds off.
  if (validator.pool.stake > validator.pool.shares) {
    throw new SottoError(
      'pool_unsafe',
      "A stake would lose money to rounding in this validator's pool. Choose another.",
      { field: 'validator' },
    )
  }
  const { shares, topUp } =
    rules >= 2 ? depositWhole(validator.pool, amount) : { shares: deposit(validator.pool, amount), topUp: 0n }
  if (shares === 0n) {
    throw new SottoError('invalid_amount', 'This amount is too small to stake.', { field: 'amount' })
  }
  position.shares += shares
  position.deposited += amount
  update(state, slots.supply, (supply) => {
    supply.staked += amount + topUp
    supply.rewards -= topUp
  })
}

/** Takes an amount, or everything, out of the pool. */
export function release(
  { state }: Scope,
  { position, validator }: Holding,
  wanted: bigint | undefined,
): bigint {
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
