import { KEY_BYTES, NONCE_BYTES, SALT_BYTES, TAG_BYTES, type Argon2Cost } from './sodium/backend.ts'
import { loadNativeBackend } from './sodium/native.ts'

export { KEY_BYTES, NONCE_BYTES, SALT_BYTES, TAG_BYTES, type Argon2Cost }

const backend = (await loadNativeBackend()) ?? (await import('./sodium/fallback.ts')).fallbackBackend

/** Which implementation is in use. The fallback gives the same results, far more slowly. */
export const sodiumBackend = backend.name

const NOTHING = new Uint8Array(0)

function requireLength(bytes: Uint8Array, length: number, name: string): void {
  if (bytes.length !== length) throw new RangeError(`${name} takes ${length} bytes, not ${bytes.length}.`)
}

/** RFC 7748, with the secret clamped. Gives nothing for a point of low order. */
export function x25519(secret: Uint8Array, point: Uint8Array): Uint8Array | undefined {
  return x25519Batch(secret, [point])[0]
}

/** One secret with many points. The results are views of one buffer. */
export function x25519Batch(secret: Uint8Array, points: readonly Uint8Array[]): (Uint8Array | undefined)[] {
  requireLength(secret, KEY_BYTES, 'An X25519 secret')
  const buffer = new ArrayBuffer(points.length * KEY_BYTES)
  return points.map((point, i) => {
    requireLength(point, KEY_BYTES, 'An X25519 point')
    const shared = new Uint8Array(buffer, i * KEY_BYTES, KEY_BYTES)
    return backend.x25519(shared, secret, point) ? shared : undefined
  })
}

/** By the rules of ZIP 215, as CometBFT checks a vote. */
export function verifyEd25519(signature: Uint8Array, message: Uint8Array, key: Uint8Array): boolean {
  requireLength(key, KEY_BYTES, 'An Ed25519 key')
  return signature.length === 2 * KEY_BYTES && backend.verifyEd25519(signature, message, key)
}

// Handing the addon a fresh array costs more than the hash itself, so these two are reused.
const hashInput = new Uint8Array(new ArrayBuffer(256))
const hashOutput = new Uint8Array(new ArrayBuffer(16))

/** BLAKE2b-128 of the parts joined, which may hold 256 bytes in all. Fast enough to run for every note. */
export function shortHash(...parts: Uint8Array[]): Uint8Array {
  let length = 0
  for (const part of parts) {
    hashInput.set(part, length)
    length += part.length
  }
  backend.blake2b(hashOutput, hashInput.subarray(0, length))
  hashInput.fill(0, 0, length)
  return hashOutput.slice()
}

/** XChaCha20-Poly1305. The result is the ciphertext followed by its tag. */
export function seal(
  key: Uint8Array,
  nonce: Uint8Array,
  plaintext: Uint8Array,
  associated: Uint8Array = NOTHING,
): Uint8Array {
  requireLength(key, KEY_BYTES, 'A key')
  requireLength(nonce, NONCE_BYTES, 'A nonce')
  return backend.seal(plaintext, { key, nonce, associated })
}

/** Gives nothing unless key, nonce, ciphertext and associated data are all as they were sealed. */
export function open(
  key: Uint8Array,
  nonce: Uint8Array,
  ciphertext: Uint8Array,
  associated: Uint8Array = NOTHING,
): Uint8Array | undefined {
  requireLength(key, KEY_BYTES, 'A key')
  requireLength(nonce, NONCE_BYTES, 'A nonce')
  return ciphertext.length < TAG_BYTES ? undefined : backend.open(ciphertext, { key, nonce, associated })
}

/** Argon2id 1.3 with one lane, to a 32-byte key. It blocks the thread, so run it in a worker. */
export function argon2id(password: Uint8Array, salt: Uint8Array, cost: Argon2Cost): Uint8Array {
  requireLength(salt, SALT_BYTES, 'A salt')
  return backend.argon2id(password, salt, cost)
}
