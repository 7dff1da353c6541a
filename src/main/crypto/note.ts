import { equalBytes } from '@noble/curves/utils.js'
import * as P from 'micro-packed'
import { addressToBytes, DIVERSIFIER_BYTES, type Address } from '../../shared/address.ts'
import { diversifiedBase } from './addresses.ts'
import { ASSET_BYTES, assetTag, commit, G, isNative } from './commitment.ts'
import { add, decodePoint, encodePoint, multiply } from './group.ts'
import { hash, hashToScalar, partBytes } from './hash.ts'
import { LABELS } from './labels.ts'
import { decodeMemo, encodeMemo, MEMO_BYTES } from './memo.ts'
import type { Random } from './random.ts'
import { decodeScalar, encodeScalar, SCALAR_BYTES, type Scalar } from './scalar.ts'
import { NONCE_BYTES, open, seal, shortHash, TAG_BYTES, x25519 } from './sodium.ts'

/** A note as the ledger holds it. */
export interface SealedNote {
  /** The one-time key, P. */
  key: Uint8Array
  commitment: Uint8Array
  ephemeralKey: Uint8Array
  /** One byte that lets a wallet pass over 255 in 256 of other people's notes. */
  viewTag: number
  ciphertext: Uint8Array
}

/** Where a note stands. No two notes on a ledger share a context and a position. */
export interface NotePlace {
  context: Uint8Array
  /** Counts outputs across the whole transaction. */
  position: number
  /** The token bundle's asset tag. A native note has none. */
  tag?: Uint8Array | undefined
}

export type PlacedNote = SealedNote & NotePlace

export interface NoteContents {
  amount: bigint
  asset: Uint8Array
  /** t in the asset tag V + t·G; zero for a native note. */
  tagBlinding: Scalar
  memo: string
}

export interface OpenedNote extends NoteContents {
  /** m in the commitment v·V + m·G. */
  mask: Scalar
}

export const SEED_BYTES = 32

const Plaintext = P.struct({
  amount: P.U64BE,
  asset: P.bytes(ASSET_BYTES),
  tagBlinding: P.bytes(SCALAR_BYTES),
  diversifier: P.bytes(DIVERSIFIER_BYTES),
  seed: P.bytes(SEED_BYTES),
  memo: P.bytes(1 + MEMO_BYTES),
})
type Plaintext = P.UnwrapCoder<typeof Plaintext>

export const NOTE_CIPHERTEXT_BYTES = Plaintext.size! + TAG_BYTES

/** Each cipher key seals one message. */
const NONCE = new Uint8Array(NONCE_BYTES)
const VIEW_TAG_LABEL = partBytes(LABELS.viewTag)

export const viewTagOf = (shared: Uint8Array): number => shortHash(VIEW_TAG_LABEL, shared)[0]!

const cipherKey = (shared: Uint8Array, ephemeralKey: Uint8Array, place: NotePlace) =>
  hash('noteCipher', shared, ephemeralKey, place.context, place.position)

/** Everything that a seed fixes. Gives nothing if the address's keys are unusable. */
function derive(seed: Uint8Array, address: Address, place: NotePlace) {
  const secret = hash('noteSecret', seed, addressToBytes(address), place.context, place.position)
  const ephemeralSecret = hash('ephemeralSecret', secret)
  const ephemeralKey = x25519(ephemeralSecret, diversifiedBase(address.diversifier))
  const shared = x25519(ephemeralSecret, address.transmissionKey)
  const spendKey = decodePoint(address.spendKey)
  if (!ephemeralKey || !shared || !spendKey) return undefined
  const tweak = hashToScalar('noteTweak', secret)
  const key = encodePoint(add(spendKey, multiply(tweak, G)))
  return { ephemeralKey, shared, key, tweak, mask: hashToScalar('noteMask', secret) }
}

export function makeNote(
  address: Address,
  contents: NoteContents,
  place: NotePlace,
  random: Random,
): { note: SealedNote; seed: Uint8Array; mask: Scalar } {
  const { amount, asset, tagBlinding, memo } = contents
  if (isNative(asset) && tagBlinding !== 0n) throw new RangeError('A native note has no tag to blind.')
  const seed = random(SEED_BYTES)
  const derived = derive(seed, address, place)
  if (!derived) throw new RangeError('The address holds an unusable key.')
  const { key, ephemeralKey, shared, mask } = derived
  const plaintext = Plaintext.encode({
    amount,
    asset,
    tagBlinding: encodeScalar(tagBlinding),
    diversifier: address.diversifier,
    seed,
    memo: encodeMemo(memo),
  })
  const ciphertext = seal(cipherKey(shared, ephemeralKey, place), NONCE, plaintext)
  const commitment = encodePoint(commit(asset, amount, mask))
  return { note: { key, commitment, ephemeralKey, viewTag: viewTagOf(shared), ciphertext }, seed, mask }
}

/** What a note claims to hold. Nothing in it may be believed until `checkNote` passes. */
export function decryptNote(note: PlacedNote, shared: Uint8Array): Plaintext | undefined {
  if (note.ciphertext.length !== NOTE_CIPHERTEXT_BYTES) return undefined
  const plaintext = open(cipherKey(shared, note.ephemeralKey, note), NONCE, note.ciphertext)
  return plaintext && Plaintext.decode(plaintext)
}

function tagMatches(tag: Uint8Array | undefined, asset: Uint8Array, blinding: Scalar): boolean {
  if (isNative(asset)) return tag === undefined && blinding === 0n
  return tag !== undefined && equalBytes(tag, encodePoint(assetTag(asset, blinding)))
}

/**
 * Derives the note again from its seed, address and place, and gives nothing unless every part matches.
 * The recipient and the checker of a payment proof both end here, so they cannot disagree.
 */
export function checkNote(
  note: PlacedNote,
  address: Address,
  seed: Uint8Array,
): { opened: OpenedNote; tweak: Scalar } | undefined {
  const derived = derive(seed, address, note)
  if (!derived || !equalBytes(derived.ephemeralKey, note.ephemeralKey)) return undefined
  const { key, shared, tweak, mask } = derived
  if (!equalBytes(key, note.key) || viewTagOf(shared) !== note.viewTag) return undefined

  const plaintext = decryptNote(note, shared)
  if (!plaintext || !equalBytes(plaintext.seed, seed)) return undefined
  if (!equalBytes(plaintext.diversifier, address.diversifier)) return undefined

  const { amount, asset } = plaintext
  const tagBlinding = decodeScalar(plaintext.tagBlinding)
  if (tagBlinding === undefined || !tagMatches(note.tag, asset, tagBlinding)) return undefined
  if (!equalBytes(encodePoint(commit(asset, amount, mask)), note.commitment)) return undefined
  return {
    opened: { amount, asset: asset.slice(), tagBlinding, memo: decodeMemo(plaintext.memo), mask },
    tweak,
  }
}

/** Opens a note with no key, from the seed that its sender kept. */
export const openNote = (note: PlacedNote, address: Address, seed: Uint8Array): OpenedNote | undefined =>
  checkNote(note, address, seed)?.opened
