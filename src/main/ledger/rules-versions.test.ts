import { expect, test } from 'vitest'
import { COIN, TestChain } from '../../../test/support/chain.ts'
import { StakingChain } from '../../../test/support/staking-chain.ts'
import { admitTransaction, selectTransactions } from './admission.ts'
import { proofTasks } from './block.ts'
import { Lull } from './consensus/lull.ts'
import { fromMilliseconds } from './consensus/time.ts'
import { proposalAction } from './features/governance/actions.ts'
import { nextRules, rulesAt } from './rules-versions.ts'

const DAY = 86_400_000

/** A chain on rules 1 whose next block after a wait of two days applies the upgrade. */
function aboutToUpgrade(Chain, options) {
  const chain = new Chain({ rules: 1, ...options })
  const { position } = chain.genesis.charter.validators[0].request
  const fields = { kind: 'propose', changes: { rulesVersion: 2 } }
  if (Chain === TestChain) chain.confirm(chain.founder.act(position, fields))
  else chain.act(position, fields)
  return { chain, operator: position }
}

test('a transaction signed under rules 1 confirms once under rules 2', () => {
  const { chain } = aboutToUpgrade(TestChain)
  const payment = chain.founder.pay(chain.wallet('baker'), COIN, { expiresAt: chain.time + 3 * DAY })
  chain.run([], { after: 2 * DAY })
  expect([rulesAt(chain.state, chain.height), nextRules(chain.state)]).toEqual([1, 2])
  chain.confirm(payment)
  expect([chain.wallet('baker').balance(), chain.verdictOn(payment)]).toEqual([COIN, 'double_spend'])
})

test('an action of rules 2 is no transaction in the block that applies them, and is one in the next', () => {
  const { chain, operator } = aboutToUpgrade(TestChain)
  const early = chain.founder.act(operator, proposalAction({ issuanceRate: 100 }), { expiresAt: 2 ** 47 })
  const next = () => ({ height: chain.height + 1, time: chain.time + 2 * DAY })
  expect(() => admitTransaction(chain.state.snapshot(), early.bytes, next())).toThrow(
    expect.objectContaining({ code: 'invalid_encoding' }),
  )
  expect(proofTasks(chain.state, [early.bytes])).toEqual([undefined])
  expect(chain.run([early], { after: 2 * DAY }).outcomes[0].refusal.code).toBe('invalid_encoding')

  expect(admitTransaction(chain.state.snapshot(), early.bytes, next()).task.rules).toBe(2)
  expect(selectTransactions(chain.state.snapshot(), [early.bytes], next())).toEqual([early.bytes])
  chain.confirm(early)
})

test('the first block of new rules is never idle, and proposals carry over with their numbers', () => {
  const { chain, operator } = aboutToUpgrade(StakingChain)
  chain.act(operator, proposalAction({ setSize: 5 }), { block: { after: DAY } })
  chain.run()
  chain.run([], { after: DAY })
  const pending = chain.read('proposals')
  expect(pending).toMatchObject({ nextId: 3, live: [{ id: 2, status: 'passed' }] })

  const before = chain.state.appHash()
  const header = { height: chain.height + 1, time: fromMilliseconds(chain.time + 1) }
  expect(new Lull(chain.state).isIdle({ header, transactions: [], evidence: [] })).toBe(false)
  expect(chain.run().appHash).not.toEqual(before)
  expect(chain.read('proposals')).toEqual(pending)
  expect(chain.act(operator, { kind: 'callOff', proposal: 2 })).toBe('accepted')
})
