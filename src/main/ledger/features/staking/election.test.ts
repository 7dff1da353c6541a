import { describe, expect, test } from 'vitest'
import { COIN } from '../../../../../test/support/chain.ts'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { hexOf } from '../../fields.ts'
import { MAX_SET_SIZE } from '../../limits.ts'
import { OVERVIEW_KEYS } from '../../overview.ts'
import { setAt } from '../../records.ts'
import { proveReads, witnessState } from '../../state/witness.ts'
import { hasMember, powerAmong } from '../../validator-sets.ts'
import { listValidators, validatorKeys } from './validator-views.ts'

const DAY = 86_400_000
const idsOf = (validators) => validators.map(({ id }) => hexOf(id)).sort()
const statusOf = (chain, { id }) => chain.read('validator', id).status
const threeUnder = (rules) =>
  new StakingChain({
    rules,
    parameters: { issuanceRate: 0, setSize: 3, downtimeWindow: 4 },
    validators: ['founder', 'b', 'c'],
  })

/** In thousandths of the set's power. */
function shareOf(chain, ...validators) {
  const { held, total } = powerAmong(
    chain.members,
    validators.map(({ id }) => id),
  )
  return Number((1000n * held) / total)
}

test.each([1, 2])('the largest stakes form the set, two blocks after an epoch ends (rules %i)', (rules) => {
  const chain = threeUnder(rules)
  const [first, second, third] = chain.founders
  const small = chain.register(1000n * COIN)
  const large = chain.register(50_000n * COIN)
  expect(chain.blocks.flatMap(({ result }) => result.validatorUpdates)).toEqual([])
  const { validatorUpdates } = chain.run([], { after: DAY })
  const { consensusKey } = chain.read('validator', third.id)
  const [removal, leaving] = rules === 1 ? [[{ consensusKey, power: 0n }], []] : [[], [third]]
  expect(validatorUpdates.filter(({ power }) => power === 0n)).toEqual(removal)
  const signersAt = (height) => idsOf(setAt(chain.read('validatorSets'), height).members)
  expect(signersAt(chain.height + 1)).toEqual(idsOf(chain.founders))
  expect(signersAt(chain.height + 2)).toEqual(idsOf([first, second, large, ...leaving]))
  for (let step = 0; step < 3; step++) chain.endEpoch()

  const snapshot = chain.state.snapshot()
  const proven = (keys) => witnessState(proveReads(snapshot, { keys }), chain.state.appHash())
  const listed = listValidators(proven([...OVERVIEW_KEYS, ...validatorKeys(proven(OVERVIEW_KEYS))]))
  expect(listed.map(({ status }) => status)).toEqual(['active', 'active', 'active', 'waiting', 'waiting'])
  expect(listed[0]).toMatchObject({ validator: { id: large.id }, share: 7142 })
  expect(listed[4].validator.id).toEqual(small.id)
})

describe.each([1, 2])('the set never empties (rules %i)', (rules) => {
  test.each([
    ['unstakes', (chain, { operator }) => chain.act(operator, { kind: 'unstake' })],
    ['retires', (chain, { operator }) => chain.act(operator, { kind: 'retireValidator' })],
    ['is slashed', (chain, { id }) => chain.run([], { evidence: [{ validator: id, height: 1 }] })],
    [
      'is jailed',
      (chain) => [1, 2, 3, 4, 5, 6].map(() => chain.run([chain.blank()], { signers: [new Uint8Array(20)] })),
    ],
  ])('when every validator %s, until another can sign', (_, leave) => {
    const chain = threeUnder(rules)
    for (const founder of chain.founders) {
      leave(chain, founder)
      chain.endEpoch()
      expect(statusOf(chain, founder)).not.toBe('registered')
      expect(chain.members.length).toBeGreaterThan(0)
      expect(chain.members.every(({ power }) => power > 0n)).toBe(true)
    }
    const newcomer = chain.register(1000n * COIN)
    chain.endEpoch()
    // Under rules 2 the others leave by steps.
    expect(chain.members.length > 1).toBe(rules === 2)
    for (let step = 0; step < 3; step++) chain.endEpoch()
    expect(idsOf(chain.members)).toEqual(idsOf([newcomer]))
  })
})

describe('after a hand-over', () => {
  function handedOver(rules, ...stakes) {
    const chain = new StakingChain({ rules })
    const newcomers = stakes.map((coins) => chain.register(coins * COIN))
    expect(chain.act(chain.founders[0].operator, { kind: 'handOver' })).toBe('accepted')
    chain.run()
    chain.run()
    return { chain, founder: chain.founders[0], newcomers }
  }

  test('a small stake without a node takes a third of the power under rules 1', () => {
    const { chain, newcomers } = handedOver(1, 5100n)
    chain.endEpoch()
    expect(shareOf(chain, ...newcomers)).toBeGreaterThan(334)
  })

  test.each([[[5100n]], [[900_000n]], [Array(20).fill(40_000n)]])(
    'stakes without a node never reach a third, and are jailed (%#)',
    (stakes) => {
      const { chain, founder, newcomers } = handedOver(2, ...stakes)
      chain.offline = newcomers.map(({ id }) => id)
      for (let epoch = 0; epoch < 60; epoch++) {
        chain.endEpoch()
        expect(shareOf(chain, ...newcomers)).toBeLessThanOrEqual(300)
        expect(shareOf(chain, founder)).toBeGreaterThanOrEqual(699)
      }
      expect(statusOf(chain, newcomers[0])).toBe('jailed')
    },
  )

  test('a validator that signs reaches the power of its stake by steps', () => {
    const { chain, newcomers } = handedOver(2, 90_000n)
    const shares = Array.from({ length: 4 }, () => (chain.endEpoch(), shareOf(chain, ...newcomers)))
    expect(shares).toEqual([300, 600, 899, 899])
    expect(chain.members[0].power).toBe(chain.read('validator', newcomers[0].id).pool.stake)
  })

  test('the silent do not inherit the share of a validator that leaves', () => {
    const { chain, founder, newcomers } = handedOver(2, 4000n)
    chain.endEpoch()
    chain.offline = [newcomers[0].id]
    expect(chain.act(founder.operator, { kind: 'unstake', amount: 8500n * COIN })).toBe('accepted')
    chain.endEpoch()
    expect(shareOf(chain, ...newcomers)).toBeLessThanOrEqual(300)
  })

  test('a small validator that stays does not inherit the power of one that retires', () => {
    const { chain, founder, newcomers } = handedOver(2, 1000n)
    chain.endEpoch()
    const heir = chain.register(100_000n * COIN)
    expect(chain.act(founder.operator, { kind: 'retireValidator' })).toBe('accepted')
    for (let step = 0; step < 4; step++) {
      chain.endEpoch()
      expect(shareOf(chain, ...newcomers)).toBeLessThanOrEqual(91)
    }
    expect(idsOf(chain.members)).toEqual(idsOf([heir, ...newcomers]))
  })

  test('a newcomer who shows only its own vote at the end of each epoch gets no more than its stake', () => {
    const { chain, founder, newcomers } = handedOver(2, ...Array(16).fill(20_000n))
    const [{ id }] = newcomers
    chain.endEpoch()
    for (let epoch = 0; epoch < 5; epoch++) {
      chain.run()
      chain.endEpoch({ proposer: id, signers: [id, founder.id] })
      expect(shareOf(chain, { id })).toBeLessThanOrEqual(62)
    }
  })

  test('those that stay get none of what an heir is due while its node is late', () => {
    const { chain, founder, newcomers } = handedOver(2, 1000n, 1000n)
    chain.endEpoch()
    const before = shareOf(chain, ...newcomers)
    const heir = chain.register(100_000n * COIN)
    chain.offline = [heir.id]
    chain.act(founder.operator, { kind: 'retireValidator' })
    for (let epoch = 0; epoch < 5; epoch++) {
      chain.endEpoch()
      expect(shareOf(chain, ...newcomers)).toBeLessThanOrEqual(before)
    }
    chain.offline = []
    for (let epoch = 0; epoch < 5; epoch++) chain.endEpoch()
    expect(shareOf(chain, heir)).toBe(980)
  })

  test('a signer with nothing at stake can still be succeeded', () => {
    const { chain, founder, newcomers } = handedOver(2, 4000n)
    expect(chain.act(founder.operator, { kind: 'unstake' })).toBe('accepted')
    for (let step = 0; step < 4; step++) chain.endEpoch()
    expect(chain.members).toMatchObject([
      { id: newcomers[0].id, power: chain.read('validator', newcomers[0].id).pool.stake },
    ])
  })
})

test('a proposer who leaves out votes at the end of each epoch wears no one down', () => {
  const chain = new StakingChain({
    validators: ['founder', ...'bcdefghijklmnop'],
    parameters: { issuanceRate: 0 },
  })
  const victims = chain.founders.slice(0, 5)
  const signers = chain.founders.slice(5).map(({ id }) => id)
  chain.run()
  for (let epoch = 0; epoch < 5; epoch++) chain.endEpoch({ signers })
  expect(shareOf(chain, ...victims)).toBe(312)
})

test('a validator that has just stopped signing leaves less room for one that may never start', () => {
  const chain = new StakingChain({ validators: ['founder', ...'bcd'] })
  const [stopped] = chain.founders
  const newcomer = chain.register(6000n * COIN)
  chain.run([chain.blank()])
  chain.offline = [stopped.id, newcomer.id]
  chain.endEpoch()
  expect(shareOf(chain, newcomer)).toBeGreaterThan(0)
  expect(shareOf(chain, stopped, newcomer)).toBeLessThanOrEqual(300)
})

test('a full set that is outranked altogether is replaced within its limit', () => {
  const names = Array.from({ length: MAX_SET_SIZE - 1 }, (_, i) => `v${i}`)
  const chain = new StakingChain({ validators: ['founder', ...names] })
  const newcomers = chain.founders.map(() => chain.register(11_000n * COIN))
  for (let step = 0; step < 6; step++) chain.endEpoch()
  expect(idsOf(chain.members)).toEqual(idsOf(newcomers))
})

test("a validator that has unstaked cannot keep its seat by leaving votes out of each epoch's last block", () => {
  const chain = new StakingChain({
    validators: ['founder', ...'bcdefghijklmnop'],
    parameters: { setSize: 17 },
  })
  const [leaver] = chain.founders
  const omitted = chain.founders.slice(-5)
  const newcomer = chain.register(50_000n * COIN)
  chain.act(leaver.operator, { kind: 'unstake' })
  for (let epoch = 0; epoch < 3; epoch++) {
    chain.run()
    const signers = chain.members.filter(({ id }) => !hasMember(omitted, id)).map(({ id }) => id)
    chain.endEpoch({ proposer: leaver.id, signers })
  }
  expect([shareOf(chain, leaver), shareOf(chain, newcomer)]).toEqual([0, 249])
})

test('a newcomer without a node inherits no third from a validator that is slashed at once', () => {
  const chain = new StakingChain({ validators: ['founder', ...'bcd'] })
  const newcomer = chain.register(100_000n * COIN)
  chain.offline = [newcomer.id]
  chain.run([], { after: DAY })
  chain.run([], { after: DAY })
  chain.run([], { evidence: [{ validator: chain.founders[0].id, height: 1 }] })
  chain.endEpoch()
  expect(chain.members).toHaveLength(4)
  const shares = chain
    .entries()
    .flatMap(({ body }) => (body.kind === 'validatorSet' ? shareOf(body.set, newcomer) : []))
  expect(Math.max(...shares)).toBeOneOf([299, 300])
})

test('a validator that is slashed stays while the only other has yet to show a node', () => {
  const chain = new StakingChain({ engine: 'cometbft' })
  const [founder] = chain.founders
  const newcomer = chain.register(100_000n * COIN)
  chain.offline = [newcomer.id]
  chain.run([], { after: DAY })
  chain.run([], { evidence: [{ validator: founder.id, height: 1 }] })
  chain.run()
  expect([chain.read('epoch').number, statusOf(chain, founder)]).toEqual([2, 'slashed'])
  expect(shareOf(chain, newcomer)).toBeLessThanOrEqual(300)

  chain.offline = []
  chain.endEpoch()
  expect(idsOf(chain.members)).toEqual(idsOf([newcomer]))
})

test('a newcomer that the last election of rules 1 seated must show a node too', () => {
  const chain = new StakingChain({ rules: 1, engine: 'cometbft' })
  chain.act(chain.founders[0].operator, { kind: 'propose', changes: { rulesVersion: 2 } })
  const newcomer = chain.register(1000n * COIN)
  chain.offline = [newcomer.id]
  chain.run([], { after: 2 * DAY })
  chain.stake(newcomer.id, 100_000n * COIN)
  // This ends the next epoch before any block could lack the newcomer's vote.
  chain.run([], { after: DAY })
  expect(chain.read('epoch').number).toBe(2)
  expect(shareOf(chain, newcomer)).toBeOneOf([299, 300])
})

test('a validator that signed before gains nothing in an epoch without its vote', () => {
  const chain = new StakingChain({ validators: ['founder', ...'bcdefghij'], parameters: { issuanceRate: 0 } })
  const [stopped] = chain.founders
  chain.offline = [stopped.id]
  chain.endEpoch()
  chain.stake(stopped.id, 100_000n * COIN)
  chain.endEpoch()
  expect(shareOf(chain, stopped)).toBeOneOf([99, 100])
})

test('standing misses are overlooked in no two elections in a row, however long a gain is put off', () => {
  const chain = new StakingChain({ engine: 'cometbft' })
  const overlooksNext = Array.from({ length: 5 }, () => {
    chain.offline.push(chain.register(100_000n * COIN).id)
    chain.endEpoch()
    return chain.read('putOff')
  })
  expect(overlooksNext).toEqual([false, true, false, true, false])
})
