import { expect, test } from 'vitest'
import { thin } from './series.ts'

test('a long series keeps its ends in at most 200 points', () => {
  const points = Array.from({ length: 5000 }, (_, i) => ({ time: i * i, value: BigInt(i) }))
  const kept = thin(points)
  expect(kept.length).toBeGreaterThan(150)
  expect(kept.length).toBeLessThanOrEqual(200)
  expect([kept[0], kept.at(-1)]).toEqual([points[0], points.at(-1)])
})
