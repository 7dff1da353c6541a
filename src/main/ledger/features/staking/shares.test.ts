import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { deposit, depositWhole, levy, sharesFor } from './shares.ts'

test('every division rounds against the staker who acts', () => {
  const pool = { stake: 3n, shares: 10n, commissionShares: 0n }
  expect([1n, 2n, 3n].map((amount) => sharesFor(pool, amount))).toEqual([4n, 7n, 10n])
  expect([1n, 2n, 3n].map((amount) => deposit({ ...pool }, amount))).toEqual([3n, 6n, 10n])
  expect([0n, 1n, 20n, 21n].map((amount) => levy(amount, 500))).toEqual([0n, 1n, 1n, 2n])
})

test('a whole deposit is worth exactly its amount, and lowers the price of no share', async () => {
  const positive = fc.oneof(fc.bigInt({ min: 1n, max: 50n }), fc.bigInt({ min: 1n, max: 2n ** 64n }))
  const property = fc.property(positive, positive, positive, (stake, more, amount) => {
    const before = { stake, shares: stake + more - 1n, commissionShares: 0n }
    const pool = { ...before }
    const { shares, topUp } = depositWhole(pool, amount)
    expect((shares * pool.stake) / pool.shares).toBe(amount)
    expect(pool.stake * before.shares).toBeGreaterThanOrEqual(before.stake * pool.shares)
    expect(pool).toMatchObject({ stake: stake + amount + topUp, shares: before.shares + shares })
  })
  await fc.assert(property, { seed: 1, numRuns: 2000 })
})
