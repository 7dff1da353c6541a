import { describe, expect, test } from 'vitest'
import { COIN } from '../../../../../test/support/chain.ts'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { YEAR } from '../../parameters.ts'

const DAY = 86_400_000

function stakeAfter(chain, after, amount) {
  const action = chain.opening({ kind: 'stake', validator: chain.founders[0].id, amount })
  expect(chain.attempt(action, { block: { after } })).toBe('accepted')
  return action.position
}

test.each([1, 2])('a year earns the issuance rate and the fees, less commission (rules %i)', (rules) => {
  const chain = new StakingChain({ rules, parameters: { epochPeriod: YEAR } })
  const [founder] = chain.founders
  const position = stakeAfter(chain, 0, 10_000n * COIN)
  chain.run([chain.blank()], { after: 0 })
  const [own, { rewards: fees }] = [chain.stakeOf(founder.operator), chain.read('supply')]
  chain.endEpoch()
  const stake = 10_000n * COIN + own
  const pot = stake / 20n + fees
  const delegators = 10_000n * COIN + (pot * 95n * 10_000n * COIN) / (100n * stake)
  expect(chain.read('supply')).toMatchObject({ issued: stake / 20n, rewards: 0n })
  expect(delegators - chain.stakeOf(position)).toBeOneOf([0n, 1n])
  expect(stake + pot - delegators - chain.stakeOf(founder.operator)).toBeOneOf([0n, -1n, 1n])
})

test('issuance loses no fraction to short epochs', () => {
  const chain = new StakingChain({ supply: 100_000n, parameters: { epochPeriod: DAY, issuanceRate: 1000 } })
  for (let day = 0; day < 11; day++) chain.endEpoch()
  expect(chain.read('supply').issued).toBe(3n)
})

describe('a stake made in the last block of an epoch, after a month without blocks', () => {
  function latecomer(rules) {
    const chain = new StakingChain({ rules })
    chain.run([chain.blank(undefined, { fee: 50n * COIN })])
    const position = stakeAfter(chain, 30 * DAY, 900_000n * COIN)
    expect(chain.read('epoch').number).toBe(1)
    return { chain, earned: chain.stakeOf(position) - 900_000n * COIN }
  }

  test('earns the whole month under rules 1', () => {
    expect(latecomer(1).earned).toBeGreaterThan(3000n * COIN)
  })

  test("earns nothing under rules 2, and the month's issuance and fees go to those who were there", () => {
    const { chain, earned } = latecomer(2)
    expect(earned).toBe(0n)
    expect(chain.read('supply').issued / COIN).toBe(41n)
    expect(chain.stakeOf(chain.founders[0].operator) / COIN).toBe(10_000n + 41n + 50n)
  })
})

test('under rules 2 a stake earns from its own block on, and rewards are paid once in a block', () => {
  const chain = new StakingChain({ parameters: { epochPeriod: YEAR } })
  const stakes = [1, 2].map(() =>
    chain.opening({ kind: 'stake', validator: chain.founders[0].id, amount: 100_000n * COIN }),
  )
  chain.run(
    stakes.map((action) => chain.blank(action)),
    { after: (3 * YEAR) / 4 },
  )
  chain.endEpoch()
  // A quarter of 5%, less a commission of 5%.
  expect(stakes.map(({ position }) => chain.stakeOf(position) / COIN)).toEqual([101_187n, 101_187n])
  expect(chain.entries().filter(({ body }) => body.kind === 'payout')).toHaveLength(1)
})

test('a stake on a validator that waits brings no payout, and earns nothing of the epoch that elects it', () => {
  const chain = new StakingChain({ engine: 'cometbft' })
  const { id } = chain.register(1000n * COIN)
  const action = chain.opening({ kind: 'stake', validator: id, amount: 900_000n * COIN })
  expect(chain.attempt(action, { block: { after: 30 * DAY } })).toBe('accepted')
  expect(chain.members).toHaveLength(2)
  expect(chain.stakeOf(action.position)).toBe(action.amount)
  expect(chain.entries().filter(({ body }) => body.kind === 'payout')).toEqual([])
})

test('the first payout under rules 2 pays nothing again that rules 1 paid', () => {
  const chain = new StakingChain({ rules: 1 })
  chain.act(chain.founders[0].operator, { kind: 'propose', changes: { rulesVersion: 2 } })
  chain.run([], { after: YEAR })
  const { staked } = chain.read('supply')
  stakeAfter(chain, DAY, 900_000n * COIN)
  const payout = chain.entries().find(({ body }) => body.kind === 'payout')
  expect(payout.body.issued - staked / 20n / 365n).toBeOneOf([0n, 1n])
})
