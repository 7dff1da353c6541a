import { ed25519 } from '@noble/curves/ed25519.js'
import { sha256 } from '../crypto/merkle/hash.ts'

export const validatorIdOf = (consensusKey: Uint8Array) => sha256(consensusKey).slice(0, 20)

/** By RFC 8032, which is stricter than CometBFT: it refuses keys of low order, for which anyone can sign. */
export function isSignedByConsensusKey(key: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
  try {
    return ed25519.verify(signature, message, key, { zip215: false })
  } catch {
    return false
  }
}
