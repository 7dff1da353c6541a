import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { ed25519, x25519 } from '@noble/curves/ed25519.js'
import { argon2id } from '@noble/hashes/argon2.js'
import { blake2b } from '@noble/hashes/blake2.js'
import { KEY_BYTES, type Backend } from './backend.ts'

export const fallbackBackend: Backend = {
  name: 'noble',
  x25519(output, secret, point) {
    try {
      output.set(x25519.scalarMult(secret, point))
      return true
    } catch {
      return false
    }
  },
  verifyEd25519: (signature, message, key) => ed25519.verify(signature, message, key, { zip215: true }),
  blake2b: (output, input) => output.set(blake2b(input, { dkLen: output.length })),
  seal: (plaintext, { key, nonce, associated }) =>
    xchacha20poly1305(key, nonce, associated).encrypt(plaintext),
  open(ciphertext, { key, nonce, associated }) {
    try {
      return xchacha20poly1305(key, nonce, associated).decrypt(ciphertext)
    } catch {
      return undefined
    }
  },
  // libsodium uses one lane and rounds the memory down to whole KiB.
  argon2id: (password, salt, { passes, memoryBytes }) =>
    argon2id(password, salt, { t: passes, m: Math.floor(memoryBytes / 1024), p: 1, dkLen: KEY_BYTES }),
}
