import { describe, expect, test } from 'vitest'
import { COIN, TestChain } from '../../../../test/support/chain.ts'
import { altered, forge } from '../../../../test/support/forgery.ts'
import { MAX_AMOUNT } from '../../../shared/amount.ts'
import { NATIVE_ASSET, valueBase } from '../../crypto/commitment.ts'
import { add, decodePoint, encodePoint, multiply } from '../../crypto/group.ts'
import { networkTag } from '../../crypto/keys.ts'
import { ORDER, reduce } from '../../crypto/scalar.ts'
import { proveAllocation } from '../genesis/founding.ts'
import { read, slots } from '../records.ts'
import { readTransaction } from './encoding.ts'
import { Transaction } from './transaction.ts'

function funded() {
  const chain = new TestChain()
  const [alice, bob] = [chain.wallet('alice'), chain.wallet('bob')]
  chain.confirm(chain.founder.pay(alice, 100n * COIN))
  return { chain, alice, bob }
}

const { chain, alice, bob } = funded()
const draft = (fixed = {}) => alice.draft({ payments: [{ to: bob, amount: COIN }], ...fixed })
const payment = alice.prove(draft())
const codesOf = ({ outcomes }) => outcomes.map(({ refusal }) => refusal?.code ?? 'accepted')

test('a payment moves its amount, and its fee goes to the stakers', () => {
  const { chain, alice, bob } = funded()
  const before = read(chain.state, slots.supply)
  const { fee } = chain.confirm(alice.pay(bob, 30n * COIN, { memo: 'rent' })).transaction
  expect(bob.notes()).toMatchObject([{ amount: 30n * COIN, memo: 'rent' }])
  expect(alice.balance()).toBe(70n * COIN - fee)
  expect(read(chain.state, slots.supply)).toEqual({
    ...before,
    notes: before.notes - fee,
    rewards: before.rewards + fee,
  })
})

describe('a double spend is refused', () => {
  test('in one transaction', () => {
    const twice = draft()
    twice.native.spends.push(twice.native.spends[0])
    twice.native.payments[0].amount += 100n * COIN
    expect(chain.verdictOn(forge(chain, alice, twice))).toBe('double_spend')
  })

  test('in one block', () => {
    const { chain, alice, bob } = funded()
    expect(codesOf(chain.run([alice.pay(bob, 1n), alice.pay(bob, 2n)]))).toEqual(['accepted', 'double_spend'])
    expect(bob.balance()).toBe(1n)
  })

  test('later, as the same bytes or in another ring', () => {
    const { chain, alice, bob } = funded()
    const [note] = alice.notes()
    const again = alice.draft({ payments: [{ to: bob, amount: 2n }] })
    const first = chain.confirm(alice.pay(bob, 1n))
    again.native.spends = [alice.spend(note)]
    expect(chain.verdictOn(first)).toBe('double_spend')
    expect(chain.verdictOn(alice.prove(again))).toBe('double_spend')
  })
})

describe('an amount out of range is refused, though the bundle balances', () => {
  const shifted = (shift) =>
    forge(chain, alice, draft(), ({ native }) => {
      native.outputs.forEach((output, i) => {
        const value = multiply(reduce(i === 0 ? shift : -shift), valueBase(NATIVE_ASSET))
        output.commitment = encodePoint(add(decodePoint(output.commitment), value))
      })
    })

  test('a negative one', () => expect(chain.verdictOn(shifted(1000n * COIN))).toBe('invalid_range_proof'))
  test('two that wrap round the order', () =>
    expect(chain.verdictOn(shifted(ORDER / 2n))).toBe('invalid_range_proof'))
  test('2^64', () => expect(chain.verdictOn(shifted(2n ** 64n))).toBe('invalid_range_proof'))
  test('a fee above all the coins there are', () => {
    expect(chain.verdictOn(altered(payment, (tx) => (tx.fee = MAX_AMOUNT)))).toBe('exceeds_supply')
  })
})

test.each([1n, -1n])('a bundle that is off by %d is unbalanced', (error) => {
  const off = draft()
  off.native.payments[0].amount += error
  expect(() => alice.prove(off)).toThrow(expect.objectContaining({ code: 'unbalanced' }))
  expect(chain.verdictOn(forge(chain, alice, off))).toBe('unbalanced')
})

describe('a ring is refused', () => {
  const withRing = (change) => altered(payment, (tx) => change(tx.native.inputs[0].ring))

  test('with a repeated member', () => {
    expect(chain.verdictOn(withRing((ring) => (ring[1] = ring[0])))).toBe('repeated_ring_member')
  })

  test('with an unknown member', () => {
    const next = chain.state.size('nativeNotes')
    expect(chain.verdictOn(withRing((ring) => (ring[15] = next)))).toBe('unknown_ring_member')
  })

  test('with a note of the same block', () => {
    const { chain, alice, bob } = funded()
    const early = altered(alice.pay(bob, 1n), (tx) => tx.native.inputs[0].ring[15]++)
    expect(codesOf(chain.run([chain.founder.pay(bob, 1n), early]))).toEqual([
      'accepted',
      'unknown_ring_member',
    ])
  })

  test('whose signer owns none of its notes', () => {
    const stolen = draft()
    stolen.native.spends[0].ring = stolen.native.spends[0].ring.map((member, i) => ({ ...member, index: i }))
    stolen.native.spends[0].index = draft().native.spends[0].ring.findIndex(
      ({ index }) => index === alice.notes()[0].poolIndex,
    )
    expect(chain.verdictOn(alice.prove(stolen))).toBe('invalid_ring_signature')
  })

  test('whose signature is false, though that of an earlier input is true', () => {
    const { chain, alice, bob } = funded()
    chain.confirm(chain.founder.pay(alice, 100n * COIN))
    const both = alice.pay(bob, 150n * COIN)
    const copied = altered(both, (_, { bundles: [{ rings }] }) => (rings[1] = rings[0]))
    expect([both, copied].map((sent) => chain.verdictOn(sent))).toEqual([
      'accepted',
      'invalid_ring_signature',
    ])
  })
})

describe('a non-canonical encoding is refused', () => {
  const flagAt = 1 + 4 + 6 + 8
  const fieldPrime = Uint8Array.of(0xed, ...Array(30).fill(0xff), 0x7f)

  test.each([
    ['a trailing byte', () => Uint8Array.of(...payment.bytes, 0)],
    ['a missing byte', () => payment.bytes.slice(0, -1)],
    ['nothing', () => new Uint8Array()],
    ['a flag of 2', () => payment.bytes.with(flagAt + 1, 2)],
    ['a ring out of order', () => altered(payment, (tx) => tx.native.inputs[0].ring.reverse())],
    [
      'a key image with its top bit set',
      () => altered(payment, (tx) => (tx.native.inputs[0].keyImage[31] |= 0x80)),
    ],
    [
      'a note key that is not reduced',
      () => forge(chain, alice, draft(), (tx) => (tx.native.outputs[0].key = fieldPrime)),
    ],
  ])('%s', (_, make) => expect(chain.verdictOn(make())).toBe('invalid_encoding'))

  test('a response with the order added', () => {
    const bytes = altered(payment, (_, { balance }) => {
      const value = BigInt(`0x${Buffer.from(balance.slice(32)).reverse().toString('hex')}`) + ORDER
      balance.set(Buffer.from(value.toString(16).padStart(64, '0'), 'hex').reverse(), 32)
    })
    expect(chain.verdictOn(bytes)).toBe('unbalanced')
  })
})

test('a fee one unit under the minimum is refused', () => {
  expect(chain.verdictOn(payment)).toBe('accepted')
  expect(chain.verdictOn(alice.prove(draft({ fee: payment.transaction.fee - 1n })))).toBe('fee_too_low')
})

test('a transaction is good up to its expiry and no later', () => {
  const brief = alice.prove(draft({ expiresAt: chain.time + 5000 }))
  expect(chain.verdictOn(brief, { after: 5000 })).toBe('accepted')
  expect(chain.verdictOn(brief, { after: 5001 })).toBe('expired')
})

test("another network's transaction is refused, even with this one's tag", () => {
  const other = new TestChain({ seed: 'other' })
  const foreign = other.founder.pay(other.wallet('bob'), 1n)
  expect(chain.verdictOn(foreign)).toBe('wrong_network')
  expect(chain.verdictOn(altered(foreign, (tx) => (tx.network = networkTag(chain.chainId))))).toBe(
    'unbalanced',
  )
})

test('an allocation is refused after the genesis', () => {
  const gift = proveAllocation(
    1,
    [{ address: alice.address, amount: COIN, memo: '' }],
    alice.keys,
    chain.random,
  )
  expect(chain.verdictOn(gift)).toBe('genesis_only')
})

test.each([
  ['unsupported_version', () => payment.bytes.with(0, 2)],
  ['transaction_too_large', () => new Uint8Array(100_000).fill(1)],
  ['invalid_shape', () => altered(payment, (tx) => (tx.record = tx.record.slice(1)))],
  ['invalid_shape', () => Transaction.encode({ ...payment.transaction, native: undefined })],
  [
    'invalid_shape',
    () =>
      Transaction.encode({ ...payment.transaction, native: { ...payment.transaction.native, inputs: [] } }),
  ],
])('a malformed transaction is refused as %s', (code, make) => expect(chain.verdictOn(make())).toBe(code))

test('a withdrawal needs a native bundle, and no action on a stake moves a token', () => {
  const position = { position: new Uint8Array(32), sequence: 0 }
  const { native } = payment.transaction
  const token = { ...native, tag: new Uint8Array(32) }
  const decoding = (fields) => () =>
    readTransaction(Transaction.encode({ ...payment.transaction, native: undefined, ...fields }))
  expect(
    decoding({ action: { kind: 'withdraw', ...position, amount: 1n }, record: new Uint8Array() }),
  ).toThrow('lacks a native bundle')
  expect(decoding({ action: { kind: 'unstake', ...position }, token })).toThrow('moves no tokens')
})

test.each([
  ['height', (chain) => ({ kind: 'height', height: chain.height + 3 })],
  ['time', (chain) => ({ kind: 'time', time: chain.time + 3000 })],
])('a note locked by %s is neither spent nor a decoy until then', (_, lockFor) => {
  const { chain, alice, bob } = funded()
  chain.confirm(alice.pay(bob, COIN, { lock: lockFor(chain) }))
  const [locked] = bob.notes()
  const fee = payment.transaction.fee
  const payments = [{ address: alice.address, amount: COIN - fee, memo: '' }]
  const spent = bob.prove({ expiresAt: 2 ** 47, fee, native: { spends: [bob.spend(locked)], payments } })
  const decoyed = alice.draft({ payments: [] })
  const [spend] = decoyed.native.spends
  const member = bob.spend(locked).ring.find(({ index }) => index === locked.poolIndex)
  spend.ring = [...spend.ring.slice(1), member].sort((a, b) => a.index - b.index)
  const both = [spent, alice.prove(decoyed)]
  expect(codesOf(chain.run(both))).toEqual(['locked_ring_member', 'locked_ring_member'])
  expect(codesOf(chain.run(both))).toEqual(['accepted', 'accepted'])
})

describe('changing a byte makes a transaction invalid', () => {
  /** Every `stride`th byte of the body and a byte of every word of the proofs, each changed at random. */
  function survivors(chain, { bytes }, stride) {
    const bodyLength = Transaction.encode(readTransaction(bytes).transaction).length
    const draw = (bound) => chain.random(1)[0] % bound
    const places = []
    for (let at = 0; at < bodyLength; at += stride) places.push(at + draw(stride))
    for (let at = bodyLength; at < bytes.length; at += 32 * stride) places.push(at + draw(32))
    expect(chain.verdictOn(bytes)).toBe('accepted')
    return places.filter((at) => chain.verdictOn(bytes.with(at, bytes[at] ^ (1 + draw(255)))) === 'accepted')
  }

  test('a payment', () => expect(survivors(chain, payment, 1)).toEqual([]))

  test('a token payment with a lock, and an unstaking', () => {
    const { chain, alice, bob } = funded()
    const { asset } = chain.confirm(alice.issue('GRAIN', 50n))
    const lock = { kind: 'height', height: 9 }
    expect(survivors(chain, alice.pay(bob, 5n, { asset, lock }), 8)).toEqual([])
    const operator = chain.genesis.charter.validators[0].request.position
    expect(survivors(chain, chain.founder.act(operator, { kind: 'unstake', amount: COIN }), 1)).toEqual([])
  })
})
