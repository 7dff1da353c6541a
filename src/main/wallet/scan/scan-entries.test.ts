import { expect, test } from 'vitest'
import { TestChain } from '../../../../test/support/chain.ts'
import { deriveAddress } from '../../crypto/addresses.ts'
import { encodeEntry } from '../../ledger/events.ts'
import { assemble } from '../../ledger/transaction/draft.ts'
import { transactionEvent } from '../../ledger/transaction/transaction.ts'
import { scanEntries } from './scan-entries.ts'

const chain = new TestChain()
const member = chain.wallet('member')
const other = deriveAddress(member.keys, { account: 3, index: 999 })

/** A payment to the member, with the place of the member's note. */
function payment(to, amount) {
  const { transaction, secrets } = assemble(
    chain.founder.draft({ payments: [{ to, amount }] }),
    chain.founder.keys,
    chain.random,
  )
  const position = secrets[0].outputs.findIndex((output) => output.amount === amount)
  return { transaction, position, note: transaction.native.outputs[position] }
}

function scan(transactions, since = null) {
  const entries = transactions.map((transaction, index) => ({
    index,
    firstNote: { native: 16 + 2 * index, token: 16 },
    bytes: encodeEntry({ height: 1, time: 1000 * index }, transactionEvent, {
      id: chain.random(32),
      transaction,
    }),
  }))
  return scanEntries({ keys: [{ id: 'key', keys: member.keys, since }], entries })
}

const credited = ({ findings }) => findings.flatMap(({ incoming }) => incoming.map(({ amount }) => amount))

test('finds a payment to any address of any account', () => {
  const { findings } = scan([payment(other, 7n).transaction])
  expect(findings[0].incoming).toMatchObject([{ amount: 7n, accountNumber: 3, index: 999, asset: 'native' }])
})

test.each([
  ['a commitment that does not open', (bad) => (bad.note.commitment = payment(member, 5n).note.commitment)],
  ['a low-order ephemeral key', (bad) => (bad.note.ephemeralKey = new Uint8Array(32))],
  ['the one-time key of another of our addresses', (bad) => (bad.note.key = payment(other, 5n).note.key)],
  [
    'a copy of a note under another key image',
    (bad) => (bad.transaction.native.inputs[0].keyImage = chain.random(32)),
  ],
])('does not credit %s, and goes on', (_, spoil) => {
  const bad = payment(member, 5n)
  spoil(bad)
  expect(credited(scan([bad.transaction, payment(member, 6n).transaction]))).toEqual([6n])
})

test('a one-time key that is repeated in one transaction is credited once', () => {
  const { transaction, position, note } = payment(member, 5n)
  transaction.native.outputs[1 - position] = note
  expect(credited(scan([transaction]))).toEqual([5n])
})

test('passes over what is older than the start date, but still reports its inputs', () => {
  const scanned = scan([payment(member, 5n).transaction, payment(member, 6n).transaction], 1000)
  expect(credited(scanned)).toEqual([6n])
  expect(scanned.spends).toMatchObject([{ entry: 0 }])
})
