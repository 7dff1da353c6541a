import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { TestChain } from '../../../test/support/chain.ts'
import { hexOf } from './fields.ts'
import { decodeGenesis } from './genesis/genesis.ts'

const FIXTURES = new URL('../../../test/fixtures/', import.meta.url)
const fixture = (name) => JSON.parse(readFileSync(new URL(name, FIXTURES)))
const bytesOf = (text) => new Uint8Array(Buffer.from(text, 'base64'))

test('the frozen transaction is valid on its chain', () => {
  const chain = new TestChain(decodeGenesis(bytesOf(fixture('chains/0.1.0.json').genesis)))
  expect(chain.verdictOn(Buffer.from(fixture('proofs/transaction.json').transaction, 'hex'))).toBe('accepted')
})

test.each(readdirSync(new URL('chains', FIXTURES)))('the chain %s replays to the same app hashes', (name) => {
  const { genesis, blocks } = fixture(`chains/${name}`)
  const chain = new TestChain(decodeGenesis(bytesOf(genesis)))
  const hashes = blocks.map(({ height, time, transactions, signers, evidence }) => {
    const { appHash } = chain.execute({
      height,
      time,
      transactions: transactions.map(bytesOf),
      signers: signers.map(bytesOf),
      evidence: evidence.map((piece) => ({ ...piece, validator: bytesOf(piece.validator) })),
    })
    return hexOf(appHash)
  })
  expect(hashes).toEqual(blocks.map(({ appHash }) => appHash))
})
