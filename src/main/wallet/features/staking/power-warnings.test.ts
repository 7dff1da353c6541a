import { expect, it } from 'vitest'
import { COIN } from '../../../../../test/support/chain.ts'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { MAX_REGISTERED_VALIDATORS } from '../../../ledger/features/staking/limits.ts'
import { listValidators } from '../../../ledger/features/staking/validator-views.ts'
import { handOverWarnings, leavingWarnings, registrationWarnings } from './power-warnings.ts'

const coin = { id: 'native', name: 'Coin', ticker: 'COOP', decimals: 8 }
const stateOf = (chain) => ({
  reader: chain.state,
  parameters: chain.read('parameters'),
  validators: listValidators(chain.state).map(({ validator }) => validator),
})

it('names those who wait for a hand-over, and under rules 1 advises the upgrade', () => {
  const [old, upgraded] = [1, 2].map((rules) => {
    const chain = new StakingChain({ rules })
    expect(handOverWarnings(stateOf(chain))[0]).toContain('No validator waits')
    chain.register(6000n * COIN, { name: 'Mill' })
    chain.register(4000n * COIN, { name: 'Dairy' })
    return handOverWarnings(stateOf(chain)).join(' ')
  })
  expect(old).toMatch(
    /up to 50% of the power at the first election.*"Mill" \(30%\), "Dairy" \(20%\).*Upgrade to rules 2 first/,
  )
  expect(upgraded).toMatch(/up to (50|49.99)% of the power, gradually and only while they sign: "Mill"/)
  expect(upgraded).not.toContain('Upgrade')
})

it('counts no share for a stake that would get no seat', () => {
  const state = stateOf(new StakingChain({ parameters: { setSize: 1 } }))
  expect(registrationWarnings(state, 2000n * COIN, coin)).toEqual([
    expect.stringContaining('wait for a seat'),
  ])
  expect(registrationWarnings(state, 20_000n * COIN, coin)[0]).toContain('hold 100% of the power, gradually')
})

it.each([1, 2])('agrees with rules %i on who gets into a full registry', (rules) => {
  const chain = new StakingChain({ rules })
  chain.register(1000n * COIN, { name: 'Smallest' })
  for (let count = 2; count < MAX_REGISTERED_VALIDATORS; count++) chain.register(1001n * COIN)
  const warn = (coins) => registrationWarnings(stateOf(chain), coins * COIN, coin)
  expect(() => warn(1000n)).toThrow(rules === 1 ? 'Wait until one retires' : 'Stake more than 1,000 COOP')
  expect(chain.attempt(chain.registration(1000n * COIN))).toBe('registry_full')
  if (rules === 1) expect(() => warn(1001n)).toThrow('at most')
  else expect(warn(1001n)[1]).toContain('displaces "Smallest"')
  expect(chain.attempt(chain.registration(1001n * COIN))).toBe(rules === 1 ? 'registry_full' : 'accepted')
})

it('tells a validator that sits on CometBFT to keep its node running while it leaves', () => {
  const warningsIn = (options, pick) => {
    const chain = new StakingChain(options)
    return leavingWarnings(stateOf(chain), pick(chain).id)
  }
  const [two, first] = [{ validators: ['founder', 'b'] }, (chain) => chain.founders[0]]
  expect(warningsIn(two, first)[0]).toContain('a few epochs')
  expect(warningsIn({ ...two, rules: 1 }, first)[0]).toContain('after this epoch ends')
  expect(warningsIn(two, (chain) => chain.register(1000n * COIN))).toEqual([])
  expect(warningsIn({}, first)).toEqual([])
})

it('says under rules 2 what the first step gives to a validator that has signed nothing', () => {
  const chain = new StakingChain()
  const firstStep = 'up to 30% together, whether their nodes run or not'
  expect(registrationWarnings(stateOf(chain), 20_000n * COIN, coin)[0]).toContain(firstStep)
  chain.register(20_000n * COIN)
  expect(handOverWarnings(stateOf(chain))[0]).toContain(firstStep)
})
