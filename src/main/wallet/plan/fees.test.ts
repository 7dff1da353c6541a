import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { MAX_FEE_MULTIPLE } from '../../../shared/api/payments.ts'
import { chooseRate, feeAt, neededMultiple, waitSeconds } from './fees.ts'

const marketAt = (hint, minimum = 1000n) => ({ minimum, needed: neededMultiple(minimum, hint), rules: 2 })
const ratesIn = (market) => ['low', 'normal', 'priority'].map((speed) => chooseRate(market, { speed }))

test('the estimate picks among the multiples', () => {
  const multiples = (hint) => ratesIn(marketAt(hint)).map(({ multiple }) => multiple)
  expect([1000n, 0n, 1001n, 4000n, 10n ** 19n].map(multiples)).toEqual([
    [1, 1, 2],
    [1, 1, 2],
    [1, 2, 4],
    [1, 4, 8],
    [1, 4, 8],
  ])
  expect([9000n, 10n ** 19n].map((hint) => marketAt(hint).needed)).toEqual([16, MAX_FEE_MULTIPLE])
})

test('no estimate gives a rate of its own, and a higher rate never waits longer', async () => {
  await fc.assert(
    fc.property(fc.bigInt(1n, 10n ** 6n), fc.bigInt(0n, 10n ** 7n), (minimum, hint) => {
      const rates = ratesIn(marketAt(hint, minimum))
      for (const rate of rates) {
        expect([3n, 6n, 12n, 24n].map((m) => m * minimum)).toContain(feeAt(rate, { size: 3000, inputs: 1 }))
      }
      const waits = rates.map(waitSeconds)
      expect(waits).toEqual(waits.toSorted((a, b) => b - a))
    }),
    { seed: 1 },
  )
})

test('a small transaction pays for its size, and for its weight only when it bids', () => {
  const small = { size: 150, inputs: 0, action: { kind: 'unstake' } }
  const feesIn = (market) => ratesIn(market).map((rate) => feeAt(rate, small))
  expect(feesIn(marketAt(1000n))).toEqual([150n, 150n, 300n])
  expect(feesIn(marketAt(1001n))).toEqual([150n, 4096n, 8192n])
  expect(feeAt(chooseRate(marketAt(1000n), { speed: 'low', feeMultiple: 64 }), small)).toBe(64n * 2048n)
})
