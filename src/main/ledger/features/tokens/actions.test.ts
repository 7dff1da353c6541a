import { describe, expect, test } from 'vitest'
import { COIN, TestChain } from '../../../../../test/support/chain.ts'
import { forge } from '../../../../../test/support/forgery.ts'
import { MAX_AMOUNT } from '../../../../shared/amount.ts'
import { G, NATIVE_ASSET, valueBase } from '../../../crypto/commitment.ts'
import { encodePoint, multiply, multiScalar } from '../../../crypto/group.ts'
import { reduce } from '../../../crypto/scalar.ts'
import { read } from '../../records.ts'
import { contextOf } from '../../transaction/transaction.ts'
import { assetIdOf, tokenSlots } from './records.ts'

const chain = new TestChain()
const [alice, bob] = [chain.wallet('alice'), chain.wallet('bob')]
chain.confirm(chain.founder.pay(alice, 100n * COIN))
const grain = chain.confirm(alice.issue('GRAIN', 1000n)).asset
const gold = chain.confirm(chain.founder.issue('GOLD', MAX_AMOUNT)).asset
const issuing = (fields = {}) =>
  alice.draft({
    action: { kind: 'issue', name: 'Salt', ticker: 'SALT', decimals: 2, supply: 10n, ...fields },
  })

test('a token is sent under a fresh tag each time, and burned', () => {
  const sent = [300n, 200n].map((amount) => chain.confirm(alice.pay(bob, amount, { asset: grain })))
  const tags = [...sent.map(({ transaction }) => transaction.token.tag), encodePoint(valueBase(grain))]
  expect(new Set(tags.map(String)).size).toBe(3)
  chain.confirm(
    alice.prove(alice.draft({ asset: grain, action: { kind: 'burn', asset: grain, amount: 100n } })),
  )
  expect([alice.balance(grain), bob.balance(grain)]).toEqual([400n, 500n])
  expect(read(chain.state, tokenSlots.asset(grain))).toMatchObject({ issued: 1000n, burned: 100n })
  expect(chain.entries().at(-1).body).toMatchObject({ kind: 'asset', asset: { burned: 100n } })
  expect(chain.founder.balance(gold)).toBe(MAX_AMOUNT)
})

test.each([
  ['invalid_name', { name: 'Sa\u202elt' }],
  ['invalid_ticker', { ticker: 'salt' }],
  ['invalid_parameter', { decimals: 19 }],
  ['invalid_amount', { supply: 0n }],
])('an issue is refused as %s', (code, fields) => {
  expect(chain.verdictOn(alice.prove(issuing(fields)))).toBe(code)
})

test('an issue cannot make more than it states', () => {
  const draft = issuing()
  draft.token.payments[0].amount++
  expect(chain.verdictOn(forge(chain, alice, draft))).toBe('unbalanced')
})

test('one token cannot be burned in the name of another', () => {
  const burning = (asset) => alice.draft({ asset: grain, action: { kind: 'burn', asset, amount: 5n } })
  expect(chain.verdictOn(alice.prove(burning(gold)))).toBe('unbalanced')
  expect(chain.verdictOn(alice.prove(burning(NATIVE_ASSET)))).toBe('unknown_asset')
})

describe('a forged tag mints nothing', () => {
  /** Gives the token bundle another value base, under which its amounts, masks and range proof are all true. */
  function retag({ token }, secrets, base) {
    token.tag = encodePoint(base)
    secrets[1].tagBlinding = 0n
    secrets[1].outputs.forEach(({ amount, mask }, i) => {
      token.outputs[i].commitment = encodePoint(multiScalar([amount, mask], [base, G]))
    })
  }

  test('minus the coin, in a bundle without inputs, to offset new coins', () => {
    const draft = issuing()
    draft.native.payments[0].amount += 10n
    const minusCoin = multiply(reduce(-1n), valueBase(NATIVE_ASSET))
    const forged = forge(chain, alice, draft, (tx, secrets) => {
      tx.action = undefined
      retag(tx, secrets, minusCoin)
    })
    expect(chain.verdictOn(forged)).toBe('unproven_tag')
  })

  test('the new token less the coin, in an issue', () => {
    const draft = issuing()
    draft.native.payments[0].amount += 10n
    const forged = forge(chain, alice, draft, (tx, secrets) => {
      const bases = [valueBase(assetIdOf(contextOf(tx))), valueBase(NATIVE_ASSET)]
      retag(tx, secrets, multiScalar([1n, reduce(-1n)], bases))
    })
    expect(chain.verdictOn(forged)).toBe('unproven_tag')
  })

  test("another token's tag, in an issue", () => {
    const forged = forge(chain, alice, issuing(), (tx, secrets) => retag(tx, secrets, valueBase(gold)))
    expect(chain.verdictOn(forged)).toBe('unproven_tag')
  })

  test('a tag that balances but that no note of the ring has', () => {
    const draft = alice.draft({ asset: grain, payments: [{ to: bob, amount: 1n }] })
    const held = draft.token.spends[0].note.amount
    draft.native.payments[0].amount += held
    const grainLessCoin = multiScalar([1n, reduce(-1n)], [valueBase(grain), valueBase(NATIVE_ASSET)])
    // The signer pretends that its note bears the forged tag; the ledger's own copy of the ring says otherwise.
    const [spend] = draft.token.spends
    spend.note = { ...spend.note, tagBlinding: 0n }
    spend.ring.find(({ index }) => index === spend.index).tag = encodePoint(grainLessCoin)
    const forged = forge(chain, alice, draft, (tx, secrets) => retag(tx, secrets, grainLessCoin))
    expect(chain.verdictOn(forged)).toBe('invalid_ring_signature')
  })

  test('an honest tag over outputs of another token', () => {
    const draft = alice.draft({ asset: grain, payments: [{ to: bob, amount: 1n }] })
    const forged = forge(chain, alice, draft, ({ token }, secrets) => {
      secrets[1].outputs.forEach(({ amount, mask }, i) => {
        token.outputs[i].commitment = encodePoint(multiScalar([amount, mask], [valueBase(gold), G]))
      })
    })
    expect(chain.verdictOn(forged)).toBe('unbalanced')
  })
})
