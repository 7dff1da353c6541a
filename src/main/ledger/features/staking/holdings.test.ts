import { describe, expect, test } from 'vitest'
import { COIN, consensusSecretOf, TestChain } from '../../../../../test/support/chain.ts'
import { forge } from '../../../../../test/support/forgery.ts'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { MAX_AMOUNT } from '../../../../shared/amount.ts'
import { positionKey } from '../../../crypto/keys.ts'
import { hexOf } from '../../fields.ts'
import { MAX_TOTAL_POWER } from '../../limits.ts'
import { YEAR } from '../../parameters.ts'
import { read, totalSupply } from '../../records.ts'
import { estimateFee } from '../../transaction/size.ts'
import { MAX_STAKE_FEES, MAX_UNBONDINGS } from './limits.ts'
import { provePossession } from './possession.ts'
import { stakingSlots } from './records.ts'
import { stakeOf } from './shares.ts'

const DAY = 86_400_000

function staked(parameters = {}) {
  const chain = new StakingChain({ parameters })
  const [founder] = chain.founders
  return { chain, founder, position: chain.stake(founder.id, 10_000n * COIN) }
}

describe('with real proofs', () => {
  const chain = new TestChain({ parameters: { epochPeriod: 1000, unbondingPeriod: 3000 } })
  const [alice, mallory] = [chain.wallet('alice'), chain.wallet('mallory')]
  const [validator] = read(chain.state, stakingSlots.registry)

  test('whoever stakes the maximum can leave with no new funds, and no one else can act for them', () => {
    chain.confirm(chain.founder.pay(alice, 10n * COIN))
    const action = { kind: 'stake', ...alice.newPosition(), validator, amount: 0n }
    const fee = estimateFee({ native: { inputs: 1, outputs: 2 }, action }, 1000n)
    const { position } = chain.confirm(alice.stake(validator, 10n * COIN - fee))
    expect(alice.balance()).toBe(0n)

    const { salt } = read(chain.state, stakingSlots.position(position))
    const theft = { expiresAt: 2 ** 47, fee: 1000n, action: { kind: 'unstake', position, sequence: 1 } }
    const { x } = positionKey(alice.viewKey, salt)
    expect(() => mallory.act(position, { kind: 'unstake' })).toThrow(
      expect.objectContaining({ code: 'not_owner' }),
    )
    expect(chain.verdictOn(forge(chain, mallory, theft, undefined, x))).toBe('unauthorised_action')

    const unstaking = chain.confirm(alice.act(position, { kind: 'unstake' }))
    expect(chain.verdictOn(unstaking)).toBe('wrong_sequence')
    for (let block = 0; block < 7; block++) chain.run()
    const [{ amount }] = read(chain.state, stakingSlots.position(position)).unbondings
    const withdrawal = chain.confirm(alice.act(position, { kind: 'withdraw', amount }))
    expect(alice.balance()).toBe(amount - withdrawal.transaction.fee)
    expect(chain.verdictOn(withdrawal)).toBe('position_closed')
  })

  test('a registration must be signed by its consensus key, for its own position', () => {
    const registering = (possessor) => {
      const opening = chain.founder.newPosition()
      const proof = provePossession(consensusSecretOf('new'), chain.chainId, possessor ?? opening.position)
      const profile = { name: 'New', commission: 0, minimumOwnStake: 0n, amount: 1000n * COIN }
      const action = { kind: 'registerValidator', ...opening, ...proof, ...profile }
      return chain.founder.prove(chain.founder.draft({ action }))
    }
    expect(chain.verdictOn(registering(mallory.newPosition().position))).toBe('invalid_possession')
    expect(chain.verdictOn(registering())).toBe('accepted')
  })

  test('a consensus key for which anyone can sign is not registered', () => {
    const identity = new Uint8Array(32).with(0, 1)
    const keys = { consensusKey: identity, possession: new Uint8Array(64).with(0, 1) }
    const profile = { name: 'New', commission: 0, minimumOwnStake: 0n, amount: 1000n * COIN }
    const action = { kind: 'registerValidator', ...chain.founder.newPosition(), ...keys, ...profile }
    expect(chain.verdictOn(chain.founder.prove(chain.founder.draft({ action })))).toBe('invalid_possession')
  })
})

test('a stake begins as exactly what was staked, and leaving at once never gains a unit', () => {
  const { chain, founder } = staked()
  chain.endEpoch()
  for (const amount of [2n, 3n, 999_999n, 2n ** 40n + 1n]) {
    const position = chain.stake(founder.id, amount)
    expect(chain.stakeOf(position)).toBe(amount)
    expect(chain.act(position, { kind: 'unstake' }, { fromNotes: true })).toBe('accepted')
    expect(amount - chain.unbondings(position)[0].amount).toBeOneOf([0n, 1n])
  }
})

test('under rules 1 a stake loses a unit to rounding', () => {
  const chain = new StakingChain({ rules: 1 })
  chain.endEpoch()
  expect(chain.stakeOf(chain.stake(chain.founders[0].id, 999_999n))).toBe(999_998n)
})

test('stakes that pay the least fee there is take nothing from the operator, or from an empty pot', () => {
  const { chain, founder } = staked({ issuanceRate: 0, minimumFeeRate: 1n })
  for (const amount of [2n, 3n, 999_999n, 7n]) {
    const before = chain.stakeOf(founder.operator)
    expect(chain.stakeOf(chain.stake(founder.id, amount))).toBe(amount)
    expect(chain.stakeOf(founder.operator)).toBeGreaterThanOrEqual(before)
    expect(chain.read('supply')).toMatchObject({
      rewards: 0n,
      staked: chain.read('validator', founder.id).pool.stake,
    })
  }
})

test('unbonding starts when the lower power takes effect, not when it is asked for', () => {
  const { chain, position } = staked()
  chain.act(position, { kind: 'unstake' })
  const { amount } = chain.unbondings(position)[0]
  chain.run([], { after: 30 * DAY })
  chain.run()
  expect(chain.unbondings(position)[0].availableAt).toBeUndefined()
  chain.run()
  expect(chain.height).toBe(chain.read('validatorSets').latest.from)
  expect(chain.unbondings(position)[0].availableAt).toBe(chain.time + 21 * DAY)
  const withdrawAfter = (after) => chain.act(position, { kind: 'withdraw', amount }, { block: { after } })
  expect(withdrawAfter(21 * DAY - 1)).toBe('nothing_matured')
  expect(withdrawAfter(1)).toBe('accepted')
})

test('a matured unbonding is withdrawn while a later one waits', () => {
  const { chain, position } = staked()
  for (const amount of [100n * COIN, 200n * COIN]) {
    chain.act(position, { kind: 'unstake', amount })
    chain.endEpoch()
    chain.run([], { after: 11 * DAY })
  }
  expect(chain.act(position, { kind: 'withdraw', amount: 300n * COIN })).toBe('wrong_withdrawal')
  expect(chain.act(position, { kind: 'withdraw', amount: MAX_AMOUNT })).toBe('exceeds_supply')
  expect(chain.act(position, { kind: 'withdraw', amount: 100n * COIN })).toBe('accepted')
  expect(chain.unbondings(position)).toMatchObject([{ amount: 200n * COIN }])
  expect(chain.read('supply').unbonding).toBe(200n * COIN)
})

test('actions that are oversized, out of order or misdirected are refused with their cause', () => {
  const { chain, founder, position } = staked({ issuanceRate: 0 })
  const other = chain.register(1000n * COIN)
  const opening = (fields) => chain.opening({ kind: 'stake', validator: founder.id, amount: 1n, ...fields })
  expect(chain.act(position, { kind: 'unstake', amount: 10_000n * COIN })).toBe('exceeds_stake')
  expect(chain.act(position, { kind: 'unstake', amount: 0n })).toBe('nothing_to_unstake')
  expect(chain.act(position, { kind: 'unstake', sequence: 2 })).toBe('wrong_sequence')
  expect(chain.act(position, { kind: 'stake', amount: 1n, validator: other.id })).toBe('position_exists')
  const { salt, sequence } = chain.read('position', position)
  expect(chain.attempt(chain.registration(1000n * COIN, { position, salt, sequence }))).toBe(
    'position_exists',
  )
  expect(chain.act(position, { kind: 'retireValidator' })).toBe('not_operator')
  expect(chain.attempt(opening({ position }))).toBe('wrong_sequence')
  expect(chain.attempt(opening({ amount: 0n }))).toBe('invalid_amount')
  expect(chain.attempt(opening({ amount: MAX_AMOUNT }))).toBe('exceeds_supply')
  expect(chain.attempt(opening({ validator: new Uint8Array(20) }))).toBe('unknown_validator')
  expect(chain.attempt(opening({ kind: 'unstake' }))).toBe('unknown_position')
  expect(chain.attempt(opening(), { fromNotes: false })).toBe('invalid_shape')
  expect(chain.act(position, { kind: 'stake', amount: COIN })).toBe('accepted')
  expect(chain.stakeOf(position) / COIN).toBe(10_001n)
})

test('fees cannot drain a stake, yet it can always leave', () => {
  const { chain, position } = staked()
  const part = { kind: 'unstake', amount: 1n }
  expect(chain.act(position, part, { fee: COIN })).toBe('fee_too_high')
  for (let fee = 0; fee < MAX_STAKE_FEES; fee++) expect(chain.act(position, part)).toBe('accepted')
  expect(chain.act(position, part)).toBe('too_many_stake_fees')
  expect(chain.act(position, part, { fromNotes: true })).toBe('accepted')
  expect(chain.act(position, { kind: 'unstake' })).toBe('accepted')
})

test('a position holds a limited number of unbondings', () => {
  const { chain, position } = staked()
  for (let epoch = 0; epoch <= MAX_UNBONDINGS; epoch++) {
    const outcome = chain.act(position, { kind: 'unstake', amount: 1n })
    expect(outcome).toBe(epoch < MAX_UNBONDINGS ? 'accepted' : 'too_many_unbondings')
    chain.endEpoch()
  }
})

test('at the largest supply, issuance stops at 2^64 − 1 and power stays within its limit', () => {
  const chain = new StakingChain({ supply: (MAX_AMOUNT / 100n) * 98n, parameters: { epochPeriod: YEAR } })
  chain.stake(chain.founders[0].id, MAX_AMOUNT / 2n)
  chain.endEpoch()
  chain.endEpoch()
  expect(totalSupply(chain.read('supply'))).toBe(MAX_AMOUNT)
  expect(chain.members[0].power).toBeLessThanOrEqual(MAX_TOTAL_POWER)
})

/** The latest positions and pools, as a reader of the stream keeps them. */
function fromStream(chain) {
  const [positions, validators] = [new Map(), new Map()]
  for (const { body } of chain.entries()) {
    if (body.kind === 'validator') validators.set(hexOf(body.validator.id), body.validator)
    if (body.kind === 'position') positions.set(hexOf(body.position.key), body.position)
    const pools =
      body.kind === 'position' ? [{ validator: body.position.validator, pool: body.pool }] : body.pools
    for (const { validator, pool } of pools ?? []) validators.get(hexOf(validator)).pool = pool
  }
  return (key) => {
    const position = positions.get(hexOf(key))
    return stakeOf(position, validators.get(hexOf(position.validator)))
  }
}

test.each([
  ['a', 1],
  ['b', 2],
  ['c', 2],
])('random stakes, slashes and withdrawals conserve the supply (seed %s, rules %i)', (seed, rules) => {
  const parameters = {
    epochPeriod: DAY,
    unbondingPeriod: 3 * DAY,
    issuanceRate: 2000,
    slashRate: 1234,
    setSize: 3,
  }
  const chain = new StakingChain({ seed, rules, parameters, validators: ['founder', 'b', 'c'] })
  const validators = chain.founders
  const positions = validators.map(({ operator }) => operator)
  const draw = (bound) => chain.random(4).reduce((sum, byte) => sum * 256 + byte) % bound
  const pick = (items) => items[draw(items.length)]
  const total = (items, amountOf) => items.reduce((sum, item) => sum + amountOf(item), 0n)
  const accepted = new Set()
  const note = (kind, outcome) => outcome === 'accepted' && accepted.add(kind)
  const moves = {
    stake() {
      const action = chain.opening({
        kind: 'stake',
        validator: pick(validators).id,
        amount: BigInt(draw(2 ** 32)),
      })
      if (note('stake', chain.attempt(action))) positions.push(action.position)
    },
    unstake(position = pick(positions)) {
      const amount = draw(3) ? chain.stakeOf(position) / BigInt(2 + draw(9)) : undefined
      note('unstake', chain.act(position, { kind: 'unstake', amount }))
    },
    withdraw(position = positions.find((key) => chain.matured(key) > COIN) ?? pick(positions)) {
      note('withdraw', chain.act(position, { kind: 'withdraw', amount: chain.matured(position) }))
    },
    wait: () => chain.run([], { after: draw(2 * DAY) + 1 }),
  }

  for (let step = 1; step <= 200; step++) {
    pick(Object.values(moves))()
    if (step % 50 === 0) {
      chain.run([], { evidence: [{ validator: pick(validators).id, height: chain.height }] })
      validators.push(chain.register(2000n * COIN + BigInt(draw(1000)), { commission: draw(10_001) }))
      positions.push(validators.at(-1).operator)
    }
    const supply = chain.read('supply')
    expect(supply.notes + supply.staked + supply.unbonding + supply.rewards).toBe(totalSupply(supply))
    if (step % 10 !== 0) continue
    const records = positions.map((key) => chain.read('position', key))
    const pools = validators.map(({ id }) => chain.read('validator', id).pool)
    expect(total(pools, (pool) => pool.stake)).toBe(supply.staked)
    expect(total(records, (position) => total(position.unbondings, ({ amount }) => amount))).toBe(
      supply.unbonding,
    )
    expect(total(records, (position) => position.shares)).toBe(
      total(pools, (pool) => pool.shares - pool.commissionShares),
    )
    const crumbs = supply.staked - total(positions, (key) => chain.stakeOf(key))
    expect(crumbs >= 0n && crumbs <= positions.length).toBe(true)
  }
  expect([...accepted].sort()).toEqual(['stake', 'unstake', 'withdraw'])
  expect(chain.read('supply').burned).toBeGreaterThan(0n)
  expect(positions.map(fromStream(chain))).toEqual(positions.map((key) => chain.stakeOf(key)))
})

test('a pool whose shares were made dear cannot keep part of a new stake', () => {
  const chain = new StakingChain({ parameters: { issuanceRate: 0 } })
  const [{ id, operator }] = chain.founders
  const paid = { fromNotes: true }
  // The only earner leaves a unit in the pool and pays itself a fee, twice over.
  chain.act(operator, { kind: 'editValidator', name: 'Mill', commission: 0, minimumOwnStake: 0n }, paid)
  for (let round = 0; round < 2; round++) {
    const amount = chain.stakeOf(operator) - 1n
    chain.act(operator, { kind: 'unstake', amount }, { ...paid, fee: 20_000n * COIN })
    chain.endEpoch()
  }
  const { stake, shares } = chain.read('validator', id).pool
  const price = stake / shares
  expect(price).toBeGreaterThan(100n * COIN)
  const staking = (amount) => chain.attempt(chain.opening({ kind: 'stake', validator: id, amount }))
  expect(staking(2n * price - COIN)).toBe('pool_unsafe')
  chain.act(operator, { kind: 'unstake' }, paid)
  expect(staking(COIN)).toBe('accepted')
})
