import { MAX_AMOUNT } from '../../../../shared/amount.ts'
import { emit } from '../../events.ts'
import { BASIS_POINTS } from '../../limits.ts'
import { YEAR } from '../../parameters.ts'
import { read, slots, totalSupply, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers } from '../../validator-sets.ts'
import { stakingEvents } from './events.ts'
import { stakingSlots, type Validator } from './records.ts'
import { deposit, levy } from './shares.ts'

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

/** Pays out the fees and an epoch's issuance by stake. */
export function payRewards(scope: Scope): void {
  const { state, at } = scope
  const epoch = read(state, slots.epoch)
  const supply = read(state, slots.supply)
  const validators = earners(state)
  const stake = validators.reduce((sum, { pool }) => sum + pool.stake, 0n)
  const rate = BigInt(read(state, slots.parameters).issuanceRate)
  const accrued = stake * rate * BigInt(Math.max(0, at.time - epoch.startedAt)) + epoch.issuanceRemainder
  const room = MAX_AMOUNT - totalSupply(supply)
  const issued = accrued / RATE_DIVISOR < room ? accrued / RATE_DIVISOR : room
  supply.issued += issued
  supply.rewards += issued

  const pot = supply.rewards
  for (const validator of validators) {
    const reward = (pot * validator.pool.stake) / stake
    credit(validator, reward)
    supply.rewards -= reward
    supply.staked += reward
    write(state, stakingSlots.validator(validator.id), validator)
  }
  write(state, slots.supply, supply)
  const pools = validators.map(({ id, pool }) => ({ validator: id, pool }))
  emit(scope, stakingEvents.epoch, { number: epoch.number, issued, pools })
  write(state, slots.epoch, { ...epoch, issuanceRemainder: accrued % RATE_DIVISOR })
}
