import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { TestChain } from '../../../test/support/chain.ts'
import { executionOf, FIXTURES, frozenChains, readFrozenChain } from '../../../test/support/frozen-chains.ts'
import { decodeTransaction } from './transaction/encoding.ts'
import { checkProofs } from './transaction/proof-check.ts'

const fixture = (name) => JSON.parse(readFileSync(join(FIXTURES, name)))

test('the frozen transaction is valid on its chain', () => {
  const chain = new TestChain(readFrozenChain('0.1.0.json').genesis)
  expect(chain.verdictOn(Buffer.from(fixture('proofs/transaction.json').transaction, 'hex'))).toBe('accepted')
})

// A block that read one key more would find it missing from the witness of a fault proof that is already made.
test.each(frozenChains())('each block of the chain %s reads, refuses and gives what it did', (name) => {
  const { genesis, blocks } = readFrozenChain(name)
  // An engine names a proposer in each block, whether or not the block's rules know of one.
  const proposed = blocks.map((block) => ({ ...block, proposer: block.proposer ?? block.signers[0] }))
  const execution = executionOf({ genesis, blocks: proposed })
  expect(execution).toEqual(fixture(`executions/${name}`))
  expect(execution.map(({ appHash }) => appHash)).toEqual(blocks.map(({ appHash }) => appHash))
})

test('what the frozen chain refuses as actions of later rules are well-signed actions of rules 2', () => {
  const { genesis, blocks } = readFrozenChain('0.1.0-refusals.json')
  const { chainId, random } = new TestChain(genesis)
  const { transactions } = blocks.find(({ transactions }) => transactions.length === 5)
  const kinds = transactions.map((bytes) => decodeTransaction(bytes, 2).transaction.action.kind)
  expect(kinds).toEqual(['proposeChanges', 'callOff', 'offerSigner', 'offerSigner', 'acceptSigner'])
  const tasks = transactions.map((bytes) => ({ chainId, rules: 2, bytes, rings: [] }))
  expect(checkProofs(tasks, random)).toEqual(kinds.map(() => true))
})
