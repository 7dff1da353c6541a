import { expect, test } from 'vitest'
import { COIN, testGenesis } from '../../../test/support/chain.ts'
import { StakingChain } from '../../../test/support/staking-chain.ts'
import { admitTransaction, selectTransactions } from './admission.ts'
import { weightOf } from './fees.ts'
import { MAX_BLOCK_TRANSACTIONS } from './limits.ts'
import { estimateFee } from './transaction/size.ts'

test('small actions that fill a block at nine times the minimum rank below a payment at the minimum', () => {
  const chain = new StakingChain()
  const openings = Array.from({ length: MAX_BLOCK_TRANSACTIONS }, () =>
    chain.opening({ kind: 'stake', validator: chain.founders[0].id, amount: 100_000n }),
  )
  for (const half of [openings.slice(0, 256), openings.slice(256)])
    chain.run(half.map((action) => chain.blank(action)))
  const spam = openings.map(({ position }) => {
    const action = { kind: 'unstake', position, sequence: 1, amount: 1n }
    return chain.blank(action, { fee: estimateFee({ action }, 9000n) })
  })
  const payment = chain.blank()
  const [snapshot, at] = [chain.state.snapshot(), { height: chain.height + 1, time: chain.time + 1000 }]
  expect(selectTransactions(snapshot, [...spam, payment], at)).not.toContain(payment)

  const ranked = [...spam, payment]
    .map((bytes) => ({ bytes, rate: admitTransaction(snapshot, bytes, at).feeRate }))
    .sort((a, b) => Number(b.rate - a.rate))
  expect(ranked[0]).toEqual({ bytes: payment, rate: 1000n })
})

test("a transaction weighs its largest share of a block's bytes, count and reads", () => {
  expect([weightOf(3520, 17), weightOf(150, 1), weightOf(3700, 177)]).toEqual([3520, 2048, 11_328])
})

test.each([1000n, 1_000_000n, 10n ** 11n])(
  "a payment's default fee is in step with a supply of %s coins",
  (coins) => {
    const supply = coins * COIN
    const { minimumFeeRate } = testGenesis({ supply, parameters: { minimumFeeRate: undefined } }).charter
      .parameters
    const fee = estimateFee({ native: { inputs: 1, outputs: 2 } }, minimumFeeRate)
    expect((fee * 10n ** 10n) / supply).toBe(352n)
  },
)

test.each([
  [1, 'fee_too_high'],
  [2, 'accepted'],
])('a stake that bids four times the minimum under rules %i is %s', (rules, outcome) => {
  const chain = new StakingChain({ rules })
  const bid = (fee) => chain.act(chain.founders[0].operator, { kind: 'unstake', amount: 1n }, { fee })
  expect([bid(4n * 2048n + 1n), bid(4n * 2048n)]).toEqual(['fee_too_high', outcome])
})

test('a candidate that fails half way leaves nothing behind for the next', () => {
  const chain = new StakingChain()
  const [{ operator: position }] = chain.founders
  const spending = (fields) => {
    chain.random = (length) => new Uint8Array(length).fill(7)
    return chain.blank({ position, sequence: 1, ...fields }, { fromNotes: true })
  }
  // Both spend one note, which the first has marked by the time that its action is refused.
  const [failing, sound] = [
    spending({ kind: 'vote', proposal: 1 }),
    spending({ kind: 'unstake', amount: 1n }),
  ]
  const at = { height: chain.height + 1, time: chain.time + 1000 }
  expect(selectTransactions(chain.state.snapshot(), [failing, sound, sound], at)).toEqual([sound])
})
