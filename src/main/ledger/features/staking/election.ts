import { type Member, read, slots } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers, descending, membersOf, seat } from '../../validator-sets.ts'
import { stakingSlots, type Validator } from './records.ts'
import { stakeOf } from './shares.ts'
import { requiredOwnStake } from './validators.ts'

function isEligible(state: Reader, validator: Validator): boolean {
  if (validator.status !== 'registered') return false
  const own = stakeOf(read(state, stakingSlots.position(validator.operator)), validator)
  return own >= requiredOwnStake(state, validator)
}

function winners({ state, at }: Scope, sitting: Member[]): Validator[] {
  const validatorOf = (id: Uint8Array) => read(state, stakingSlots.validator(id))
  const incumbents = sitting.map(({ id }) => validatorOf(id))
  if (at.height < (read(state, slots.network).cometbftFrom ?? Infinity)) return incumbents
  // The sort is stable, so a tie goes to the older validator.
  const eligible = read(state, stakingSlots.registry)
    .map(validatorOf)
    .filter((validator) => isEligible(state, validator))
    .sort((a, b) => descending(a.pool.stake, b.pool.stake))
  if (eligible.length > 0) return eligible.slice(0, read(state, slots.parameters).setSize)
  // Someone must sign: the sitting validators carry on until another can, the least guilty first.
  for (const unfit of [['slashed', 'jailed'], ['slashed']]) {
    const caretakers = incumbents.filter(({ status }) => !unfit.includes(status))
    if (caretakers.length > 0) return caretakers
  }
  return incumbents
}

/** Chooses the set that signs from two blocks on. */
export function elect(scope: Scope): void {
  const elected = winners(scope, activeMembers(scope.state))
  seat(scope, membersOf(elected.map((validator) => ({ ...validator, stake: validator.pool.stake }))))
}
