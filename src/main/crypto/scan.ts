import { addressSecret, decryptIndex, deriveAddress, type AddressIndex } from './addresses.ts'
import type { NetworkKeys } from './keys.ts'
import { checkNote, decryptNote, viewTagOf, type OpenedNote, type PlacedNote } from './note.ts'
import { keyImage } from './ring-signature.ts'
import { reduce, type Scalar } from './scalar.ts'
import { x25519Batch } from './sodium.ts'

export interface ReceivedNote extends OpenedNote, AddressIndex {
  seed: Uint8Array
  /** The one-time key is x·G + y·U. */
  x: Scalar
  keyImage: Uint8Array
}

function receive(keys: NetworkKeys, note: PlacedNote, shared: Uint8Array): ReceivedNote | undefined {
  const claimed = decryptNote(note, shared)
  const index = claimed && decryptIndex(keys, claimed.diversifier)
  const checked = index && checkNote(note, deriveAddress(keys, index), claimed.seed)
  if (!checked) return undefined
  const x = reduce(addressSecret(keys, claimed.diversifier) + checked.tweak)
  return { ...checked.opened, ...index, seed: claimed.seed.slice(), x, keyImage: keyImage(x, note.key) }
}

/** The shared secret of each note whose view tag fits. One X25519 multiplication serves every address. */
export function matchViewTags(
  keys: NetworkKeys,
  notes: readonly Pick<PlacedNote, 'ephemeralKey' | 'viewTag'>[],
) {
  const ephemeralKeys = notes.map((note) => note.ephemeralKey)
  return x25519Batch(keys.incomingKey, ephemeralKeys).map((shared, i) =>
    shared && viewTagOf(shared) === notes[i]!.viewTag ? shared : undefined,
  )
}

/** For each note, what it holds if it is ours and sound. */
export function scanNotes(keys: NetworkKeys, notes: readonly PlacedNote[]): (ReceivedNote | undefined)[] {
  return matchViewTags(keys, notes).map((shared, i) => shared && receive(keys, notes[i]!, shared))
}
