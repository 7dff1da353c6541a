import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { sumOf } from '../formats.ts'
import { selectCoins } from './selection.ts'

const coinsOf = (amounts) => amounts.map((amount) => ({ amount: BigInt(amount) }))

test('takes the smallest note that is enough, and whatever is forced', () => {
  const coins = coinsOf([1, 5, 9, 100])
  expect(selectCoins(coins, [], () => 6n)).toEqual(coinsOf([9]))
  expect(selectCoins(coins, [], () => 104n)).toEqual(coinsOf([100, 5]))
  expect(selectCoins(coins, coinsOf([2]), () => 6n)).toEqual(coinsOf([2, 5]))
})

test('covers the amount and its growing fee with as few notes as any choice could', async () => {
  const amounts = fc.array(fc.integer({ min: 1, max: 60 }), { maxLength: 12 })
  await fc.assert(
    fc.property(amounts, fc.bigInt(0n, 300n), fc.bigInt(0n, 5n), (values, amount, perInput) => {
      const coins = coinsOf(values.sort((a, b) => a - b))
      const need = (inputs) => amount + BigInt(inputs) * perInput
      const fewest = coins.findIndex((_, i) => sumOf(coins.slice(-i - 1)) >= need(i + 1)) + 1
      const picked = selectCoins(coins, [], need)
      expect(new Set(picked).size).toBe(fewest)
      if (picked) expect(sumOf(picked)).toBeGreaterThanOrEqual(need(picked.length))
    }),
    { seed: 1, numRuns: 500 },
  )
})
