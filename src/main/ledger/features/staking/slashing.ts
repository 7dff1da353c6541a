import type { Evidence } from '../../block-input.ts'
import { endEpochEarly } from '../../epochs.ts'
import { find, read, slots, update } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import { stakingSlots } from './records.ts'
import { levy } from './shares.ts'
import { strikeOff } from './validators.ts'

/** Slashes a validator once and removes it. The epoch ends early, so that it stops signing. */
export function punish(scope: Scope, evidence: Evidence): void {
  const { state, at } = scope
  const validator = find(state, stakingSlots.validator(evidence.validator))
  if (!validator || validator.slash) return
  const penalty = levy(validator.pool.stake, read(state, slots.parameters).slashRate)
  validator.pool.stake -= penalty
  validator.slash = { height: evidence.height, time: at.time }
  update(state, slots.supply, (supply) => {
    supply.staked -= penalty
    supply.burned += penalty
  })
  endEpochEarly(scope)
  strikeOff(scope, validator, 'slashed')
}
