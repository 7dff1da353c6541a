import { keccakP } from '@noble/hashes/sha3.js'
import { FOREIGN_LABELS } from './labels.ts'

const STATE_BYTES = 200
const RATE = 166
const INBOUND = 1
const APPLICATION = 2
const CIPHER = 4
const META = 16

/** The three operations of STROBE-128 (version 1.0.2) that a Merlin transcript uses. */
export class Strobe {
  readonly #state = new Uint8Array(new ArrayBuffer(STATE_BYTES))
  #position = 0
  #operationStart = 0

  static start(protocol: Uint8Array): Strobe {
    const strobe = new Strobe()
    strobe.#state.set([1, RATE + 2, 1, 0, 1, 96, ...new TextEncoder().encode(FOREIGN_LABELS.strobe)])
    strobe.#permute()
    strobe.absorbMeta(protocol)
    return strobe
  }

  clone(): Strobe {
    const copy = new Strobe()
    copy.#state.set(this.#state)
    copy.#position = this.#position
    copy.#operationStart = this.#operationStart
    return copy
  }

  /** meta-AD, over the parts joined. */
  absorbMeta(...parts: Uint8Array[]): void {
    this.#begin(META | APPLICATION)
    for (const part of parts) this.#absorb(part)
  }

  /** AD. */
  absorb(data: Uint8Array): void {
    this.#begin(APPLICATION)
    this.#absorb(data)
  }

  /** PRF. */
  squeeze(length: number): Uint8Array {
    this.#begin(INBOUND | APPLICATION | CIPHER)
    if (this.#position !== 0) this.#endBlock()
    const output = new Uint8Array(length)
    for (let i = 0; i < length; i++) {
      output[i] = this.#state[this.#position]!
      this.#state[this.#position] = 0
      if (++this.#position === RATE) this.#endBlock()
    }
    return output
  }

  #begin(flags: number): void {
    const previous = this.#operationStart
    this.#operationStart = this.#position + 1
    this.#absorb(Uint8Array.of(previous, flags))
  }

  #absorb(data: Uint8Array): void {
    for (let i = 0; i < data.length; i++) {
      this.#state[this.#position]! ^= data[i]!
      if (++this.#position === RATE) this.#endBlock()
    }
  }

  #endBlock(): void {
    this.#state[this.#position]! ^= this.#operationStart
    this.#state[this.#position + 1]! ^= 0x04
    this.#state[RATE + 1]! ^= 0x80
    this.#permute()
    this.#position = this.#operationStart = 0
  }

  #permute(): void {
    keccakP(new Uint32Array(this.#state.buffer))
  }
}
