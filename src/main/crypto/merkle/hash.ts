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
  // A Buffer lives outside the heap, and takes as long to allocate as a short input takes to hash.
  const text = hash('sha256', input, 'binary')
  const digest = new Uint8Array(HASH_BYTES)
  for (let i = 0; i < HASH_BYTES; i++) digest[i] = text.charCodeAt(i)
  return digest
}
