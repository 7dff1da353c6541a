import { expect, test } from 'vitest'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { chooseRing, MAX_DRAWS } from './decoys.ts'

const poolOf = (notes, isUnlocked = () => true) => ({ size: 16 + notes, fillers: 16, isUnlocked })
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i)

test('a ring is 16 different notes in pool order, the real one among them', () => {
  const random = seededRandom('shape')
  for (const notes of [1, 2, 15, 16, 17, 18, 40, 1_000_000]) {
    const ring = chooseRing(poolOf(notes), 16, 16, random)
    expect(new Set(ring).size).toBe(16)
    expect(ring).toEqual(ring.toSorted((a, b) => a - b))
    expect(ring).toContain(16)
    expect(ring.at(-1)).toBeLessThan(16 + notes)
    expect(ring.filter((index) => index < 16)).toHaveLength(Math.max(0, 16 - notes))
  }
})

test('the youngest and the oldest notes both occur, and young ones more often', () => {
  const random = seededRandom('ends')
  const drawn = range(0, 600).flatMap(() => chooseRing(poolOf(500), 200, 16, random))
  expect(drawn).toContain(16)
  expect(drawn).toContain(515)
  const newest = drawn.filter((index) => index >= 466).length
  const oldest = drawn.filter((index) => index < 66).length
  expect(newest).toBeGreaterThan(8 * oldest)
})

test('a real note that is spent at a typical age sits at every place of the ring alike', () => {
  const random = seededRandom('places')
  const pool = poolOf(100_000)
  const rounds = 3200
  const counts = Array(16).fill(0)
  for (let round = 0; round < rounds; round++) {
    const real = chooseRing(pool, -1, 2, random)[1]
    counts[chooseRing(pool, real, 16, random).indexOf(real)]++
  }
  const chiSquare = counts.reduce((sum, count) => sum + (count - rounds / 16) ** 2 / (rounds / 16), 0)
  expect(chiSquare).toBeLessThan(37.7) // 15 degrees of freedom, p = 0.001
})

test('locked notes are never members', () => {
  const random = seededRandom('locks')
  for (const notes of [10, 300]) {
    const pool = poolOf(notes, (index) => index % 2 === 0)
    const decoys = chooseRing(pool, 16, 16, random).filter((index) => index >= 16)
    expect(decoys.filter((index) => index % 2 === 1)).toEqual([])
  }
})

test('the work does not grow with the pool, even if all of it is locked', () => {
  let reads = 0
  const watched = (unlocked) => poolOf(2 ** 32, () => (reads++, unlocked))
  chooseRing(watched(true), 99, 16, seededRandom('cost'))
  expect(reads).toBe(15)
  expect(chooseRing(watched(false), 99, 16, seededRandom('cost'))).toEqual([...range(0, 15), 99])
  expect(reads).toBeLessThanOrEqual(15 + MAX_DRAWS)
})
