import { describe, expect, test } from 'vitest'
import { COIN } from '../../../test/support/chain.ts'
import { forge } from '../../../test/support/forgery.ts'
import { anchorOf } from '../../../test/support/proof-files.ts'
import { SignedChain, signersOf, signHeader } from '../../../test/support/signed-chain.ts'
import { formatAddress } from '../../shared/address.ts'
import { NATIVE_ASSET } from '../crypto/commitment.ts'
import { scanNotes } from '../crypto/scan.ts'
import { openRecord } from '../crypto/sender-record.ts'
import { tokenSlots } from '../ledger/features/tokens/records.ts'
import { sameBytes } from '../ledger/fields.ts'
import { slots } from '../ledger/records.ts'
import { contextOf, notesOf } from '../ledger/transaction/transaction.ts'
import { openAnchor } from './anchor.ts'
import { checkPayment } from './kinds/payment.ts'
import { checkReserve, proveReserve } from './kinds/reserve.ts'
import { checkState } from './kinds/state.ts'

const chain = new SignedChain()
const { founder } = chain
const [alice, bob] = [chain.wallet('alice'), chain.wallet('bob')]
const lock = { kind: 'height', height: 1000 }
const spent = chain.confirm(founder.pay(alice, 5n * COIN))
chain.confirm(alice.pay(bob, COIN))
const paid = chain.confirm(founder.pay(alice, 70n * COIN, { memo: 'wages' }))
const locked = chain.confirm(founder.pay(alice, 900n * COIN, { lock }))
const issued = chain.confirm(founder.issue('GRAIN', 10n ** 12n))
const grain = chain.confirm(founder.pay(alice, 10n ** 11n, { asset: issued.asset }))
const garbled = chain.confirm(
  forge(chain, founder, founder.draft({ payments: [{ to: alice, amount: COIN }] }), ({ native }) =>
    native.outputs.forEach((output) => (output.viewTag ^= 1)),
  ),
)

const entryOf = ({ id }) => chain.entries().findIndex(({ body }) => body.id && sameBytes(body.id, id))
const assetEntry = entryOf(issued) + 1
const refuted = (reason) =>
  expect.objectContaining({ code: 'false_proof', message: expect.stringContaining(reason) })

describe('an anchor', () => {
  const strangers = signersOf('stranger')

  test("that strangers signed under the network's id is false", () => {
    const headers = [signHeader(chain.tip.header, strangers)]
    expect(() => openAnchor({ ...anchorOf(chain, {}), headers })).toThrow(refuted("the network's founders"))
  })

  test('follows the validators through the headers that link them', () => {
    const handing = signHeader(chain.signed[3].header, chain.tip.validators, { nextValidators: strangers })
    const headers = [handing, signHeader(chain.tip.header, strangers)]
    expect(openAnchor({ ...anchorOf(chain, {}), headers }).header.height).toBe(chain.height)
  })

  test("with another network's charter is false", () => {
    const other = new SignedChain({ seed: 'other' })
    other.idle(1)
    const { charter } = anchorOf(other, {})
    expect(() => openAnchor({ ...anchorOf(chain, {}), charter })).toThrow(refuted('another network'))
  })
})

describe('a payment proof', () => {
  function proofOf(sent, amount, claims = {}) {
    const record = openRecord(founder.keys, contextOf(sent.transaction), sent.transaction.record)
    const position = record.findIndex(({ address }) => sameBytes(address.spendKey, alice.address.spendKey))
    const note = {
      position,
      seed: record[position].seed,
      amount,
      asset: NATIVE_ASSET,
      asset_entry: null,
      lock: null,
    }
    const entry = entryOf(sent)
    const anchor = anchorOf(chain, { entries: [entry, assetEntry] })
    return {
      transaction: sent.id,
      address: formatAddress(alice.address),
      notes: [{ ...note, ...claims }],
      entry,
      anchor,
    }
  }

  test('shows the amount, asset, lock and memo', () => {
    expect(checkPayment(proofOf(paid, 70n * COIN)).payments).toMatchObject([
      { memo: 'wages', lock: undefined },
    ])
    expect(checkPayment(proofOf(locked, 900n * COIN, { lock })).payments).toMatchObject([{ lock }])
    const token = proofOf(grain, 10n ** 11n, { asset: issued.asset, asset_entry: assetEntry })
    expect(checkPayment(token).payments[0].currency.ticker).toBe('GRAIN')
  })

  test('cannot hide a lock, pass a token as the coin, count a note twice or name another address', () => {
    const honest = proofOf(paid, 70n * COIN)
    expect(() => checkPayment(proofOf(locked, 900n * COIN))).toThrow(refuted('time lock'))
    expect(() => checkPayment(proofOf(grain, 10n ** 11n))).toThrow(refuted('another amount or asset'))
    expect(() => checkPayment(proofOf(grain, 10n ** 11n, { asset: issued.asset }))).toThrow(
      refuted('the token'),
    )
    expect(() => checkPayment({ ...honest, notes: [...honest.notes, ...honest.notes] })).toThrow(
      refuted('twice'),
    )
    expect(() => checkPayment({ ...honest, address: formatAddress(bob.address) })).toThrow(
      refuted('does not pay'),
    )
  })

  test("cannot give the coin a token's ticker and decimals", () => {
    expect(() => checkPayment(proofOf(paid, 70n * COIN, { asset_entry: assetEntry }))).toThrow(
      refuted('the token'),
    )
  })

  test("is false for a note that the recipient's scan would not credit", () => {
    expect(scanNotes(alice.keys, notesOf(garbled.transaction))).toEqual([undefined, undefined])
    expect(() => checkPayment(proofOf(garbled, COIN))).toThrow(refuted('does not pay'))
  })
})

describe('a reserve proof', () => {
  function noteIn(sent) {
    const found = scanNotes(alice.keys, notesOf(sent.transaction))
    const position = found.findIndex(Boolean)
    return { ...found[position], position, entry: entryOf(sent) }
  }

  function proofOf(
    notes,
    amount,
    { keys = notes.map(({ keyImage }) => slots.keyImage(keyImage).key), ...rest } = {},
  ) {
    const anchor = anchorOf(chain, { entries: [assetEntry, ...notes.map(({ entry }) => entry)], keys })
    const claim = {
      amount,
      asset: NATIVE_ASSET,
      asset_entry: null,
      challenge: 'for the audit',
      anchor,
      ...rest,
    }
    return proveReserve({ ...claim, notes, spendKey: alice.spendKey }, chain.random)
  }
  const checking = (proof) => () => checkReserve(proof, chain.random)

  test('holds for all that the notes hold, of the coin or a token, and not for a unit more', () => {
    const note = noteIn(paid)
    expect(checking(proofOf([note], 70n * COIN))).not.toThrow()
    expect(
      checking(proofOf([noteIn(grain)], 5n, { asset: issued.asset, asset_entry: assetEntry })),
    ).not.toThrow()
    expect(checking(proofOf([{ ...note, amount: note.amount + 1n }], note.amount + 1n))).toThrow(
      refuted('this much'),
    )
  })

  test.each([
    ['already spent', () => proofOf([noteIn(spent)], COIN)],
    ['are unspent', () => proofOf([noteIn(spent)], COIN, { keys: [] })],
    ['still locked', () => proofOf([noteIn(locked)], COIN)],
    ['twice', () => proofOf([noteIn(paid), noteIn(paid)], 100n * COIN)],
    ['this much', () => proofOf([noteIn(grain)], 100n * COIN)],
    ['amount and challenge', () => ({ ...proofOf([noteIn(paid)], COIN), challenge: 'for another asker' })],
  ])('is false where it must say "%s"', (reason, make) => expect(checking(make())).toThrow(refuted(reason)))
})

test('a state proof shows presence or absence, and neither in place of the other', () => {
  const [present, absent] = [slots.supply.key, tokenSlots.asset(NATIVE_ASSET).key]
  const anchor = anchorOf(chain, { keys: [present, absent] })
  const value = chain.state.get(present)
  expect(() => checkState({ key: present, value, anchor })).not.toThrow()
  expect(() => checkState({ key: absent, value: null, anchor })).not.toThrow()
  expect(() => checkState({ key: present, value: null, anchor })).toThrow(refuted('something else'))
  expect(() => checkState({ key: absent, value, anchor })).toThrow(refuted('something else'))
  expect(() => checkState({ key: present, value: null, anchor: anchorOf(chain, {}) })).toThrow(
    refuted('cover'),
  )
})
