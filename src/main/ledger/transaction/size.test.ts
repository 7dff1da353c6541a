import { expect, test } from 'vitest'
import { COIN, TestChain } from '../../../../test/support/chain.ts'
import { feeFor, feeRateOf } from '../fees.ts'
import { MAX_TRANSACTION_BYTES } from '../limits.ts'
import { encodeTransaction, readTransaction } from './encoding.ts'
import { transactionSize } from './size.ts'

const shapeOf = (bundle) =>
  bundle && {
    inputs: bundle.inputs.length,
    outputs: bundle.outputs.length,
    locks: bundle.outputs.filter(({ lock }) => lock).length,
  }

test('the size from a shape is exact, and decoding and encoding are inverse', () => {
  const chain = new TestChain()
  const { founder } = chain
  const alice = chain.wallet('alice')
  const lock = { kind: 'time', time: 1 }
  const many = Array.from({ length: 4 }, (_, i) => ({
    to: alice,
    amount: COIN,
    lock: i < 2 ? lock : undefined,
  }))
  const operator = chain.genesis.charter.validators[0].request.position
  const made = [
    chain.confirm(founder.prove(founder.draft({ payments: many }))),
    chain.confirm(alice.pay(founder, (5n * COIN) / 2n)),
    chain.confirm(founder.issue('GRAIN', 1n)),
    chain.confirm(
      founder.act(operator, { kind: 'editValidator', name: 'Mühle', commission: 1, minimumOwnStake: 0n }),
    ),
  ]
  for (const { bytes, id } of made) {
    const decoded = readTransaction(bytes)
    const { native, token, action } = decoded.transaction
    expect(transactionSize({ native: shapeOf(native), token: shapeOf(token), action })).toBe(bytes.length)
    expect(encodeTransaction(decoded.transaction, decoded.proofs)).toEqual(bytes)
    expect(decoded.id).toEqual(id)
  }
})

test('the largest transaction is within the limit', () => {
  const full = { inputs: 16, outputs: 16, locks: 16 }
  const action = { kind: 'burn', asset: new Uint8Array(32), amount: 1n }
  expect(transactionSize({ native: full, token: full, action })).toBeLessThan(MAX_TRANSACTION_BYTES)
})

test('a fee rounds up, so that it never falls under its rate', () => {
  expect([feeFor(1000, 7n), feeFor(1001, 7n), feeFor(1, 1n)]).toEqual([7n, 8n, 1n])
  expect(feeRateOf(feeFor(3521, 1000n), 3521)).toBe(1000n)
})
