import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { JsonError } from '../../../shared/json.ts'
import type { Random } from '../../crypto/random.ts'
import { NONCE_BYTES, open, seal } from '../../crypto/sodium.ts'
import { walletClosed } from './faults.ts'
import { decodeRecord, encodeRecord } from './record-codec.ts'

const BLINDED_BYTES = 16

const subkey = (key: Uint8Array, label: string) => hmac(sha256, key, Buffer.from(label))
const placeOf = (table: string, id: Uint8Array) => Buffer.concat([Buffer.from(`${table}\0`), id])

/** Seals values for one place in the file, so that none can be moved to another, and hides their ids. */
export class DataKey {
  readonly #sealing: Uint8Array
  /** Keyed once and cloned for each id, which is many times faster than Node's own HMAC. */
  readonly #blinding: ReturnType<typeof hmac.create>
  readonly #random: Random
  #isWiped = false

  constructor(key: Uint8Array, random: Random) {
    this.#sealing = subkey(key, 'sotto/wallet/1/seal')
    this.#blinding = hmac.create(sha256, subkey(key, 'sotto/wallet/1/blind'))
    this.#random = random
  }

  blind(text: string): Buffer {
    if (this.#isWiped) throw walletClosed()
    return Buffer.from(this.#blinding.clone().update(Buffer.from(text)).digest().subarray(0, BLINDED_BYTES))
  }

  seal(table: string, id: Uint8Array, value: unknown): Uint8Array {
    const nonce = this.#random(NONCE_BYTES)
    const plaintext = encodeRecord(value)
    const sealed = seal(this.#sealing, nonce, plaintext, placeOf(table, id))
    plaintext.fill(0)
    return Buffer.concat([nonce, sealed])
  }

  /** Gives nothing under another key, in another place, after any change, or for what is no record. */
  open(table: string, id: Uint8Array, sealed: Uint8Array): unknown {
    if (sealed.length < NONCE_BYTES) return undefined
    const [nonce, ciphertext] = [sealed.subarray(0, NONCE_BYTES), sealed.subarray(NONCE_BYTES)]
    const plaintext = open(this.#sealing, nonce, ciphertext, placeOf(table, id))
    if (!plaintext) return undefined
    try {
      return decodeRecord(plaintext)
    } catch (error) {
      if (error instanceof JsonError) return undefined
      throw error
    } finally {
      plaintext.fill(0)
    }
  }

  wipe(): void {
    this.#sealing.fill(0)
    this.#blinding.destroy()
    this.#isWiped = true
  }
}
