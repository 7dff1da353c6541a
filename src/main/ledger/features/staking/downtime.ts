import type { Block } from '../../block-input.ts'
import { sameBytes } from '../../fields.ts'
import { type Member, read, setAt, slots, update, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers, hasMember, powerAmong } from '../../validator-sets.ts'
import type { Attendance } from './power.ts'
import { type Absence, stakingSlots, type Validator, type Votes } from './records.ts'
import { saveValidator } from './validators.ts'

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

/**
 * A proposer picks which votes beyond two thirds its block shows, and can put any validator's name in the header.
 * So under rules 2 a miss stands only until a vote makes up for it, in any block, idle or not: the honest blocks
 * between a minority's own undo all that it records. `isCounted` says whether this block adds misses.
 */
export function recordAbsences({ state, at }: Scope, { signers, proposer }: Block, isCounted: boolean): void {
  const absences = read(state, stakingSlots.absences)
  if (signers.length === 0 || (absences.length === 0 && !isCounted)) return
  const { members } = setAt(read(state, slots.validatorSets), at.height - 1)
  const { downtimeWindow } = read(state, slots.parameters)
  const isAmong = (ids: Uint8Array[], id: Uint8Array) => ids.some((other) => sameBytes(other, id))
  for (const { id } of members) {
    let absence = absences.find((absent) => sameBytes(absent.id, id))
    if (isAmong(signers, id)) {
      if (absence) Object.assign(absence, { misses: absence.misses - 1, isSeen: true })
      continue
    }
    if (isCounted) {
      if (!absence) absences.push((absence = { id, misses: 0, isSeen: true, recordedBy: [] }))
      absence.misses = Math.min(absence.misses + 1, downtimeWindow + 1)
    }
    if (absence && hasMember(members, proposer) && !isAmong(absence.recordedBy, proposer)) {
      if (!isRecordedByThird(absence, members)) absence.recordedBy.push(proposer)
    }
  }
  write(
    state,
    stakingSlots.absences,
    absences.filter(({ misses }) => misses > 0),
  )
}

function isRecordedByThird({ recordedBy }: Absence, members: Member[]): boolean {
  const { held, total } = powerAmong(members, recordedBy)
  return 3n * held > total
}

/** Under rules 1: whether it missed over half of a window, which then begins anew. */
function missedHalfOfWindow(
  validator: Validator,
  { signed, missed }: Votes,
  downtimeWindow: number,
): boolean {
  const recent = validator.recentVotes
  recent.signed += signed
  recent.missed += missed
  const counted = recent.signed + recent.missed
  const isAbsent = 2 * recent.missed > Math.max(downtimeWindow, counted)
  if (isAbsent || counted >= downtimeWindow) validator.recentVotes = { signed: 0, missed: 0 }
  return isAbsent
}

/** Under rules 2: whether its misses stand at over half a window, and proposers with over a third recorded them. */
function isProvenAbsent(state: Reader, { id }: Validator, downtimeWindow: number): boolean {
  const absence = read(state, stakingSlots.absences).find((absent) => sameBytes(absent.id, id))
  return !!absence && 2 * absence.misses > downtimeWindow && isRecordedByThird(absence, activeMembers(state))
}

/** Adds an epoch's votes to the validators' records, and jails those that were absent. */
export function jailAbsentees(scope: Scope): void {
  const { state, at, rules } = scope
  const { downtimeWindow, jailPeriod } = read(state, slots.parameters)
  for (const { id, ...votes } of read(state, slots.epoch).votes) {
    const validator = read(state, stakingSlots.validator(id))
    if (validator.status !== 'registered') continue
    validator.votes.signed += votes.signed
    validator.votes.missed += votes.missed
    const isAbsent =
      rules >= 2
        ? isProvenAbsent(state, validator, downtimeWindow)
        : missedHalfOfWindow(validator, votes, downtimeWindow)
    if (isAbsent) saveValidator(scope, { ...validator, status: 'jailed', jailedUntil: at.time + jailPeriod })
    else write(state, stakingSlots.validator(id), validator)
  }
}

/** How each sitting validator has attended in the epoch that ends. If `isLenient`, any one vote makes it present. */
export function attendanceIn(state: Reader, isLenient: boolean): (id: Uint8Array) => Attendance {
  const absences = read(state, stakingSlots.absences)
  return (id) => {
    const absence = absences.find((absent) => sameBytes(absent.id, id))
    if (!absence || (isLenient && absence.isSeen)) return 'present'
    // An epoch can end before any block could show a newcomer's vote. Its one miss is then the one it began with.
    return absence.isSeen || absence.misses < 2 ? 'doubtful' : 'unseen'
  }
}

/** After an election: keeps what concerns the new set, in which a newcomer begins with a miss to make up for. */
export function carryAbsences({ state }: Scope, before: Member[]): void {
  const members = activeMembers(state)
  const absences = read(state, stakingSlots.absences)
  const carried = members.flatMap(({ id }): Absence[] => {
    if (!hasMember(before, id)) return [{ id, misses: 1, isSeen: false, recordedBy: [] }]
    const absence = absences.find((absent) => sameBytes(absent.id, id))
    if (!absence) return []
    return [
      { ...absence, isSeen: false, recordedBy: absence.recordedBy.filter((by) => hasMember(members, by)) },
    ]
  })
  write(state, stakingSlots.absences, carried)
}
