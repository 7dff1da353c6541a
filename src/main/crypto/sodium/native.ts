import { ed25519 } from '@noble/curves/ed25519.js'
import { KEY_BYTES, TAG_BYTES, type Backend } from './backend.ts'

/** The addon takes any typed array, though its declarations still say Buffer. */
const raw = (bytes: Uint8Array) => bytes as Buffer

/** Gives nothing where the addon has no binary for this system. */
export async function loadNativeBackend(): Promise<Backend | undefined> {
  const sodium = await import('sodium-native').then(
    (module) => module.default,
    () => undefined,
  )
  if (!sodium) return undefined
  return {
    name: 'sodium-native',
    x25519(output, secret, point) {
      try {
        sodium.crypto_scalarmult(raw(output), raw(secret), raw(point))
        return true
      } catch {
        return false
      }
    },
    // libsodium is stricter than ZIP 215: what it accepts is valid, and noble decides the rest.
    verifyEd25519: (signature, message, key) =>
      sodium.crypto_sign_verify_detached(raw(signature), raw(message), raw(key)) ||
      ed25519.verify(signature, message, key, { zip215: true }),
    blake2b: (output, input) => sodium.crypto_generichash(raw(output), raw(input)),
    seal(plaintext, { key, nonce, associated }) {
      const output = new Uint8Array(plaintext.length + TAG_BYTES)
      const encrypt = sodium.crypto_aead_xchacha20poly1305_ietf_encrypt
      encrypt(raw(output), raw(plaintext), raw(associated), null, raw(nonce), raw(key))
      return output
    },
    open(ciphertext, { key, nonce, associated }) {
      const output = new Uint8Array(ciphertext.length - TAG_BYTES)
      const decrypt = sodium.crypto_aead_xchacha20poly1305_ietf_decrypt
      try {
        decrypt(raw(output), null, raw(ciphertext), raw(associated), raw(nonce), raw(key))
        return output
      } catch {
        return undefined
      }
    },
    argon2id(password, salt, { passes, memoryBytes }) {
      const key = new Uint8Array(KEY_BYTES)
      const algorithm = sodium.crypto_pwhash_ALG_ARGON2ID13
      sodium.crypto_pwhash(raw(key), raw(password), raw(salt), passes, memoryBytes, algorithm)
      return key
    },
  }
}
