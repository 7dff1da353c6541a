import { keccakP } from '@noble/hashes/sha3.js'
import { FOREIGN_LABELS } from './labels.ts'

const STATE_WORDS = 50
const RATE = 166
const INBOUND = 1
const APPLICATION = 2
const CIPHER = 4
const META = 16

const permuted = new Uint32Array(STATE_WORDS)

/** The three operations of STROBE-128 (version 1.0.2) that a Merlin transcript uses. */
export class Strobe {
  /** Little-endian words. A plain array, since it is far cheaper to clone than a typed one. */
  readonly #state: number[]
  #position = 0
  #operationStart = 0

  private constructor(state: number[]) {
    this.#state = state
  }

  static start(protocol: Uint8Array): Strobe {
    const strobe = new Strobe(Array.from({ length: STATE_WORDS }, () => 0))
    const header = [1, RATE + 2, 1, 0, 1, 96, ...new TextEncoder().encode(FOREIGN_LABELS.strobe)]
    header.forEach((byte, at) => strobe.#flip(at, byte))
    strobe.#permute()
    strobe.#run(META | APPLICATION, protocol)
    return strobe
  }

  clone(): Strobe {
    const copy = new Strobe(this.#state.slice())
    copy.#position = this.#position
    copy.#operationStart = this.#operationStart
    return copy
  }

  /** meta-AD of a name and a 32-bit length, which is how Merlin announces what follows. */
  frame(name: Uint8Array, length: number): void {
    this.#run(META | APPLICATION, name)
    for (let shift = 0; shift < 32; shift += 8) this.#absorb((length >>> shift) & 0xff)
  }

  /** AD. */
  absorb(data: Uint8Array): void {
    this.#run(APPLICATION, data)
  }

  /** PRF. */
  squeeze(length: number): Uint8Array {
    this.#begin(INBOUND | APPLICATION | CIPHER)
    if (this.#position !== 0) this.#endBlock()
    const output = new Uint8Array(length)
    for (let i = 0; i < length; i++) {
      output[i] = this.#state[this.#position >> 2]! >>> (8 * (this.#position & 3))
      // Absorbing a byte of the state into itself clears it.
      this.#absorb(output[i]!)
    }
    return output
  }

  #run(flags: number, data: Uint8Array): void {
    this.#begin(flags)
    for (let i = 0; i < data.length; i++) this.#absorb(data[i]!)
  }

  #begin(flags: number): void {
    const previous = this.#operationStart
    this.#operationStart = this.#position + 1
    this.#absorb(previous)
    this.#absorb(flags)
  }

  #absorb(byte: number): void {
    this.#flip(this.#position, byte)
    if (++this.#position === RATE) this.#endBlock()
  }

  #flip(at: number, bits: number): void {
    this.#state[at >> 2]! ^= bits << (8 * (at & 3))
  }

  #endBlock(): void {
    this.#flip(this.#position, this.#operationStart)
    this.#flip(this.#position + 1, 0x04)
    this.#flip(RATE + 1, 0x80)
    this.#permute()
    this.#position = this.#operationStart = 0
  }

  #permute(): void {
    for (let i = 0; i < STATE_WORDS; i++) permuted[i] = this.#state[i]!
    keccakP(permuted)
    for (let i = 0; i < STATE_WORDS; i++) this.#state[i] = permuted[i]! | 0
  }
}
