// A node's keys, as the spend key gives them back. A view key gives nothing here.
import { concatBytes, equalBytes } from '@noble/curves/utils.js'
import { U } from './commitment.ts'
import { decodePoint, encodePoint, multiply, type Point } from './group.ts'
import { hash } from './hash.ts'
import { authority, type ViewKey } from './keys.ts'
import type { Random } from './random.ts'
import { encodeScalar, randomScalar, type Scalar } from './scalar.ts'
import { NONCE_BYTES, open, seal } from './sodium.ts'

const SEED_BYTES = 32
const POINT_BYTES = 32
/** Each cipher key seals one message. */
const NONCE = new Uint8Array(NONCE_BYTES)

/** Ed25519 seeds. */
export interface NodeSeeds {
  consensus: Uint8Array
  peer: Uint8Array
}

/** `salt` is that of the founder's request, which the genesis publishes. */
export function deriveNodeKeys(spendKey: Scalar, salt: Uint8Array): NodeSeeds {
  const y = encodeScalar(spendKey)
  const consensus = hash('consensusKey', y, salt)
  y.fill(0)
  return { consensus, peer: hash('peerKey', consensus) }
}

/** Whether a phrase gives these keys back, which they show without it. Random keys have no such relation. */
export const areDerived = ({ consensus, peer }: NodeSeeds) => equalBytes(peer, hash('peerKey', consensus))

const cipherKey = (ephemeral: Uint8Array, shared: Point, genesisHash: Uint8Array) =>
  hash('nodeKeysCipher', ephemeral, encodePoint(shared), genesisHash)

/** Hashed ElGamal to y·U: r·U, then the seeds sealed under r·y·U. Sealing needs no password. */
export function sealNodeKeys(
  keys: NodeSeeds,
  to: { viewKey: ViewKey; genesisHash: Uint8Array },
  random: Random,
): Uint8Array {
  const r = randomScalar(random)
  const ephemeral = encodePoint(multiply(r, U))
  const key = cipherKey(ephemeral, multiply(r, decodePoint(authority(to.viewKey))!), to.genesisHash)
  return concatBytes(ephemeral, seal(key, NONCE, concatBytes(keys.consensus, keys.peer)))
}

/** Gives nothing under another spend key, or for another genesis. */
export function openNodeKeys(
  sealed: Uint8Array,
  spendKey: Scalar,
  genesisHash: Uint8Array,
): NodeSeeds | undefined {
  const ephemeral = sealed.slice(0, POINT_BYTES)
  const point = ephemeral.length === POINT_BYTES && decodePoint(ephemeral)
  if (!point) return undefined
  const key = cipherKey(ephemeral, multiply(spendKey, point), genesisHash)
  const seeds = open(key, NONCE, sealed.subarray(POINT_BYTES))
  if (seeds?.length !== 2 * SEED_BYTES) return undefined
  return {
    consensus: Uint8Array.from(seeds.subarray(0, SEED_BYTES)),
    peer: Uint8Array.from(seeds.subarray(SEED_BYTES)),
  }
}
