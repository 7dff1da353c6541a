import { SottoError } from '../../../../shared/errors.ts'
import { hasElectionTakenEffect } from '../../epochs.ts'
import { emit } from '../../events.ts'
import { find, read, slots, update, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import { stakingEvents } from './events.ts'
import { type Holding, release } from './holdings.ts'
import { MAX_UNBONDINGS } from './limits.ts'
import { stakingSlots } from './records.ts'
import { hasMatured, viewUnbonding } from './shares.ts'

/** Returns the amount that now waits to be withdrawn. */
export function unbond(scope: Scope, holding: Holding, wanted: bigint | undefined): bigint {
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
export function takeMatured({ state, at }: Scope, { position, validator }: Holding, amount: bigint): void {
  const parameters = read(state, slots.parameters)
  const worths: bigint[] = []
  for (const unbonding of position.unbondings) {
    const start = find(state, stakingSlots.unbondingStart(unbonding.epoch))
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

/** Starts the unbonding period of the last epoch's unstakings, in the first block that their power does not sign. */
export function startUnbondingIfDue(scope: Scope): boolean {
  const { state, at } = scope
  const epoch = read(state, slots.epoch)
  if (!epoch.awaitsUnbondingStart || !hasElectionTakenEffect(epoch, at.height)) return false
  update(state, slots.epoch, (current) => (current.awaitsUnbondingStart = false))
  write(state, stakingSlots.unbondingStart(epoch.number - 1), at)
  emit(scope, stakingEvents.unbondingStart, { epoch: epoch.number - 1 })
  return true
}
