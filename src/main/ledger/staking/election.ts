import { compareBytes, sameBytes } from '../fields.ts'
import { MAX_SET_SIZE, MAX_TOTAL_POWER } from '../limits.ts'
import { atLeastOne } from '../parameters.ts'
import { type Member, read, slots, type Validator, write } from '../records.ts'
import { emit, type Scope } from '../scope.ts'
import type { Reader } from '../state/state.ts'
import { stakeOf } from './shares.ts'
import { requiredOwnStake } from './validators.ts'

/** A power of zero removes the validator. */
export interface ValidatorUpdate {
  consensusKey: Uint8Array
  power: bigint
}

const descending = (a: bigint, b: bigint) => (a > b ? -1 : a < b ? 1 : 0)

/** Power is stake, scaled down only if the total would pass the limit, and never zero. */
export function membersOf(elected: { id: Uint8Array; consensusKey: Uint8Array; stake: bigint }[]): Member[] {
  const total = elected.reduce((sum, { stake }) => sum + stake, 0n)
  const divisor = total / (MAX_TOTAL_POWER - BigInt(MAX_SET_SIZE)) + 1n
  return elected
    .map(({ id, consensusKey, stake }) => ({ id, consensusKey, power: atLeastOne(stake / divisor) }))
    .sort((a, b) => descending(a.power, b.power) || compareBytes(a.id, b.id))
}

function isEligible(state: Reader, validator: Validator): boolean {
  if (validator.status !== 'registered') return false
  const own = stakeOf(read(state, slots.position(validator.operator)), validator)
  return own >= requiredOwnStake(state, validator)
}

function winners({ state, at }: Scope, sitting: Member[]): Validator[] {
  const validatorOf = (id: Uint8Array) => read(state, slots.validator(id))
  const incumbents = sitting.map(({ id }) => validatorOf(id))
  if (at.height < (read(state, slots.network).cometbftFrom ?? Infinity)) return incumbents
  // The sort is stable, so a tie goes to the older validator.
  const eligible = read(state, slots.registry)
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

/** Chooses the set that signs from two blocks on, and returns how it differs from the one before. */
export function elect(scope: Scope): ValidatorUpdate[] {
  const { state, at } = scope
  const { latest: previous } = read(state, slots.validatorSets)
  const elected = winners(scope, previous.members)
  const members = membersOf(elected.map((validator) => ({ ...validator, stake: validator.pool.stake })))
  const powerIn = (set: Member[], { id }: Member) => set.find((member) => sameBytes(member.id, id))?.power
  const updates = [
    ...members.filter((member) => powerIn(previous.members, member) !== member.power),
    ...previous.members.filter((old) => !powerIn(members, old)).map((old) => ({ ...old, power: 0n })),
  ]
  if (updates.length === 0) return []
  const latest = { from: at.height + 2, members }
  write(state, slots.validatorSets, { previous, latest })
  emit(scope, { kind: 'validatorSet', set: latest })
  return updates.map(({ consensusKey, power }) => ({ consensusKey, power }))
}
