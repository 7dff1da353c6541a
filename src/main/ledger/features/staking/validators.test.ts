import { describe, expect, test } from 'vitest'
import { COIN, testGenesis } from '../../../../../test/support/chain.ts'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { hexOf } from '../../fields.ts'
import { readTransaction } from '../../transaction/encoding.ts'
import { readsOf } from '../../transaction/rules.ts'
import { MAX_REGISTERED_VALIDATORS } from './limits.ts'

const DAY = 86_400_000
const alone = testGenesis({ parameters: { issuanceRate: 0 } })
const parameters = { issuanceRate: 0, setSize: 3, downtimeWindow: 4 }
const three = testGenesis({ parameters, validators: ['founder', 'b', 'c'] })
const idsOf = (validators) => validators.map(({ id }) => hexOf(id)).sort()
const statusOf = (chain, { id }) => chain.read('validator', id).status

test('a registration is refused with its cause', () => {
  const chain = new StakingChain(alone)
  const attempt = (fields) => chain.attempt(chain.registration(1000n * COIN, fields))
  const { consensusKey } = chain.members[0]
  expect(attempt({ amount: 1000n * COIN - 1n })).toBe('below_own_minimum')
  expect(attempt({ minimumOwnStake: 1001n * COIN })).toBe('below_own_minimum')
  expect(attempt({ commission: 10_001 })).toBe('invalid_commission')
  expect(attempt({ name: '' })).toBe('invalid_name')
  expect(attempt({ consensusKey })).toBe('validator_exists')
})

describe('a full registry', () => {
  function full(rules) {
    const chain = new StakingChain({ rules })
    const smallest = chain.register(1000n * COIN)
    for (const count of [63, MAX_REGISTERED_VALIDATORS - 65]) {
      chain.run(Array.from({ length: count }, () => chain.blank(chain.registration(2000n * COIN))))
    }
    expect(chain.read('registry')).toHaveLength(MAX_REGISTERED_VALIDATORS)
    return { chain, smallest }
  }

  test('has no remedy under rules 1', () => {
    const { chain } = full(1)
    expect(chain.attempt(chain.registration(500_000n * COIN))).toBe('registry_full')
  })

  test("gives the smallest waiting validator's place to a larger stake, and its stakers can leave", () => {
    const { chain, smallest } = full(2)
    expect(chain.attempt(chain.registration(1000n * COIN))).toBe('registry_full')
    const newcomer = chain.register(1000n * COIN + 1n)
    expect([statusOf(chain, smallest), statusOf(chain, newcomer)]).toEqual(['retired', 'registered'])
    expect(chain.read('registry')).toHaveLength(MAX_REGISTERED_VALIDATORS)
    expect(chain.act(smallest.operator, { kind: 'unstake' })).toBe('accepted')
  })

  test("keeps a validator that sits or has been offered the signer's place, however small", () => {
    const { chain, smallest } = full(2)
    const [founder] = chain.founders
    expect(chain.act(founder.operator, { kind: 'offerSigner', to: smallest.id })).toBe('accepted')
    expect(chain.act(founder.operator, { kind: 'unstake' })).toBe('accepted')
    expect(chain.attempt(chain.registration(2000n * COIN))).toBe('registry_full')
    chain.register(2000n * COIN + 1n)
    expect([statusOf(chain, smallest), statusOf(chain, founder)]).toEqual(['registered', 'registered'])
  })

  test('is read within what a registration declares', () => {
    const { chain } = full(2)
    const bytes = chain.blank(chain.registration(5000n * COIN))
    const keys = new Set()
    const get = chain.state.get.bind(chain.state)
    chain.state.get = (key) => (keys.add(hexOf(key)), get(key))
    expect(chain.run([bytes]).outcomes[0]).toHaveProperty('id')
    expect(keys.size).toBeGreaterThan(MAX_REGISTERED_VALIDATORS)
    expect(keys.size).toBeLessThanOrEqual(readsOf(readTransaction(bytes).transaction, 2))
  })
})

test('an operator keeps the promised minimum, or leaves altogether', () => {
  const chain = new StakingChain(three)
  const [{ id, operator }] = chain.founders
  const edit = (minimumOwnStake) =>
    chain.act(operator, { kind: 'editValidator', name: 'Mill', commission: 0, minimumOwnStake })
  expect(edit(20_000n * COIN)).toBe('below_own_minimum')
  expect(edit(5000n * COIN)).toBe('accepted')
  expect(edit(4000n * COIN)).toBe('invalid_minimum')
  expect(chain.act(operator, { kind: 'unstake', amount: 6000n * COIN })).toBe('below_own_minimum')
  expect(chain.act(operator, { kind: 'unstake' })).toBe('accepted')
  expect(chain.read('validator', id)).toMatchObject({ name: 'Mill', commission: 0, status: 'retired' })
  expect(chain.attempt(chain.opening({ kind: 'stake', validator: id, amount: COIN }))).toBe('validator_gone')
})

describe('a commission', () => {
  function editing(genesis) {
    const chain = new StakingChain(genesis)
    const [{ id, operator }] = chain.founders
    const edit = (commission, after = 1000) => {
      const fields = { kind: 'editValidator', name: 'Mill', commission, minimumOwnStake: 0n }
      expect(chain.act(operator, fields, { fromNotes: true, block: { after } })).toBe('accepted')
      return chain.read('validator', id)
    }
    return { chain, id, edit }
  }

  test('rises only after the delay, and takes nothing that was earned before', () => {
    const { chain, id, edit } = editing(testGenesis())
    const position = chain.stake(id, 1000n * COIN)
    const earnedOver = (after) => {
      const before = chain.stakeOf(position)
      chain.endEpoch({ after })
      return chain.stakeOf(position) - before
    }
    expect(edit(10_000)).toMatchObject({
      commission: 500,
      commissionRise: { to: 10_000, effectiveAt: chain.time + 2 * DAY },
    })
    expect(earnedOver(DAY)).toBeGreaterThan(COIN / 10n)
    expect(chain.read('validator', id).commission).toBe(500)
    expect(earnedOver(DAY)).toBeGreaterThan(COIN / 10n)
    const raised = { commission: 10_000, commissionRise: undefined }
    expect(chain.entries().findLast(({ body }) => body.kind === 'validator').body.validator).toMatchObject(
      raised,
    )
    expect(earnedOver(DAY)).toBe(0n)
  })

  test('that was announced keeps its date if lowered, waits anew if raised, and is dropped by a cut', () => {
    const { chain, edit } = editing(alone)
    const { effectiveAt } = edit(2000).commissionRise
    expect(edit(1000).commissionRise).toEqual({ to: 1000, effectiveAt })
    expect(edit(1001, DAY).commissionRise).toEqual({ to: 1001, effectiveAt: chain.time + 2 * DAY })
    expect(edit(400)).toMatchObject({ commission: 400, commissionRise: undefined })
  })
})

test('the same evidence twice, after an unstake, slashes once, unbonding stake included', () => {
  const chain = new StakingChain(three)
  const [guilty, ...others] = chain.founders
  const position = chain.stake(guilty.id, 1000n * COIN)
  const unstake = (amount) => chain.act(position, { kind: 'unstake', amount }, { fromNotes: true })
  unstake(100n * COIN)
  chain.endEpoch()
  chain.run([], { after: 22 * DAY })
  unstake(200n * COIN)
  const before = chain.stakeOf(position)
  const evidence = { validator: guilty.id, height: 2 }
  const { validatorUpdates } = chain.run([], { evidence: [evidence, evidence] })
  unstake(50n * COIN)
  chain.run([], { evidence: [evidence, { validator: new Uint8Array(20), height: 2 }] })

  expect(validatorUpdates.filter(({ power }) => power === 0n)).toHaveLength(1)
  expect(idsOf(chain.members)).toEqual(idsOf(others))
  expect((before * 95n) / 100n - 50n * COIN - chain.stakeOf(position)).toBeOneOf([-1n, 0n, 1n])
  expect(chain.unbondings(position).map(({ amount }) => amount / COIN)).toEqual([100n, 190n, 50n])
  expect(chain.act(guilty.operator, { kind: 'unjailValidator' })).toBe('not_jailed')

  chain.endEpoch()
  const { burned } = chain.read('supply')
  const block = { after: 22 * DAY }
  expect(chain.act(position, { kind: 'withdraw', amount: 340n * COIN }, { block })).toBe('accepted')
  expect(chain.read('supply').burned).toBe(burned + 10n * COIN)
})
