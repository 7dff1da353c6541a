import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { feeChoices } from './fees.ts'

const multiples = (hint) => Object.values(feeChoices(1000n, hint)).map(({ multiple }) => multiple)

test('the estimate picks among the multiples', () => {
  expect([undefined, 0n, 1001n, 4000n, 1_000_000n].map(multiples)).toEqual([
    [1, 1, 2],
    [1, 1, 2],
    [1, 2, 4],
    [1, 4, 8],
    [1, 4, 8],
  ])
})

test('no estimate gives a rate of its own, and a higher rate never waits longer', () => {
  fc.assert(
    fc.property(fc.bigInt(1n, 10n ** 6n), fc.bigInt(0n, 10n ** 7n), (minimum, hint) => {
      const { low, normal, priority } = feeChoices(minimum, hint)
      for (const { rate } of [low, normal, priority])
        expect([1n, 2n, 4n, 8n].map((m) => m * minimum)).toContain(rate)
      expect(low.waitSeconds >= normal.waitSeconds && normal.waitSeconds >= priority.waitSeconds).toBe(true)
    }),
    { seed: 1 },
  )
})
