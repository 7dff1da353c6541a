export const KEY_BYTES = 32
export const NONCE_BYTES = 24
export const TAG_BYTES = 16
export const SALT_BYTES = 16

export interface Argon2Cost {
  passes: number
  memoryBytes: number
}

interface Sealing {
  key: Uint8Array
  nonce: Uint8Array
  associated: Uint8Array
}

/** What libsodium and its fallback both provide, with equal results. Callers have checked all lengths. */
export interface Backend {
  name: 'sodium-native' | 'noble'
  /** False if the point has low order. */
  x25519(output: Uint8Array, secret: Uint8Array, point: Uint8Array): boolean
  /** By the rules of ZIP 215. */
  verifyEd25519(signature: Uint8Array, message: Uint8Array, key: Uint8Array): boolean
  blake2b(output: Uint8Array, input: Uint8Array): void
  seal(plaintext: Uint8Array, sealing: Sealing): Uint8Array
  open(ciphertext: Uint8Array, sealing: Sealing): Uint8Array | undefined
  argon2id(password: Uint8Array, salt: Uint8Array, cost: Argon2Cost): Uint8Array
}
