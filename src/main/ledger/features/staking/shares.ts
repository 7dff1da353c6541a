// A validator's pool is divided into shares, so that a reward or a slash changes one number and reaches
// every position. No rounding costs the others in a pool anything; what is left over stays in it.
import { sameBytes } from '../../fields.ts'
import { BASIS_POINTS } from '../../limits.ts'
import type { Parameters } from '../../parameters.ts'
import type { Pool, Position, Unbonding, UnbondingStart, Validator } from './records.ts'

/** So many that rounding to whole shares costs far less than a unit. */
const FIRST_SHARES_PER_UNIT = 2n ** 48n

const divideUp = (dividend: bigint, divisor: bigint) => (dividend + divisor - 1n) / divisor

/** A rate in basis points of an amount, rounded up: for what is taken from stakers. */
export const levy = (amount: bigint, rate: number) => divideUp(amount * BigInt(rate), BigInt(BASIS_POINTS))

const worthOfShares = (pool: Pool, shares: bigint) =>
  pool.shares === 0n ? 0n : (shares * pool.stake) / pool.shares

/** Adds to the pool, and returns the shares that the amount bought. */
export function deposit(pool: Pool, amount: bigint): bigint {
  const shares = pool.shares === 0n ? amount * FIRST_SHARES_PER_UNIT : (amount * pool.shares) / pool.stake
  pool.stake += amount
  pool.shares += shares
  return shares
}

/** The shares that it takes to get an amount out of a pool that holds it. */
export const sharesFor = (pool: Pool, amount: bigint) =>
  amount === 0n ? 0n : divideUp(amount * pool.shares, pool.stake)

/** What `depositWhole` may take from the fees. Every transaction pays at least this. */
export const MAX_TOP_UP = 1n

/**
 * Buys shares that are worth the whole amount. If they have to be rounded up, the pool is topped up, so that the
 * rounding costs no one in it anything. That holds while a share is worth at most a unit.
 */
export function depositWhole(pool: Pool, amount: bigint): { shares: bigint; topUp: bigint } {
  const isEven = pool.shares === 0n || (amount * pool.shares) % pool.stake === 0n
  if (isEven) return { shares: deposit(pool, amount), topUp: 0n }
  const shares = sharesFor(pool, amount)
  pool.stake += amount + MAX_TOP_UP
  pool.shares += shares
  return { shares, topUp: MAX_TOP_UP }
}

type Holding = Pick<Position, 'key' | 'shares'>
type Pooled = Pick<Validator, 'operator' | 'pool'>

export const isOperator = (position: Pick<Position, 'key'>, validator: Pick<Validator, 'operator'>) =>
  sameBytes(position.key, validator.operator)

export const sharesOf = (position: Holding, validator: Pooled) =>
  position.shares + (isOperator(position, validator) ? validator.pool.commissionShares : 0n)

/** What a position has at stake today, rewards and commission included. */
export const stakeOf = (position: Holding, validator: Pooled) =>
  worthOfShares(validator.pool, sharesOf(position, validator))

export interface UnbondingView {
  /** After any slash. */
  amount: bigint
  /** Unknown until the lower power takes effect. */
  availableAt: number | undefined
}

/** A slash reaches every unbonding that had not matured when the evidence came. */
export function viewUnbonding(
  { amount, followsSlash }: Unbonding,
  start: UnbondingStart | undefined,
  { slash }: Pick<Validator, 'slash'>,
  { unbondingPeriod, slashRate }: Parameters,
): UnbondingView {
  const availableAt = start && start.time + unbondingPeriod
  const isSlashed = slash !== undefined && !followsSlash && slash.time < (availableAt ?? Infinity)
  return { amount: isSlashed ? amount - levy(amount, slashRate) : amount, availableAt }
}

export const hasMatured = ({ availableAt }: UnbondingView, time: number) =>
  availableAt !== undefined && availableAt <= time
