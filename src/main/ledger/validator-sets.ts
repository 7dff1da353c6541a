import { totalPower } from './consensus/validator-set.ts'
import { emit, validatorSetEvent } from './events.ts'
import { compareBytes, sameBytes } from './fields.ts'
import { MAX_SET_SIZE, MAX_TOTAL_POWER } from './limits.ts'
import { atLeastOne } from './parameters.ts'
import { type Member, read, slots, write } from './records.ts'
import type { Scope } from './scope.ts'
import type { Reader } from './state/state.ts'

/** A power of zero removes the validator. */
export interface ValidatorUpdate {
  consensusKey: Uint8Array
  power: bigint
}

export const descending = (a: bigint, b: bigint) => (a > b ? -1 : a < b ? 1 : 0)

/** Power is stake, scaled down only if the total would pass the limit, and never zero. */
export function membersOf(elected: { id: Uint8Array; consensusKey: Uint8Array; stake: bigint }[]): Member[] {
  const total = elected.reduce((sum, { stake }) => sum + stake, 0n)
  const divisor = total / (MAX_TOTAL_POWER - BigInt(MAX_SET_SIZE)) + 1n
  return elected
    .map(({ id, consensusKey, stake }) => ({ id, consensusKey, power: atLeastOne(stake / divisor) }))
    .sort((a, b) => descending(a.power, b.power) || compareBytes(a.id, b.id))
}

/** What an engine must change to get from one set to the next. */
function updatesBetween(previous: Member[], members: Member[]): ValidatorUpdate[] {
  const powerIn = (set: Member[], { id }: Member) => set.find((member) => sameBytes(member.id, id))?.power
  return [
    ...members.filter((member) => powerIn(previous, member) !== member.power),
    ...previous.filter((old) => !powerIn(members, old)).map((old) => ({ ...old, power: 0n })),
  ].map(({ consensusKey, power }) => ({ consensusKey, power }))
}

/** Seats these members from two blocks on, unless they sit already. Only an epoch's last block may do so. */
export function seat(scope: Scope, members: Member[]): void {
  const { latest: previous } = read(scope.state, slots.validatorSets)
  if (updatesBetween(previous.members, members).length === 0) return
  const latest = { from: scope.at.height + 2, members }
  write(scope.state, slots.validatorSets, { previous, latest })
  emit(scope, validatorSetEvent, { set: latest })
}

/** The changes that this block has made to the set. */
export function updatesIn({ state, at }: Scope): ValidatorUpdate[] {
  const { previous, latest } = read(state, slots.validatorSets)
  return latest.from === at.height + 2 ? updatesBetween(previous.members, latest.members) : []
}

/** The set that the last election chose. */
export const activeMembers = (state: Reader) => read(state, slots.validatorSets).latest.members

export const hasMember = (members: readonly { id: Uint8Array }[], id: Uint8Array) =>
  members.some((member) => sameBytes(member.id, id))

/** The power that these validators hold in a set, and that of the whole set. */
export function powerAmong(members: Member[], ids: Uint8Array[]) {
  return {
    held: totalPower(members.filter((member) => ids.some((id) => sameBytes(id, member.id)))),
    total: totalPower(members),
  }
}
