// Bytes and base-128 integers, for the two formats that a replay goes through with every block: CometBFT's
// protobuf and the outlines of a run. The declarative codecs take ten times as long.

const SAFE = BigInt(Number.MAX_SAFE_INTEGER)
/** Enough for the distance between any two times in nanoseconds, with a sign and a flag. */
const MAX_VARINT_BYTES = 11

export class ByteWriter {
  #buffer = new Uint8Array(1024)
  #length = 0

  /** A whole number from 0 to 2^53 − 1. */
  varint(value: number): void {
    this.#reserve(8)
    for (; value >= 128; value = Math.floor(value / 128)) this.#buffer[this.#length++] = (value % 128) | 128
    this.#buffer[this.#length++] = value
  }

  bigVarint(value: bigint): void {
    for (; value > SAFE; value >>= 7n) this.raw([Number(value & 127n) | 128])
    this.varint(Number(value))
  }

  raw(bytes: ArrayLike<number>): void {
    this.#reserve(bytes.length)
    this.#buffer.set(bytes, this.#length)
    this.#length += bytes.length
  }

  /** The length, then the bytes. */
  sized(bytes: Uint8Array): void {
    this.varint(bytes.length)
    this.raw(bytes)
  }

  /** As `sized`, for whatever `write` writes. */
  nested(write: () => void): void {
    this.varint(0)
    const start = this.#length
    write()
    const size = this.#length - start
    if (size < 128) return void (this.#buffer[start - 1] = size)
    const inner = this.#buffer.slice(start, this.#length)
    this.#length = start - 1
    this.sized(inner)
  }

  /** What `write` writes, which is then taken out again. */
  capture(write: (out: this) => void): Uint8Array {
    const start = this.#length
    try {
      write(this)
      return this.#buffer.slice(start, this.#length)
    } finally {
      this.#length = start
    }
  }

  #reserve(bytes: number): void {
    if (this.#length + bytes <= this.#buffer.length) return
    const larger = new Uint8Array(2 * (this.#length + bytes))
    larger.set(this.#buffer)
    this.#buffer = larger
  }
}

const scratch = new ByteWriter()
export const written = (write: (out: ByteWriter) => void) => scratch.capture(write)

/** Throws a RangeError at the end of the bytes, and at anything above the limit that it is given. */
export class ByteReader {
  readonly #bytes: Uint8Array
  #at = 0

  constructor(bytes: Uint8Array) {
    this.#bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)
  }

  get isAtEnd(): boolean {
    return this.#at === this.#bytes.length
  }

  varint(most: number): number {
    for (let value = 0, scale = 1; scale <= 2 ** 49; scale *= 128) {
      const byte = this.#byte()
      value += (byte & 127) * scale
      if (value > most) break
      if (byte < 128) return value
    }
    throw new RangeError('A number is too large.')
  }

  bigVarint(): bigint {
    for (let value = 0n, i = 0; i < MAX_VARINT_BYTES; i++) {
      const byte = this.#byte()
      value |= BigInt(byte & 127) << BigInt(7 * i)
      if (byte < 128) return value
    }
    throw new RangeError('A number is too large.')
  }

  /** A copy. */
  raw(length: number): Uint8Array {
    if (this.#at + length > this.#bytes.length) throw new RangeError('The bytes end too soon.')
    return this.#bytes.slice(this.#at, (this.#at += length))
  }

  sized(most: number): Uint8Array {
    return this.raw(this.varint(most))
  }

  #byte(): number {
    if (this.isAtEnd) throw new RangeError('The bytes end too soon.')
    return this.#bytes[this.#at++]!
  }
}
