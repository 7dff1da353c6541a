import { expect, test } from 'vitest'
import { downtimeOf } from './downtime.ts'

const timeline = (times) => ({ height: times.length - 1, timeAt: (height) => times[height] })

test('adds up the long gaps, and the part of one that began before the period', () => {
  const times = timeline([0, 1, 100, 101, 111, 112, 130, 131])
  expect(downtimeOf(times, { since: 0, gap: 10 })).toBe(99 + 18)
  expect(downtimeOf(times, { since: 60, gap: 10 })).toBe(40 + 18)
  expect(downtimeOf(times, { since: 130, gap: 10 })).toBe(0)
  expect(downtimeOf(timeline([0]), { since: 0, gap: 10 })).toBe(0)
})

test("reads a few hundred of a year's blocks", () => {
  let reads = 0
  const timeAt = (height) => (reads++, height < 520_000 ? height : height + 500)
  expect(downtimeOf({ height: 525_600, timeAt }, { since: 526_100 - 10_080, gap: 60 })).toBe(501)
  expect(reads).toBeLessThan(400)
})
