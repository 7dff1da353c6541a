// A former signer's addresses on the DHT, sealed to the present signer, which then answers at them too. It is no
// part of consensus; docs/moving-the-signer.md has the format.
import { ed25519, x25519 } from '@noble/curves/ed25519.js'
import * as P from 'micro-packed'
import { SottoError } from '../../shared/errors.ts'
import { hash } from '../crypto/hash.ts'
import type { Random } from '../crypto/random.ts'
import { NONCE_BYTES, open, seal } from '../crypto/sodium.ts'
import { isSignedByConsensusKey as isSignedBy } from './consensus-key.ts'
import { Bytes32, list, optional, Text } from './fields.ts'

export const MAX_INHERITED_ADDRESSES = 16
export const MAX_SEALED_BYTES = 8192
/** Each cipher key seals one message. */
const NONCE = new Uint8Array(NONCE_BYTES)

/** `seed` is that of a gateway's key, and `relay` its `dht.relay`; none stands for the bootstrap nodes. */
const Addresses = list(P.struct({ seed: Bytes32, relay: optional(Text) }), MAX_INHERITED_ADDRESSES)
export type Addresses = P.UnwrapCoder<typeof Addresses>

export interface AddressTransfer {
  /** A block that the sender signed. */
  height: number
  ephemeral: Uint8Array
  sealed: Uint8Array
  signature: Uint8Array
}

/** Each party has its own Ed25519 seed, and the other's consensus key. */
interface Parties {
  chainId: string
  secretKey: Uint8Array
  otherKey: Uint8Array
}

const digestOf = (chainId: string, { height, ephemeral, sealed }: Omit<AddressTransfer, 'signature'>) =>
  hash('addressTransfer', chainId, height, ephemeral, sealed)
const receiptDigestOf = ({ signature }: AddressTransfer) => hash('addressReceipt', signature)
const cipherKey = (ephemeral: Uint8Array, shared: Uint8Array) => hash('addressCipher', ephemeral, shared)

export function sealAddresses(
  addresses: Addresses,
  { chainId, secretKey, otherKey, height }: Parties & { height: number },
  random: Random,
): AddressTransfer {
  const secret = random(32)
  const ephemeral = x25519.getPublicKey(secret)
  const shared = x25519.getSharedSecret(secret, ed25519.utils.toMontgomery(otherKey))
  const terms = {
    height,
    ephemeral,
    sealed: seal(cipherKey(ephemeral, shared), NONCE, Addresses.encode(addresses)),
  }
  return { ...terms, signature: ed25519.sign(digestOf(chainId, terms), secretKey) }
}

export function openAddresses(
  transfer: AddressTransfer,
  { chainId, secretKey, otherKey }: Parties,
): Addresses {
  const { ephemeral, sealed, signature } = transfer
  if (signature.length !== 64 || !isSignedBy(otherKey, digestOf(chainId, transfer), signature))
    throw new SottoError('invalid_transfer', 'These addresses are not signed by the signer of that block.')
  try {
    const shared = x25519.getSharedSecret(ed25519.utils.toMontgomerySecret(secretKey), ephemeral)
    return Addresses.decode(open(cipherKey(ephemeral, shared), NONCE, sealed)!)
  } catch (cause) {
    throw new SottoError('invalid_transfer', "These addresses are not sealed to this node's key.", { cause })
  }
}

/** The present signer's word that it has stored them. */
export const signReceipt = (transfer: AddressTransfer, secretKey: Uint8Array) =>
  ed25519.sign(receiptDigestOf(transfer), secretKey)

export const isReceiptFor = (transfer: AddressTransfer, receipt: Uint8Array, consensusKey: Uint8Array) =>
  receipt.length === 64 && isSignedBy(consensusKey, receiptDigestOf(transfer), receipt)
