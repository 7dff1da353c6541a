import { _map_to_curve_elligator2_curve25519 as elligator2, ed25519 } from '@noble/curves/ed25519.js'
import { bytesToNumberLE, concatBytes, equalBytes } from '@noble/curves/utils.js'
import { DIVERSIFIER_BYTES, parseAddress, sameAddress, type Address } from '../../shared/address.ts'
import { SottoError } from '../../shared/errors.ts'
import { decodePoint, encodePoint, isIdentity, pointFromUniform } from './group.ts'
import { hash, hashToScalar } from './hash.ts'
import { networkTag, ownedKey, type NetworkKeys } from './keys.ts'
import type { Random } from './random.ts'
import { reduce, type Scalar } from './scalar.ts'
import { x25519 } from './sodium.ts'

/** Both are 32-bit unsigned integers. */
export interface AddressIndex {
  account: number
  index: number
}

const HALF = DIVERSIFIER_BYTES / 2

/** g_d: RFC 9380's Elligator 2 map of a hash. X25519's clamping clears its cofactor. */
export function diversifiedBase(diversifier: Uint8Array): Uint8Array {
  const { Fp } = ed25519.Point
  const { xMn, xMd } = elligator2(Fp.create(bytesToNumberLE(hash('diversifiedBase', diversifier))))
  return Fp.toBytes(Fp.div(xMn, xMd))
}

function pad(keys: NetworkKeys, tag: Uint8Array, half: Uint8Array): Uint8Array {
  const stream = hash('diversifierPad', keys.addressKey, tag)
  return Uint8Array.from(half, (byte, i) => byte ^ stream[i]!)
}

/** Deterministic authenticated encryption: a keyed hash of the index, then the index under a pad from it. */
function encryptIndex(keys: NetworkKeys, { account, index }: AddressIndex): Uint8Array {
  if (account !== account >>> 0 || index !== index >>> 0) throw new RangeError('An index takes 32 bits.')
  const plain = new Uint8Array(HALF)
  const view = new DataView(plain.buffer)
  view.setUint32(0, account)
  view.setUint32(4, index)
  const tag = hash('diversifierTag', keys.addressKey, plain).subarray(0, HALF)
  return concatBytes(tag, pad(keys, tag, plain))
}

/** Gives nothing for a diversifier that these keys did not make. */
export function decryptIndex(keys: NetworkKeys, diversifier: Uint8Array): AddressIndex | undefined {
  const view = new DataView(pad(keys, diversifier.subarray(0, HALF), diversifier.subarray(HALF)).buffer)
  const found = { account: view.getUint32(0), index: view.getUint32(4) }
  return equalBytes(encryptIndex(keys, found), diversifier) ? found : undefined
}

/** k + t_d: the part of an address's spend key that lies on G. */
export const addressSecret = (keys: NetworkKeys, diversifier: Uint8Array): Scalar =>
  reduce(keys.imageKey + hashToScalar('addressTweak', keys.addressKey, diversifier))

export function deriveAddress(keys: NetworkKeys, index: AddressIndex): Address {
  const diversifier = encryptIndex(keys, index)
  return {
    network: networkTag(keys.chainId),
    diversifier,
    transmissionKey: x25519(keys.incomingKey, diversifiedBase(diversifier))!,
    spendKey: ownedKey(keys.viewKey, addressSecret(keys, diversifier)),
  }
}

/** Gives nothing unless the whole address is one of ours. */
export function locateAddress(keys: NetworkKeys, address: Address): AddressIndex | undefined {
  const index = decryptIndex(keys, address.diversifier)
  return index && sameAddress(deriveAddress(keys, index), address) ? index : undefined
}

/** An address that nobody can spend from, for an output that only pads a bundle. */
export function randomAddress(chainId: string, random: Random): Address {
  const diversifier = random(DIVERSIFIER_BYTES)
  return {
    network: networkTag(chainId),
    diversifier,
    transmissionKey: x25519(random(32), diversifiedBase(diversifier))!,
    spendKey: encodePoint(pointFromUniform(random(64))),
  }
}

/** Any secret shows a point of low order, since every one is clamped to a multiple of the cofactor. */
const PROBE = new Uint8Array(32).fill(1)

/** Reads an address that a person gave, and refuses one that cannot be paid on this network. */
export function readAddress(text: string, chainId: string, field = 'address'): Address {
  const address = parseAddress(text, { network: networkTag(chainId), field })
  const spendKey = decodePoint(address.spendKey)
  if (!spendKey || isIdentity(spendKey) || !x25519(PROBE, address.transmissionKey)) {
    const message = 'This address holds an unusable key. Ask the recipient for a new one.'
    throw new SottoError('invalid_address', message, { field })
  }
  return address
}
