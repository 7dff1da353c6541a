import { MAX_AMOUNT } from '../../../shared/amount.ts'
import { BASIS_POINTS } from '../limits.ts'
import { YEAR } from '../parameters.ts'
import { type Epoch, read, slots, totalSupply, type Validator, write } from '../records.ts'
import { emit, type Scope } from '../scope.ts'
import type { Reader } from '../state/state.ts'
import { deposit, levy } from './shares.ts'

const RATE_DIVISOR = BigInt(BASIS_POINTS) * BigInt(YEAR)

/** The members of the active set that are in good standing. */
const earners = (state: Reader) =>
  read(state, slots.validatorSets)
    .latest.members.map(({ id }) => read(state, slots.validator(id)))
    .filter(({ status, pool }) => status === 'registered' && pool.stake > 0n)

function credit({ pool, commission }: Validator, reward: bigint): void {
  const operatorsPart = levy(reward, commission)
  pool.stake += reward - operatorsPart
  pool.commissionShares += deposit(pool, operatorsPart)
}

/** Pays out the fees and an epoch's issuance by stake. Returns the fraction of a unit that was not issued. */
export function payRewards(scope: Scope, epoch: Epoch): bigint {
  const { state, at } = scope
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
    write(state, slots.validator(validator.id), validator)
  }
  write(state, slots.supply, supply)
  const pools = validators.map(({ id, pool }) => ({ validator: id, pool }))
  emit(scope, { kind: 'epoch', number: epoch.number, issued, pools })
  return accrued % RATE_DIVISOR
}
