// Under rules 2 power follows stake by steps. Each election moves every validator's share from what it holds towards
// what it is due, so no one passes through a share that is neither. A chain stops for good once a third of its power
// has no node, so a step is bounded, and so is all that it leaves with validators that may have none.
import { membersOf } from '../../validator-sets.ts'

/** Shares are fractions of this. */
const WHOLE = 2n ** 48n
/** Clear of a third, since powers are rounded. */
const BOUND = (WHOLE * 30n) / 100n
/** The least total of powers at which rounding them shifts no share that matters. */
const FINE_TOTAL = 2n ** 32n

/**
 * `doubtful`: a newcomer, or one with a miss that stands. `unseen`: no block of the whole epoch showed its vote.
 * A proposer can bring either about, so they only ever put off a gain, and never pass it to another.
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

/** The shares of those that still sit. Those that are not present inherit from any that have gone only up to the bound. */
function heldShares(contenders: Contender[], sittingPower: bigint): bigint[] {
  const powers = contenders.map(({ power }) => power)
  const shares = scaled(powers, WHOLE)
  const [present, others] = split(powers, contenders, 'present')
  if (sum(present) === 0n) return shares
  const before = (sum(others) * WHOLE) / sittingPower
  const kept = capped(split(shares, contenders, 'present')[1], before > BOUND ? before : BOUND)
  return added(kept, scaled(present, WHOLE - sum(kept)))
}

/**
 * The next set, and whether a gain was put off for want of room beside those that are not present. `sittingPower` is
 * that of the whole set before, those that leave it at once included. Some contender must have power, and some a stake.
 */
export function stepTowardsStakes(contenders: Contender[], sittingPower: bigint) {
  const stakes = contenders.map(({ stake }) => stake)
  const [held, due] = [heldShares(contenders, sittingPower), scaled(stakes, WHOLE)]
  const wanted = excess(due, held)
  const [[toPresent], [toDoubtful]] = [
    split(wanted, contenders, 'present'),
    split(wanted, contenders, 'doubtful'),
  ]
  const room = BOUND - sum(split(held, contenders, 'present')[1])
  const gains = capped(added(toPresent, capped(toDoubtful, room)), BOUND)
  if (sum(gains) === sum(wanted)) {
    return { members: membersOf(contenders.filter(({ stake }) => stake > 0n)), isPutOff: false }
  }
  const shares = excess(added(held, gains), capped(excess(held, due), sum(gains)))
  const powers = scaled(shares, sum(stakes) > FINE_TOTAL ? sum(stakes) : FINE_TOTAL)
  const seated = contenders
    .map((contender, i) => ({ ...contender, stake: powers[i]! }))
    .filter((_, i) => shares[i]! > 0n)
  return { members: membersOf(seated), isPutOff: room < BOUND && sum(toDoubtful) > room }
}
