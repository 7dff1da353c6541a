import type { Evidence } from '../../block-input.ts'
import { sameBytes } from '../../fields.ts'
import { find, read, setAt, slots, update, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import { stakingSlots } from './records.ts'
import { levy } from './shares.ts'
import { saveValidator, strikeOff } from './validators.ts'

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
  update(state, slots.epoch, (epoch) => (epoch.endsAt = Math.min(epoch.endsAt, at.time)))
  strikeOff(scope, validator, 'slashed')
}

/** Notes who signed the block before. A chain's first block, on either engine, carries no votes. */
export function countVotes({ state, at }: Scope, signers: Uint8Array[]): void {
  if (signers.length === 0) return
  const { members } = setAt(read(state, slots.validatorSets), at.height - 1)
  update(state, slots.epoch, ({ votes }) => {
    for (const { id } of members) {
      let count = votes.find((counted) => sameBytes(counted.id, id))
      if (!count) votes.push((count = { id, signed: 0, missed: 0 }))
      if (signers.some((signer) => sameBytes(signer, id))) count.signed++
      else count.missed++
    }
  })
}

/** Adds an epoch's votes to the validators' records, and jails whoever missed over half a window. */
export function jailAbsentees(scope: Scope): void {
  const { state, at } = scope
  const { downtimeWindow, jailPeriod } = read(state, slots.parameters)
  for (const { id, signed, missed } of read(state, slots.epoch).votes) {
    const validator = read(state, stakingSlots.validator(id))
    if (validator.status !== 'registered') continue
    for (const count of [validator.votes, validator.recentVotes]) {
      count.signed += signed
      count.missed += missed
    }
    const recent = validator.recentVotes
    const counted = recent.signed + recent.missed
    const isAbsent = 2 * recent.missed > Math.max(downtimeWindow, counted)
    if (isAbsent || counted >= downtimeWindow) validator.recentVotes = { signed: 0, missed: 0 }
    if (isAbsent) saveValidator(scope, { ...validator, status: 'jailed', jailedUntil: at.time + jailPeriod })
    else write(state, stakingSlots.validator(id), validator)
  }
}
