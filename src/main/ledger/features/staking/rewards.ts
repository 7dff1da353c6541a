import { MAX_AMOUNT } from '../../../../shared/amount.ts'
import { emit } from '../../events.ts'
import { BASIS_POINTS } from '../../limits.ts'
import { YEAR } from '../../parameters.ts'
import { read, slots, totalSupply, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers, hasMember } from '../../validator-sets.ts'
import { stakingEvents } from './events.ts'
import { stakingSlots, type Validator } from './records.ts'
import { deposit, levy, MAX_TOP_UP } from './shares.ts'

const RATE_DIVISOR = BigInt(BASIS_POINTS) * BigInt(YEAR)

/** The members of the active set that are in good standing. */
const earners = (state: Reader) =>
  activeMembers(state)
    .map(({ id }) => read(state, stakingSlots.validator(id)))
    .filter(({ status, pool }) => status === 'registered' && pool.stake > 0n)

function credit({ pool, commission }: Validator, reward: bigint): void {
  const operatorsPart = levy(reward, commission)
  pool.stake += reward - operatorsPart
  pool.commissionShares += deposit(pool, operatorsPart)
}

/** Pays out, by stake, the fees and the issuance since the last payment, but for `heldBack`. */
function payOut({ state, at, rules }: Scope, heldBack = 0n) {
  const epoch = read(state, slots.epoch)
  const paidUntil = Math.max(epoch.startedAt, rules >= 2 ? read(state, stakingSlots.lastPayout).time : 0)
  const supply = read(state, slots.supply)
  const validators = earners(state)
  const stake = validators.reduce((sum, { pool }) => sum + pool.stake, 0n)
  const rate = BigInt(read(state, slots.parameters).issuanceRate)
  const accrued = stake * rate * BigInt(Math.max(0, at.time - paidUntil)) + epoch.issuanceRemainder
  const room = MAX_AMOUNT - totalSupply(supply)
  const issued = accrued / RATE_DIVISOR < room ? accrued / RATE_DIVISOR : room
  supply.issued += issued
  supply.rewards += issued

  const pot = supply.rewards - heldBack
  for (const validator of validators) {
    const reward = (pot * validator.pool.stake) / stake
    credit(validator, reward)
    supply.rewards -= reward
    supply.staked += reward
    write(state, stakingSlots.validator(validator.id), validator)
  }
  write(state, slots.supply, supply)
  write(state, slots.epoch, { ...epoch, issuanceRemainder: accrued % RATE_DIVISOR })
  return { issued, pools: validators.map(({ id, pool }) => ({ validator: id, pool })) }
}

export function payEpochRewards(scope: Scope): void {
  emit(scope, stakingEvents.epoch, { ...payOut(scope), number: read(scope.state, slots.epoch).number })
}

/**
 * From rules 2 on, what has been earned goes to those who earned it before a new stake joins an active pool.
 * That is once in a block, so its reads are among those that the whole block shares.
 */
export function payRewardsBeforeStake(scope: Scope, validator: Uint8Array): void {
  const { state, at, rules } = scope
  if (rules < 2 || read(state, stakingSlots.lastPayout).height === at.height) return
  if (!hasMember(activeMembers(state), validator)) return
  emit(scope, stakingEvents.payout, payOut(scope, MAX_TOP_UP))
  write(state, stakingSlots.lastPayout, at)
}
