import { hash } from 'node:crypto'

export const HASH_BYTES = 32

const scratch = new Uint8Array(4096)

/** SHA-256 of the parts, joined. Trees hash millions of short inputs, so those share one buffer. */
export function sha256(...parts: ArrayLike<number>[]): Uint8Array {
  const length = parts.reduce((sum, part) => sum + part.length, 0)
  const input = length <= scratch.length ? scratch.subarray(0, length) : new Uint8Array(length)
  let offset = 0
  for (const part of parts) {
    input.set(part, offset)
    offset += part.length
  }
  const digest = hash('sha256', input, 'buffer')
  return new Uint8Array(digest.buffer, digest.byteOffset, HASH_BYTES)
}
