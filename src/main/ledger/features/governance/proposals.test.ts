import { describe, expect, test } from 'vitest'
import { COIN } from '../../../../../test/support/chain.ts'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { YEAR } from '../../parameters.ts'
import { nextRules } from '../../rules-versions.ts'
import { proposalAction } from './actions.ts'

const DAY = 86_400_000
const threeUnder = (rules) =>
  new StakingChain({
    rules,
    parameters: { issuanceRate: 0, setSize: 3, downtimeWindow: 4 },
    validators: ['founder', 'b', 'c'],
  })
const proposing = proposalAction
const paid = { fromNotes: true }
const lastProposal = (chain) => chain.entries().findLast(({ body }) => body.kind === 'proposal').body.proposal

describe.each([1, 2])('a parameter change (rules %i)', (rules) => {
  test('needs over two thirds, not exactly two, and takes effect after its delay', () => {
    const chain = threeUnder(rules)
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
    chain.endEpoch()
    expect(chain.members).toHaveLength(2)
    expect(chain.entries().findLast(({ body }) => body.kind === 'proposal').body.proposal.status).toBe(
      'applied',
    )
  })

  test('brings in later rules once, and this release stops at their first block', () => {
    const chain = new StakingChain({ rules })
    const [{ operator }] = chain.founders
    for (const rulesVersion of [4, 3, 4]) {
      expect(chain.act(operator, proposing({ rulesVersion }), paid)).toBe('accepted')
    }
    chain.run([], { after: 2 * DAY })
    expect(chain.read('network').rules).toEqual([
      { version: rules, from: 0 },
      { version: 4, from: chain.height + 1 },
    ])
    expect(() => chain.run()).toThrow(expect.objectContaining({ code: 'unsupported_rules' }))
  })

  test('is refused with its cause, and lapses without support', () => {
    const chain = threeUnder(rules)
    const [first, second] = chain.founders.map(({ operator }) => operator)
    const waiting = chain.register(1000n * COIN)
    expect(chain.act(waiting.operator, proposing({ setSize: 9 }), paid)).toBe('not_active')
    expect(chain.act(first, proposing({}))).toBe('empty_proposal')
    expect(chain.act(first, proposing({ setSize: 0 }))).toBe('invalid_parameter')
    expect(chain.act(first, proposing({ rulesVersion: rules }))).toBe('invalid_parameter')
    expect(chain.act(first, proposing({ setSize: 9 }))).toBe('accepted')
    expect(chain.act(first, proposing({ setSize: 8 }))).toBe('proposal_open')
    expect(chain.act(second, { kind: 'vote', proposal: 1 }, { block: { after: 7 * DAY } })).toBe(
      'proposal_closed',
    )
    expect(chain.read('proposals').live).toEqual([])
    expect(chain.read('parameters').setSize).toBe(3)
  })
})

test('the issuance rate changes by proposal from rules 2 on, for the epochs that follow', () => {
  const [old, chain] = [1, 2].map((rules) => new StakingChain({ rules, parameters: { epochPeriod: YEAR } }))
  const propose = (on, issuanceRate) => on.act(on.founders[0].operator, proposing({ issuanceRate }), paid)
  expect(propose(old, 0)).toBe('invalid_encoding')
  expect([propose(chain, 10_001), propose(chain, 0)]).toEqual(['invalid_parameter', 'accepted'])
  chain.endEpoch()
  expect(chain.read('supply').issued).toBe(500n * COIN)
  chain.endEpoch()
  expect([chain.read('parameters').issuanceRate, chain.read('supply').issued]).toEqual([0, 500n * COIN])
})

describe('calling off', () => {
  const callOff = (chain, { operator }) => chain.act(operator, { kind: 'callOff', proposal: 1 }, paid)

  test('takes a third of the power once a proposal has passed, and keeps later rules from beginning', () => {
    const chain = new StakingChain({ validators: ['founder', ...'bcdef'], parameters: { issuanceRate: 0 } })
    const [first, ...others] = chain.founders
    chain.act(first.operator, proposing({ rulesVersion: 3 }), paid)
    for (const { operator } of others) chain.act(operator, { kind: 'vote', proposal: 1 }, paid)
    expect([callOff(chain, first), callOff(chain, first)]).toEqual(['accepted', 'already_objected'])
    expect(chain.read('proposals').live).toMatchObject([{ status: 'passed', objectors: [first.id] }])
    expect(callOff(chain, chain.register(1000n * COIN))).toBe('not_active')
    expect([callOff(chain, others[0]), callOff(chain, others[1])]).toEqual(['accepted', 'proposal_closed'])
    expect(lastProposal(chain).status).toBe('calledOff')
    chain.endEpoch({ after: 3 * DAY })
    expect(chain.read('network').rules).toHaveLength(1)
  })

  test('counts the objectors by the power that they have when the proposal is due', () => {
    const chain = new StakingChain({ validators: ['founder', ...'bcd'] })
    const [first, ...others] = chain.founders
    chain.act(first.operator, proposing({ setSize: 9 }), paid)
    for (const { operator } of others) chain.act(operator, { kind: 'vote', proposal: 1 }, paid)
    callOff(chain, first)
    chain.stake(first.id, 6000n * COIN)
    chain.endEpoch()
    chain.endEpoch({ after: 3 * DAY })
    expect([lastProposal(chain).status, chain.read('parameters').setSize]).toEqual(['calledOff', 16])
  })

  test('an open proposal is for its proposer alone, who can then make another', () => {
    const chain = threeUnder(2)
    const [first, second] = chain.founders
    chain.act(first.operator, proposing({ setSize: 9 }))
    expect([callOff(chain, second), callOff(chain, first)]).toEqual(['not_proposer', 'accepted'])
    expect(chain.act(first.operator, proposing({ setSize: 8 }))).toBe('accepted')
  })

  test('is no action of rules 1', () => {
    const chain = new StakingChain({ rules: 1 })
    chain.act(chain.founders[0].operator, proposing({ rulesVersion: 2 }))
    expect(callOff(chain, chain.founders[0])).toBe('invalid_encoding')
  })
})

test.each([
  [1, 'too_many_proposals'],
  [2, 'accepted'],
])("retired validators' proposals under rules %i leave the next one %s", (rules, outcome) => {
  const chain = new StakingChain({ rules, validators: ['founder', 'b'] })
  chain.stake(chain.founders[0].id, 500_000n * COIN)
  for (let round = 0; round < 8; round++) {
    const batch = Array.from({ length: 8 }, () => chain.register(1001n * COIN))
    chain.endEpoch()
    for (const { operator } of batch) {
      expect(chain.act(operator, proposing({ setSize: 16 }))).toBe('accepted')
      expect(chain.act(operator, { kind: 'unstake' })).toBe('accepted')
    }
  }
  chain.endEpoch()
  expect(chain.read('proposals').live).toHaveLength(rules === 1 ? 64 : 0)
  expect(chain.act(chain.founders[1].operator, proposing({ rulesVersion: 3 }))).toBe(outcome)
})

test('proposals whose vote has closed take no room until their epoch ends', () => {
  const chain = new StakingChain({ validators: ['founder', 'b'], parameters: { votingPeriod: 1000 } })
  for (let i = 0; i < 3; i++) chain.act(chain.founders[0].operator, proposing({ setSize: 9 }))
  expect(chain.read('proposals').live).toMatchObject([{ id: 3 }])
})

describe('the minimum fee', () => {
  const most = 101n * COIN
  const setFee = (chain, minimumFeeRate, options) =>
    chain.act(chain.founders[0].operator, proposing({ minimumFeeRate }), options)

  test('goes no higher than the validators can vote down again', () => {
    const chain = new StakingChain()
    expect([setFee(chain, most + 1n), setFee(chain, most)]).toEqual(['invalid_parameter', 'accepted'])
    chain.endEpoch({ after: 3 * DAY })
    expect(chain.read('parameters').minimumFeeRate).toBe(most)
    expect([setFee(chain, 1000n), setFee(chain, 1000n, paid)]).toEqual(['accepted', 'accepted'])
  })

  test('stays as high as its founder set it, through a change of something else', () => {
    const chain = new StakingChain({ parameters: { minimumFeeRate: most + 1n } })
    expect(chain.act(chain.founders[0].operator, proposing({ setSize: 9 }), paid)).toBe('accepted')
    chain.endEpoch({ after: 3 * DAY })
    expect(chain.read('parameters')).toMatchObject({ setSize: 9, minimumFeeRate: most + 1n })
  })

  test.each([
    ['with', 0],
    ['after', DAY],
  ])('that rules 1 passed comes down to that if it applies %s the upgrade', (_, after) => {
    const chain = new StakingChain({ rules: 1 })
    chain.act(chain.founders[0].operator, proposing({ rulesVersion: 2 }))
    expect(setFee(chain, 2n ** 60n, { block: { after } })).toBe('accepted')
    for (let day = 0; day < 4; day++) chain.endEpoch({ after: DAY })
    expect([nextRules(chain.state), chain.read('parameters').minimumFeeRate]).toEqual([2, most])
  })
})

describe('the minimum stake', () => {
  test('goes no higher than a newcomer can bring, who takes over from validators that have retired', () => {
    const chain = threeUnder(2)
    const most = chain.read('supply').genesis / 4n
    const [first, ...others] = chain.founders
    const setStake = ({ operator }, minimumStake) => chain.act(operator, proposing({ minimumStake }), paid)
    expect([setStake(first, most + 1n), setStake(first, most)]).toEqual(['invalid_parameter', 'accepted'])
    for (const { operator } of others) chain.act(operator, { kind: 'vote', proposal: 1 }, paid)
    chain.endEpoch({ after: 3 * DAY })
    for (const { operator } of chain.founders) chain.act(operator, { kind: 'retireValidator' }, paid)
    const newcomer = chain.register(most)
    for (let i = 0; i < 5; i++) chain.endEpoch()
    expect(setStake(newcomer, COIN)).toBe('accepted')
    chain.endEpoch({ after: 3 * DAY })
    expect(chain.read('parameters').minimumStake).toBe(COIN)
  })

  test('that rules 1 set comes down to that with the upgrade', () => {
    const chain = new StakingChain({ rules: 1 })
    chain.act(chain.founders[0].operator, proposing({ rulesVersion: 2, minimumStake: 2n ** 60n }))
    chain.endEpoch({ after: 3 * DAY })
    expect(chain.read('parameters').minimumStake).toBe(chain.read('supply').genesis / 4n)
  })
})
