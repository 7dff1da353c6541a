import { describe, expect, test } from 'vitest'
import { withBitFlipped } from '../../../test/support/proof-cases.ts'
import { seededRandom } from '../../../test/support/seeded.ts'
import { deriveAddress, randomAddress } from './addresses.ts'
import { assetTag, commit, G, NATIVE_ASSET, U } from './commitment.ts'
import { encodePoint, multiScalar } from './group.ts'
import { hash } from './hash.ts'
import { keysFromSecret, networkKeys } from './keys.ts'
import { makeNote, NOTE_CIPHERTEXT_BYTES, openNote } from './note.ts'
import { randomScalar } from './scalar.ts'
import { scanNotes } from './scan.ts'
import { open, seal, x25519 } from './sodium.ts'

const random = seededRandom('notes')
const { spendKey, viewKey } = keysFromSecret(random(32))
const keys = networkKeys(viewKey, 'ours')
const [first, second] = [0, 1].map((index) => deriveAddress(keys, { account: 0, index }))

const COINS = { amount: 12n, asset: NATIVE_ASSET, tagBlinding: 0n, memo: 'rent' }
const TOKENS = { ...COINS, asset: random(32), tagBlinding: randomScalar(random) }

function pay(address, contents = COINS) {
  const tag =
    contents.asset === NATIVE_ASSET ? undefined : encodePoint(assetTag(contents.asset, contents.tagBlinding))
  const place = { context: random(32), position: 1, tag }
  const { note, seed, mask } = makeNote(address, contents, place, random)
  return { note: { ...note, ...place }, seed, mask, address }
}

const scan = (note) => scanNotes(keys, [note])[0]

/** What a dishonest sender can do: seal any plaintext under the right key. */
function resealed(note, edit, ephemeralKey = note.ephemeralKey) {
  const shared = x25519(keys.incomingKey, note.ephemeralKey)
  const keyFor = (shown) => hash('noteCipher', shared, shown, note.context, note.position)
  const nonce = new Uint8Array(24)
  const plaintext = edit(open(keyFor(note.ephemeralKey), nonce, note.ciphertext))
  return { ...note, ephemeralKey, ciphertext: seal(keyFor(ephemeralKey), nonce, plaintext) }
}
/** Offsets in the plaintext. */
const AT = { amount: 0, asset: 8, tagBlinding: 40, diversifier: 72, seed: 88, memo: 120 }
const overwrite = (at, bytes) => (plaintext) => (plaintext.set(bytes, at), plaintext)

describe('an honest note', () => {
  test.each([0n, 1n, 2n ** 53n + 1n, 2n ** 64n - 1n])('carries %s units exactly', (amount) => {
    for (const contents of [
      { ...COINS, amount },
      { ...TOKENS, amount },
    ]) {
      const { note, seed, mask } = pay(first, contents)
      expect(scan(note)).toMatchObject({ ...contents, seed, mask, account: 0, index: 0 })
      expect(openNote(note, first, seed)).toEqual({ ...contents, mask })
    }
  })

  test('is found at the 1,000th address of a far account, with the secret that spends it', () => {
    const { note } = pay(deriveAddress(keys, { account: 70_000, index: 999 }))
    const received = scan(note)
    expect(received).toMatchObject({ account: 70_000, index: 999 })
    expect(encodePoint(multiScalar([received.x, spendKey], [G, U]))).toEqual(note.key)
  })

  test.each(['', 'é'.repeat(64), '\ufeff<b>\0\n'])('carries the memo %j at the one size', (memo) => {
    const { note } = pay(first, { ...COINS, memo })
    expect(note.ciphertext).toHaveLength(NOTE_CIPHERTEXT_BYTES)
    expect(scan(note).memo).toBe(memo)
  })

  test('is not made with a memo or an amount that does not fit', () => {
    expect(() => pay(first, { ...COINS, memo: 'é'.repeat(64) + '!' })).toThrow(
      expect.objectContaining({ code: 'memo_too_long', field: 'memo' }),
    )
    for (const amount of [-1n, 2n ** 64n]) expect(() => pay(first, { ...COINS, amount })).toThrow()
  })

  test('is hidden from the same wallet on another network, and opens for no other address or seed', () => {
    const { note, seed } = pay(first)
    expect(scanNotes(networkKeys(viewKey, 'another'), [note])).toEqual([undefined])
    expect(openNote(note, second, seed)).toBeUndefined()
    expect(openNote(note, first, random(32))).toBeUndefined()
  })
})

test("other people's notes are passed over, even when the view tag matches", () => {
  const { note } = pay(randomAddress('ours', random))
  const everyTag = Array.from({ length: 256 }, (_, viewTag) => ({ ...note, viewTag }))
  expect(scanNotes(keys, everyTag).filter(Boolean)).toEqual([])
})

test('a garbled memo does not cost the recipient the money', () => {
  const note = resealed(pay(first).note, overwrite(AT.memo, [255, 0xff, 0xfe]))
  expect(scan(note)).toMatchObject({ amount: 12n, memo: expect.stringMatching(/^\ufffd\ufffdnt/) })
})

describe('is not credited and proves no payment, and the scan goes on:', () => {
  const [coins, tokens, sound] = [pay(first), pay(first, TOKENS), pay(second)]
  const altered = (paid, change) => ({ ...paid, note: { ...paid.note, ...change } })
  const lying = (paid, at, bytes) => ({ ...paid, note: resealed(paid.note, overwrite(at, bytes)) })
  const madeFor = (address) => ({ ...pay(address), address: first })

  /** The same seed, and so the same one-time key if anything could repeat it, sealed afresh elsewhere. */
  function burning(place) {
    const repeated = makeNote(first, COINS, { ...coins.note, ...place }, () => coins.seed).note
    return altered(coins, { ...repeated, ...place, key: coins.note.key })
  }

  test.each([
    ['a copy in another transaction', altered(coins, { context: random(32) })],
    ['a one-time key repeated in another transaction', burning({ context: random(32) })],
    ['a one-time key repeated at another position', burning({ position: 2 })],
    [
      "a note mixed from one address and another's spend key",
      madeFor({ ...first, spendKey: second.spendKey }),
    ],
    ['a note that names another of our addresses', lying(coins, AT.diversifier, second.diversifier)],
    ['a note that names an address we never made', lying(coins, AT.diversifier, random(16))],
    [
      'a commitment to another amount',
      altered(coins, { commitment: encodePoint(commit(NATIVE_ASSET, 11n, coins.mask)) }),
    ],
    ['an amount above what is committed', lying(coins, AT.amount, [1])],
    ['another seed', lying(coins, AT.seed, random(32))],
    ['coins that claim to be tokens', lying(coins, AT.asset, TOKENS.asset)],
    ['coins with a tag blinding', lying(coins, AT.tagBlinding, [1])],
    ['coins in a token bundle', altered(coins, { tag: tokens.note.tag })],
    ['tokens in the native bundle', altered(tokens, { tag: undefined })],
    ['a tag that does not open', altered(tokens, { tag: encodePoint(assetTag(TOKENS.asset, 1n)) })],
    ['a tag blinding that is no scalar', lying(tokens, AT.tagBlinding, new Uint8Array(32).fill(0xff))],
    ['an ephemeral key of low order', altered(coins, { ephemeralKey: new Uint8Array(32) })],
    [
      'an ephemeral key written another way',
      altered(coins, { ephemeralKey: withBitFlipped(coins.note.ephemeralKey, 31, 7) }),
    ],
    [
      'an ephemeral key that hides it from its recipient',
      { ...coins, note: resealed(coins.note, (same) => same, random(32)) },
    ],
    ['a wrong view tag', altered(coins, { viewTag: coins.note.viewTag ^ 1 })],
    ['a damaged ciphertext', altered(coins, { ciphertext: withBitFlipped(coins.note.ciphertext, 200) })],
    ['a short plaintext', { ...coins, note: resealed(coins.note, (plaintext) => plaintext.subarray(1)) }],
  ])('%s', (_, { note, address, seed }) => {
    expect(scanNotes(keys, [note, sound.note])).toEqual([undefined, expect.objectContaining({ index: 1 })])
    expect(openNote(note, address, seed)).toBeUndefined()
  })
})
