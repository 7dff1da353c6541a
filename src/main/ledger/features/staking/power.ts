// Under rules 2 power follows stake by steps. Each election moves every validator's share from what it holds towards
// what it is due, so no one passes through a share that is neither. A chain stops for good once a third of its power
// has no node, so a step is bounded, and so is all that it leaves with validators that may have none.
import type { Member } from '../../records.ts'
import { membersOf } from '../../validator-sets.ts'

/** Shares are fractions of this. */
const WHOLE = 2n ** 48n
/** Clear of a third, since powers are rounded. */
const BOUND = (WHOLE * 30n) / 100n
/** The least total of powers at which rounding them shifts no share that matters. */
const FINE_TOTAL = 2n ** 32n

/**
 * `doubtful`: a newcomer, or one with a miss that stands. One proposer can bring that about, so it only puts off a gain.
 * `unseen`: no block of the whole epoch showed its vote, which no minority can bring about.
 */
export type Attendance = 'present' | 'doubtful' | 'unseen'

export interface Contender {
  id: Uint8Array
  consensusKey: Uint8Array
  /** In the sitting set; zero for a newcomer. */
  power: bigint
  /** Zero unless it is elected. */
  stake: bigint
  attendance: Attendance
}

const least = (a: bigint, b: bigint) => (a < b ? a : b)
const sum = (values: bigint[]) => values.reduce((total, value) => total + value, 0n)
const added = (a: bigint[], b: bigint[]) => a.map((value, i) => value + b[i]!)
const excess = (a: bigint[], b: bigint[]) => a.map((value, i) => value - least(value, b[i]!))

/** The values, scaled alike so that they add up to `total`. Zeros stay zeros. */
function scaled(values: bigint[], total: bigint): bigint[] {
  const before = sum(values)
  return values.map((value) => (value === 0n || total <= 0n ? 0n : (value * total) / before))
}

const capped = (values: bigint[], most: bigint) => (sum(values) <= most ? values : scaled(values, most))

/** The values of those with this attendance, and the values of the others, each with zeros in between. */
const split = (values: bigint[], contenders: Contender[], attendance: Attendance) =>
  [true, false].map((isWanted) =>
    values.map((value, i) => ((contenders[i]!.attendance === attendance) === isWanted ? value : 0n)),
  ) as [bigint[], bigint[]]

/** The shares of those that still sit. The unseen inherit from those that have gone only up to the bound. */
function heldShares(contenders: Contender[], sittingPower: bigint): bigint[] {
  const powers = contenders.map(({ power }) => power)
  const before = (sum(split(powers, contenders, 'unseen')[0]) * WHOLE) / sittingPower
  const [unseen, others] = split(scaled(powers, WHOLE), contenders, 'unseen')
  const kept = capped(unseen, before > BOUND ? before : BOUND)
  return added(kept, scaled(others, WHOLE - sum(kept)))
}

/** By stake, but that the unseen gain nothing. If only they are elected, the rest stays where it is. */
function dueShares(contenders: Contender[], held: bigint[]): bigint[] {
  const stakes = contenders.map(({ stake }) => stake)
  const kept = split(scaled(stakes, WHOLE), contenders, 'unseen')[0].map((share, i) => least(share, held[i]!))
  const [, others] = split(stakes, contenders, 'unseen')
  const heirs = sum(others) > 0n ? others : split(held, contenders, 'unseen')[1]
  return added(kept, scaled(heirs, WHOLE - sum(kept)))
}

/**
 * The next set. `sittingPower` is that of the whole set before, those that leave it at once included. At least one
 * contender must have a stake, and at least one that sits must not be unseen.
 */
export function stepTowardsStakes(contenders: Contender[], sittingPower: bigint): Member[] {
  const held = heldShares(contenders, sittingPower)
  const due = dueShares(contenders, held)
  const wanted = excess(due, held)
  const [toPresent, toOthers] = split(wanted, contenders, 'present')
  const room = BOUND - sum(split(held, contenders, 'present')[1])
  const gains = capped(added(toPresent, capped(toOthers, room)), BOUND)
  const hasArrived = sum(gains) === sum(wanted)
  if (hasArrived && contenders.every(({ attendance }) => attendance !== 'unseen')) {
    return membersOf(contenders.filter(({ stake }) => stake > 0n))
  }
  const shares = hasArrived ? due : excess(added(held, gains), capped(excess(held, due), sum(gains)))
  const staked = sum(contenders.map(({ stake }) => stake))
  const powers = scaled(shares, staked > FINE_TOTAL ? staked : FINE_TOTAL)
  return membersOf(
    contenders.map((contender, i) => ({ ...contender, stake: powers[i]! })).filter((_, i) => shares[i]! > 0n),
  )
}
