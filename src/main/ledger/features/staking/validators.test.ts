import { describe, expect, test } from 'vitest'
import { COIN, testGenesis } from '../../../../../test/support/chain.ts'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { hexOf } from '../../fields.ts'
import { OVERVIEW_KEYS } from '../../overview.ts'
import { setAt } from '../../records.ts'
import { proveReads, witnessState } from '../../state/witness.ts'
import { MAX_REGISTERED_VALIDATORS } from './limits.ts'
import { listValidators, validatorKeys } from './validator-views.ts'

const DAY = 86_400_000
const alone = testGenesis({ parameters: { issuanceRate: 0 } })
const parameters = { issuanceRate: 0, setSize: 3, downtimeWindow: 4 }
const three = testGenesis({ parameters, validators: ['founder', 'b', 'c'] })
const idsOf = (validators) => validators.map(({ id }) => hexOf(id)).sort()
const statusOf = (chain, { id }) => chain.read('validator', id).status

test('the largest stakes form the set, two blocks after an epoch ends', () => {
  const chain = new StakingChain(three)
  const [first, second, third] = chain.founders
  const small = chain.register(1000n * COIN)
  const large = chain.register(50_000n * COIN)
  expect(chain.blocks.flatMap(({ result }) => result.validatorUpdates)).toEqual([])
  const { validatorUpdates } = chain.run([], { after: DAY })
  const { consensusKey } = chain.read('validator', third.id)
  expect(validatorUpdates).toContainEqual({ consensusKey, power: 0n })
  const signersAt = (height) => idsOf(setAt(chain.read('validatorSets'), height).members)
  expect(signersAt(chain.height + 1)).toEqual(idsOf(chain.founders))
  expect(signersAt(chain.height + 2)).toEqual(idsOf([first, second, large]))

  const snapshot = chain.state.snapshot()
  const proven = (keys) => witnessState(proveReads(snapshot, { keys }), chain.state.appHash())
  const listed = listValidators(proven([...OVERVIEW_KEYS, ...validatorKeys(proven(OVERVIEW_KEYS))]))
  expect(listed.map(({ status }) => status)).toEqual(['active', 'active', 'active', 'waiting', 'waiting'])
  expect(listed[0]).toMatchObject({ validator: { id: large.id }, share: 7142 })
  expect(listed[4].validator.id).toEqual(small.id)
})

test('a registration is refused with its cause', () => {
  const chain = new StakingChain(alone)
  const attempt = (fields) => chain.attempt(chain.registration(1000n * COIN, fields))
  const { consensusKey } = chain.members[0]
  expect(attempt({ amount: 1000n * COIN - 1n })).toBe('below_own_minimum')
  expect(attempt({ minimumOwnStake: 1001n * COIN })).toBe('below_own_minimum')
  expect(attempt({ commission: 10_001 })).toBe('invalid_commission')
  expect(attempt({ name: '' })).toBe('invalid_name')
  expect(attempt({ consensusKey })).toBe('validator_exists')
  chain.run(
    Array.from({ length: MAX_REGISTERED_VALIDATORS - 1 }, () =>
      chain.blank(chain.registration(1000n * COIN)),
    ),
  )
  expect(attempt({})).toBe('registry_full')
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

describe('the set never empties', () => {
  test.each([
    ['unstakes', (chain, { operator }) => chain.act(operator, { kind: 'unstake' })],
    ['retires', (chain, { operator }) => chain.act(operator, { kind: 'retireValidator' })],
    ['is slashed', (chain, { id }) => chain.run([], { evidence: [{ validator: id, height: 1 }] })],
    [
      'is jailed',
      (chain) => [1, 2, 3].map(() => chain.run([chain.blank()], { signers: [new Uint8Array(20)] })),
    ],
  ])('when every validator %s, until another can sign', (_, leave) => {
    const chain = new StakingChain(three)
    for (const founder of chain.founders) {
      leave(chain, founder)
      chain.endEpoch()
      expect(statusOf(chain, founder)).not.toBe('registered')
      expect(chain.members.length).toBeGreaterThan(0)
      expect(chain.members.every(({ power }) => power > 0n)).toBe(true)
    }
    const newcomer = chain.register(1000n * COIN)
    chain.endEpoch()
    expect(idsOf(chain.members)).toEqual(idsOf([newcomer]))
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

test('missed votes jail only if the blocks were not idle, and a late vote changes nothing', () => {
  const chain = new StakingChain(three)
  const [absent, ...present] = chain.founders
  const signers = present.map(({ id }) => id)
  for (let block = 0; block < 10; block++) chain.run([], { signers })
  chain.endEpoch({ signers })
  expect(chain.read('validator', absent.id)).toMatchObject({ status: 'registered', votes: { missed: 1 } })

  chain.run([chain.blank()], { signers })
  chain.endEpoch({ signers })
  expect(statusOf(chain, absent)).toBe('jailed')
  expect(idsOf(chain.members)).toEqual(idsOf(present))
  chain.run([chain.blank()], { signers: [absent.id, ...signers] })
  expect(idsOf(chain.read('epoch').votes)).toEqual(idsOf(present))
  expect(listValidators(chain.state).map(({ uptime }) => uptime)).toEqual([10_000, 10_000, 0])

  const unjail = (after) => chain.act(absent.operator, { kind: 'unjailValidator' }, { block: { after } })
  expect(unjail(1000)).toBe('still_jailed')
  expect(unjail(600_000)).toBe('accepted')
  chain.endEpoch()
  expect(chain.members).toHaveLength(3)
})

describe('the embedded engine', () => {
  test('keeps its one signer, whatever is staked, until the hand-over', () => {
    const chain = new StakingChain(alone)
    const [founder] = chain.founders
    const rival = chain.register(500_000n * COIN)
    expect(chain.act(founder.operator, { kind: 'retireValidator' })).toBe('single_signer')
    expect(chain.act(founder.operator, { kind: 'unstake' })).toBe('accepted')
    chain.endEpoch()
    expect(chain.members).toMatchObject([{ id: founder.id, power: 1n }])
    expect(chain.act(founder.operator, { kind: 'stake', amount: 1000n * COIN })).toBe('accepted')

    expect(chain.act(rival.operator, { kind: 'handOver' }, { fromNotes: true })).toBe('not_signer')
    expect(chain.act(founder.operator, { kind: 'handOver' }, { fromNotes: true })).toBe('accepted')
    expect(chain.read('network').cometbftFrom).toBe(chain.height + 2)
    expect(chain.run([], { after: DAY }).validatorUpdates).toEqual([])
    expect(chain.run().validatorUpdates).not.toEqual([])
    expect(idsOf(chain.members)).toEqual(idsOf([founder, rival]))
    expect(chain.act(founder.operator, { kind: 'handOver' })).toBe('already_handed_over')
  })

  test('elects no one else in the block of the hand-over', () => {
    const chain = new StakingChain(alone)
    const [founder] = chain.founders
    chain.register(500_000n * COIN)
    expect(chain.act(founder.operator, { kind: 'handOver' }, { block: { after: DAY } })).toBe('accepted')
    expect(chain.read('epoch').startHeight).toBe(chain.height)
    expect(idsOf(chain.members)).toEqual(idsOf([founder]))
  })
})

describe('a parameter change', () => {
  const proposing = (changes) => ({ kind: 'propose', changes })
  const paid = { fromNotes: true }

  test('needs over two thirds, not exactly two, and takes effect after its delay', () => {
    const chain = new StakingChain(three)
    const [first, second, third] = chain.founders.map(({ operator }) => operator)
    const vote = (operator) => chain.act(operator, { kind: 'vote', proposal: 1 }, paid)
    expect(chain.act(first, proposing({ minimumFeeRate: 5000n, setSize: 2 }), paid)).toBe('accepted')
    expect([vote(first), vote(second)]).toEqual(['already_voted', 'accepted'])
    expect(chain.read('proposals').live).toMatchObject([{ status: 'open' }])
    vote(third)
    expect(chain.read('proposals').live).toMatchObject([
      { status: 'passed', effectiveAt: chain.time + 2 * DAY },
    ])
    chain.run([], { after: 2 * DAY - 1 })
    expect(chain.read('parameters').minimumFeeRate).toBe(1000n)
    chain.endEpoch()
    expect(chain.read('parameters')).toMatchObject({ minimumFeeRate: 5000n, setSize: 2 })
    expect(chain.members).toHaveLength(2)
    expect(chain.entries().findLast(({ body }) => body.kind === 'proposal').body.proposal.status).toBe(
      'applied',
    )
  })

  test('brings in later rules once, and this release stops at their first block', () => {
    const chain = new StakingChain(alone)
    const [{ operator }] = chain.founders
    for (const rulesVersion of [3, 2, 3]) {
      expect(chain.act(operator, proposing({ rulesVersion }), paid)).toBe('accepted')
    }
    chain.run([], { after: 2 * DAY })
    expect(chain.read('network').rules).toEqual([
      { version: 1, from: 0 },
      { version: 3, from: chain.height + 1 },
    ])
    expect(() => chain.run()).toThrow(expect.objectContaining({ code: 'unsupported_rules' }))
  })

  test('is refused with its cause, and lapses without support', () => {
    const chain = new StakingChain(three)
    const [first, second] = chain.founders.map(({ operator }) => operator)
    const waiting = chain.register(1000n * COIN)
    expect(chain.act(waiting.operator, proposing({ setSize: 9 }), paid)).toBe('not_active')
    expect(chain.act(first, proposing({}))).toBe('empty_proposal')
    expect(chain.act(first, proposing({ setSize: 0 }))).toBe('invalid_parameter')
    expect(chain.act(first, proposing({ rulesVersion: 1 }))).toBe('invalid_parameter')
    expect(chain.act(first, proposing({ setSize: 9 }))).toBe('accepted')
    expect(chain.act(first, proposing({ setSize: 8 }))).toBe('proposal_open')
    expect(chain.act(second, { kind: 'vote', proposal: 1 }, { block: { after: 7 * DAY } })).toBe(
      'proposal_closed',
    )
    expect(chain.read('proposals').live).toEqual([])
    expect(chain.read('parameters').setSize).toBe(3)
  })
})
