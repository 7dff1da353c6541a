import { expect, test } from 'vitest'
import { COIN } from '../../../test/support/chain.ts'
import { StakingChain } from '../../../test/support/staking-chain.ts'
import { BlockBudget } from './block-budget.ts'
import { MAX_BLOCK_READS } from './limits.ts'

test("a transaction may take the last of a block's reads, and no more", () => {
  const payment = new StakingChain().blank()
  const takingWith = (left) => () => {
    const budget = new BlockBudget(2)
    budget.spend(0, MAX_BLOCK_READS - left)
    budget.take(payment)
  }
  expect(takingWith(17)).not.toThrow()
  expect(takingWith(16)).toThrow(expect.objectContaining({ code: 'block_full' }))
})

test.each([
  [1, 49],
  [2, 177],
])('a block of rules %i counts %i reads for a registration', (rules, reads) => {
  const chain = new StakingChain({ rules })
  const registration = chain.blank(chain.registration(1000n * COIN))
  const takingWith = (left) => () => {
    const budget = new BlockBudget(rules)
    budget.spend(0, MAX_BLOCK_READS - left)
    budget.take(registration)
  }
  expect(takingWith(reads)).not.toThrow()
  expect(takingWith(reads - 1)).toThrow(expect.objectContaining({ code: 'block_full' }))
})
