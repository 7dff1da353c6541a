// Under rules 2 stake becomes power by steps. A chain stops for good once a third of its power has no node, so no
// election may bring it there: what it admits is bounded, and so is the power of those that were not seen signing.
import { atLeastOne } from '../../parameters.ts'
import type { Member } from '../../records.ts'
import { membersOf } from '../../validator-sets.ts'

/** A weight is a stake with this many more bits, so that shares of even one unit are exact enough. */
const FRACTION_BITS = 16n
/** Of the new set's power. It stays clear of a third, since powers are rounded. */
const MAX_PERCENT = 30n

export const weightOfStake = (stake: bigint) => atLeastOne(stake) << FRACTION_BITS

export interface Candidate {
  id: Uint8Array
  consensusKey: Uint8Array
  /** Its weight in the sitting set; zero for a newcomer. */
  held: bigint
  /** The weight that it is due. */
  due: bigint
  /** Whether it sits, and was seen signing in the epoch that ended. */
  isLive: boolean
}

const least = (a: bigint, b: bigint) => (a < b ? a : b)
const sum = (values: bigint[]) => values.reduce((total, value) => total + value, 0n)

/** The most that can be added to `rest` and stay within the bound. */
const roomBeside = (rest: bigint) => (rest * MAX_PERCENT) / (100n - MAX_PERCENT)

/** The values, scaled down alike until they add up to no more than `most`. */
function fitted(values: bigint[], most: bigint): bigint[] {
  const total = sum(values)
  if (most <= 0n) return values.map(() => 0n)
  return total <= most ? values : values.map((value) => (value * most) / total)
}

/** What the sitting set held: those that were seen signing, and the others. */
export interface Sitting {
  live: bigint
  silent: bigint
}

/** The weight of each candidate in the new set. At least one of them must be live. */
export function admittedWeights(candidates: Candidate[], sitting: Sitting, mayGrow: boolean): bigint[] {
  const only = (isLive: boolean, values: bigint[]) =>
    values.map((value, i) => (candidates[i]!.isLive === isLive ? value : 0n))
  const added = (...parts: bigint[][]) => candidates.map((_, i) => sum(parts.map((part) => part[i]!)))

  const staying = candidates.map(({ held, due }) => least(held, due))
  const live = only(true, staying)
  // The silent keep the share that they had, or a proposer could wear rivals down by leaving out their votes.
  const sameShare = (sum(live) * sitting.silent) / sitting.live
  const bound = roomBeside(sum(live))
  const silent = fitted(only(false, staying), sameShare > bound ? sameShare : bound)
  const kept = added(live, silent)

  const room = mayGrow ? roomBeside(sum(kept)) : 0n
  const wanted = candidates.map(({ due }, i) => due - kept[i]!)
  const fairShares = fitted(wanted, room)
  const silentRoom = roomBeside(sum(live) + sum(only(true, fairShares))) - sum(silent)
  const toSilent = fitted(only(false, fairShares), silentRoom)
  const toLive = fitted(only(true, wanted), room - sum(toSilent))
  return scaledUp(added(kept, toSilent, toLive), candidates)
}

/** Only shares matter, so all weights rise alike until the first is what it is due. */
function scaledUp(weights: bigint[], candidates: Candidate[]): bigint[] {
  const first = weights
    .map((weight, i) => ({ weight, due: candidates[i]!.due }))
    .reduce((a, b) => (b.weight * a.due > a.weight * b.due ? b : a))
  return weights.map((weight) => (weight * first.due) / first.weight)
}

/** Power is in units of stake, unless rounding to those would shift the shares. */
export function membersByWeight(seats: (Candidate & { weight: bigint })[]): Member[] {
  const isFull = seats.every(({ weight, due }) => weight === due)
  const isLarge = sum(seats.map(({ weight }) => weight)) >> (2n * FRACTION_BITS) > 0n
  const shift = isFull || isLarge ? FRACTION_BITS : 0n
  return membersOf(seats.map((seat) => ({ ...seat, stake: seat.weight >> shift })))
}
