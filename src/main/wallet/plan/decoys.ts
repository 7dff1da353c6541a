import type { Random } from '../../crypto/random.ts'

/** A note pool as the wallet's own copy of the stream shows it. */
interface DecoyPool {
  /** Fillers included. */
  size: number
  /** The pool starts with this many notes that nobody can spend: at least a ring's worth. */
  fillers: number
  isUnlocked(index: number): boolean
}

/** Flattens the weights of the newest notes, so that the last few are not in every ring. */
const RECENT_NOTES = 16
/** Bounds the work on a pool in which nearly everything is locked. */
export const MAX_DRAWS = 2048

/**
 * The pool indexes of a ring around `real`, ascending, so that a member's place says nothing but its age.
 * Everyone knows that fillers are decoys, so they only make up for a lack of real notes.
 */
export function chooseRing(pool: DecoyPool, real: number, ringSize: number, random: Random): number[] {
  const members = new Set([real])
  const notes = pool.size - pool.fillers
  const consider = (index: number) => {
    if (!members.has(index) && pool.isUnlocked(index)) members.add(index)
  }
  if (notes <= ringSize) {
    for (let index = pool.fillers; index < pool.size; index++) consider(index)
  } else {
    for (let draw = 0; draw < MAX_DRAWS && members.size < ringSize; draw++) {
      consider(pool.size - 1 - drawAge(notes, random))
    }
  }
  for (let filler = 0; members.size < ringSize; filler++) members.add(filler)
  return [...members].sort((a, b) => a - b)
}

/**
 * An age in notes (0 is the newest) with density proportional to 1 / (age + R), by inverting its
 * distribution: age = R · ((n + R) / R)^u − R for u uniform in [0, 1). People spend recent notes most, and
 * each tenfold span of ages gets about the same share. Floats are harmless here: no one else has to
 * reproduce the draw, and with 48 bits of u every note of any real pool can come up.
 */
function drawAge(notes: number, random: Random): number {
  const u = random(6).reduce((sum, byte) => sum * 256 + byte, 0) / 2 ** 48
  const age = RECENT_NOTES * (1 + notes / RECENT_NOTES) ** u - RECENT_NOTES
  return Math.min(Math.floor(age), notes - 1)
}
