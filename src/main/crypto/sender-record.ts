import { concatBytes } from '@noble/curves/utils.js'
import * as P from 'micro-packed'
import { ADDRESS_BYTES, addressFromBytes, addressToBytes, type Address } from '../../shared/address.ts'
import { hash } from './hash.ts'
import type { NetworkKeys } from './keys.ts'
import { SEED_BYTES } from './note.ts'
import type { Random } from './random.ts'
import { NONCE_BYTES, open, seal, TAG_BYTES } from './sodium.ts'

/** Enough to open one output again, and so to restore it to the history or prove that it was paid. */
export interface RecordEntry {
  address: Address
  seed: Uint8Array
}

const ENTRY_BYTES = ADDRESS_BYTES + SEED_BYTES
const Entries = P.array(
  null,
  P.struct({
    address: P.apply(P.bytes(ADDRESS_BYTES), { encode: addressFromBytes, decode: addressToBytes }),
    seed: P.bytes(SEED_BYTES),
  }),
)

export const recordBytes = (outputs: number): number => NONCE_BYTES + outputs * ENTRY_BYTES + TAG_BYTES

const recordKey = (keys: NetworkKeys, context: Uint8Array) => hash('senderRecord', keys.outgoingKey, context)

/** The nonce is random because a payment that expired may be built again with the same context. */
export function sealRecord(
  keys: NetworkKeys,
  context: Uint8Array,
  entries: RecordEntry[],
  random: Random,
): Uint8Array {
  const nonce = random(NONCE_BYTES)
  return concatBytes(nonce, seal(recordKey(keys, context), nonce, Entries.encode(entries)))
}

/** Gives nothing unless these keys sealed the record for this context. */
export function openRecord(
  keys: NetworkKeys,
  context: Uint8Array,
  record: Uint8Array,
): RecordEntry[] | undefined {
  if (record.length < recordBytes(0) || (record.length - recordBytes(0)) % ENTRY_BYTES !== 0) return undefined
  const plaintext = open(
    recordKey(keys, context),
    record.subarray(0, NONCE_BYTES),
    record.subarray(NONCE_BYTES),
  )
  return plaintext && Entries.decode(plaintext)
}
