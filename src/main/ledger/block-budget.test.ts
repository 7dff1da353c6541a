import { expect, test } from 'vitest'
import { StakingChain } from '../../../test/support/staking-chain.ts'
import { BlockBudget } from './block-budget.ts'
import { MAX_BLOCK_READS } from './limits.ts'

test("a transaction may take the last of a block's reads, and no more", () => {
  const payment = new StakingChain().blank()
  const takingWith = (left) => () => {
    const budget = new BlockBudget()
    budget.spend(0, MAX_BLOCK_READS - left)
    budget.take(payment)
  }
  expect(takingWith(17)).not.toThrow()
  expect(takingWith(16)).toThrow(expect.objectContaining({ code: 'block_full' }))
})
