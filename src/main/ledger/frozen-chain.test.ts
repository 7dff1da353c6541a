import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { TestChain } from '../../../test/support/chain.ts'
import { hexOf } from './fields.ts'
import { decodeGenesis } from './genesis/genesis.ts'

const fixture = (name) => JSON.parse(readFileSync(new URL(`../../../test/fixtures/${name}`, import.meta.url)))
const bytesOf = (text) => new Uint8Array(Buffer.from(text, 'base64'))

test('a chain frozen under the first rules replays to the same app hashes', () => {
  const { genesis, blocks } = fixture('chain.json')
  const chain = new TestChain(decodeGenesis(bytesOf(genesis)))
  expect(chain.verdictOn(Buffer.from(fixture('proofs/transaction.json').transaction, 'hex'))).toBe('accepted')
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
