import { expect, test } from 'vitest'
import { deposit, levy, sharesFor } from './shares.ts'

test('every division rounds against the staker who acts', () => {
  const pool = { stake: 3n, shares: 10n, commissionShares: 0n }
  expect([1n, 2n, 3n].map((amount) => sharesFor(pool, amount))).toEqual([4n, 7n, 10n])
  expect([1n, 2n, 3n].map((amount) => deposit({ ...pool }, amount))).toEqual([3n, 6n, 10n])
  expect([0n, 1n, 20n, 21n].map((amount) => levy(amount, 500))).toEqual([0n, 1n, 1n, 2n])
})
