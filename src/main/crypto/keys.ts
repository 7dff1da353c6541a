import { concatBytes, equalBytes } from '@noble/curves/utils.js'
import { bech32m } from '@scure/base'
import { HDKey } from '@scure/bip32'
import { decodeCode, NETWORK_TAG_BYTES, tidyCode, VIEW_KEY_PREFIX } from '../../shared/address.ts'
import { SottoError } from '../../shared/errors.ts'
import { G, U } from './commitment.ts'
import { add, decodePoint, encodePoint, isIdentity, multiply } from './group.ts'
import { hash, hashToScalar } from './hash.ts'
import type { Scalar } from './scalar.ts'

/** The viewing secret, then y·U. It sees everything on every network, and can spend nothing. */
export type ViewKey = Uint8Array

export interface RootKeys {
  /** y. */
  spendKey: Scalar
  viewKey: ViewKey
}

/** What a view key becomes on one network. Its addresses and notes link to none on another. */
export interface NetworkKeys {
  viewKey: ViewKey
  chainId: string
  /** k, from which key images follow. */
  imageKey: Scalar
  /** ivk, an X25519 secret. */
  incomingKey: Uint8Array
  /** Seals the sender's records. */
  outgoingKey: Uint8Array
  /** Makes diversifiers and address tweaks. */
  addressKey: Uint8Array
}

const SECRET_BYTES = 32
const VIEW_KEY_BYTES = 64
/** BIP-32, hardened throughout. The purpose is "SOTT" in ASCII. */
const PATH = "m/1397707860'/0'"

/** y·U. */
export const authority = (viewKey: ViewKey) => viewKey.subarray(SECRET_BYTES)
const invalidKey = (message: string) => new SottoError('invalid_key', message, { field: 'secret' })

export function keysFromSecret(secret: Uint8Array): RootKeys {
  if (secret.length !== SECRET_BYTES) {
    throw invalidKey(`A secret key has ${SECRET_BYTES} bytes, and this has ${secret.length}. Copy it again.`)
  }
  const spendKey = hashToScalar('spendKey', secret)
  return { spendKey, viewKey: concatBytes(hash('viewSecret', secret), encodePoint(multiply(spendKey, U))) }
}

function keysBelow(parent: HDKey): RootKeys {
  const child = parent.derive(PATH)
  const keys = keysFromSecret(child.privateKey!)
  parent.wipePrivateData()
  child.wipePrivateData()
  return keys
}

export function keysFromSeed(seed: Uint8Array): RootKeys {
  if (seed.length < 16 || seed.length > 64) {
    throw invalidKey(`A seed has 16 to 64 bytes, and this has ${seed.length}. Copy it again.`)
  }
  return keysBelow(HDKey.fromMasterSeed(seed))
}

/** A seed's master key gives the same keys as the seed. */
export function keysFromExtendedKey(text: string): RootKeys {
  const code = text.replace(/\s/g, '')
  if (code.startsWith('xpub'))
    throw invalidKey('This is a public key. Enter the one that begins with "xprv".')
  try {
    return keysBelow(HDKey.fromExtendedKey(code))
  } catch {
    throw invalidKey('This is not an extended private key. Copy it again, from "xprv" to its end.')
  }
}

export const formatViewKey = (viewKey: ViewKey): string =>
  bech32m.encode(VIEW_KEY_PREFIX, bech32m.toWords(viewKey), false)

export function parseViewKey(text: string): ViewKey {
  const viewKey = decodeCode(tidyCode(text), VIEW_KEY_PREFIX, VIEW_KEY_BYTES)
  const point = viewKey && decodePoint(authority(viewKey))
  if (!point || isIdentity(point)) {
    throw invalidKey(`This is not a view key. Copy it again, from "${VIEW_KEY_PREFIX}1" to its end.`)
  }
  return viewKey
}

export const networkTag = (chainId: string): Uint8Array =>
  hash('networkTag', chainId).slice(0, NETWORK_TAG_BYTES)

export function networkKeys(viewKey: ViewKey, chainId: string): NetworkKeys {
  return {
    viewKey,
    chainId,
    imageKey: hashToScalar('imageKey', viewKey, chainId),
    incomingKey: hash('incomingKey', viewKey, chainId),
    outgoingKey: hash('outgoingKey', viewKey, chainId),
    addressKey: hash('addressKey', viewKey, chainId),
  }
}

export const ownsKeys = (spendKey: Scalar, keys: NetworkKeys): boolean =>
  equalBytes(encodePoint(multiply(spendKey, U)), authority(keys.viewKey))

/** x·G + y·U: the form of every key that a wallet owns. */
export const ownedKey = (viewKey: ViewKey, x: Scalar): Uint8Array =>
  encodePoint(add(multiply(x, G), decodePoint(authority(viewKey))!))

/**
 * The key of the stake position that was opened with this public, random salt. A view key recognises it, and
 * signing takes the spend key too. It needs no chain id, since founders stake before there is one.
 */
export function positionKey(viewKey: ViewKey, salt: Uint8Array): { key: Uint8Array; x: Scalar } {
  const x = hashToScalar('positionKey', viewKey, salt)
  return { key: ownedKey(viewKey, x), x }
}
