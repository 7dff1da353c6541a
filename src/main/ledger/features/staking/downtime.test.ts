import { describe, expect, test } from 'vitest'
import { StakingChain } from '../../../../../test/support/staking-chain.ts'
import { Lull } from '../../consensus/lull.ts'
import { fromMilliseconds } from '../../consensus/time.ts'
import { hexOf, sameBytes } from '../../fields.ts'
import { listValidators } from './validator-views.ts'

const idsOf = (validators) => validators.map(({ id }) => hexOf(id)).sort()
const statusOf = (chain, { id }) => chain.read('validator', id).status
const threeUnder = (rules) =>
  new StakingChain({
    rules,
    parameters: { issuanceRate: 0, setSize: 3, downtimeWindow: 4 },
    validators: ['founder', 'b', 'c'],
  })

test.each([1, 2])(
  'missed votes jail only if the blocks were not idle, and a late vote changes nothing (rules %i)',
  (rules) => {
    const chain = threeUnder(rules)
    const [absent, ...present] = chain.founders
    const signers = present.map(({ id }) => id)
    chain.offline = [absent.id]
    for (let block = 0; block < 10; block++) chain.run()
    chain.endEpoch()
    expect(chain.read('validator', absent.id)).toMatchObject({ status: 'registered', votes: { missed: 1 } })

    chain.run([chain.blank()])
    chain.endEpoch()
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
  },
)

describe('one of ten validators, which makes its own blocks busy and leaves three rivals out of them', () => {
  /** Returns how many rivals it gets jailed. `nameIn` gives the proposer that it names in its nth header. */
  function attack(rules, nameIn) {
    const chain = new StakingChain({
      rules,
      validators: ['founder', ...'bcdefghij'],
      parameters: { downtimeWindow: 20 },
    })
    const ids = chain.founders.map(({ id }) => id)
    for (let turn = 0; turn < 30; turn++) {
      for (const proposer of ids.slice(0, 9)) chain.run([], { proposer, after: 60_000 })
      chain.run([chain.blank()], { proposer: nameIn(ids, turn), signers: ids.slice(3) })
    }
    return chain.founders.filter((validator) => statusOf(chain, validator) === 'jailed').length
  }

  test('jails them under rules 1', () => expect(attack(1, (ids) => ids[9])).toBe(3))
  test('jails no one under rules 2', () => expect(attack(2, (ids) => ids[9])).toBe(0))
  test("jails no one by putting others' names in its headers", () => {
    expect(attack(2, (ids, turn) => ids[3 + (turn % 7)])).toBe(0)
  })
})

test('misses jail only once proposers with over a third of the power have recorded them, in any block', () => {
  const chain = new StakingChain({
    validators: ['founder', ...'bcdef'],
    parameters: { issuanceRate: 0, downtimeWindow: 4 },
  })
  const [absent, ...others] = chain.founders
  chain.offline = [absent.id]
  const endEpochBy = ({ id }) => {
    chain.run([], { proposer: id })
    chain.run([], { proposer: id, after: 3_600_000 })
  }
  for (const proposer of [others[0], others[1], others[0], others[1]]) endEpochBy(proposer)
  expect(statusOf(chain, absent)).toBe('registered')
  chain.run([], { proposer: others[2].id })
  const recorded = chain.state.appHash()
  expect(chain.run([], { proposer: others[3].id }).appHash).toEqual(recorded)
  endEpochBy(others[0])
  expect(statusOf(chain, absent)).toBe('jailed')
})

test('an idle block writes only until the misses are made up for, and a lull does not pass over it', () => {
  const chain = threeUnder(2)
  const empty = (height) => ({
    header: { height, time: fromMilliseconds(chain.time + 1) },
    transactions: [],
    evidence: [],
  })
  chain.run()
  for (let i = 0; i < 2; i++)
    chain.run([chain.blank()], { signers: chain.founders.slice(1).map(({ id }) => id) })
  const steps = [1, 2, 3].map(() => {
    const [before, isIdle] = [chain.state.appHash(), new Lull(chain.state).isIdle(empty(chain.height + 1))]
    return [isIdle, sameBytes(chain.run().appHash, before)]
  })
  expect(steps).toEqual([
    [false, false],
    [false, false],
    [true, true],
  ])
})

test('however long it was away within an epoch, a window of votes and one more make up for it', () => {
  const chain = threeUnder(2)
  chain.offline = [chain.founders[0].id]
  for (let block = 0; block < 20; block++) chain.run([chain.blank()])
  chain.offline = []
  for (let block = 0; block < 5; block++) chain.run()
  expect(chain.read('absences')).toEqual([])
})

test('a proposer that has lost its seat is dropped from those that recorded a miss', () => {
  const chain = new StakingChain({ validators: ['founder', ...'bcdef'] })
  const [absent, leaver, other] = chain.founders
  chain.offline = [absent.id]
  chain.run()
  chain.run([chain.blank()], { proposer: leaver.id })
  chain.run([], { proposer: other.id, after: 3_600_000, evidence: [{ validator: leaver.id, height: 1 }] })
  expect(chain.read('absences')).toMatchObject([{ id: absent.id, recordedBy: [other.id] }])
})
