import { add, BASE, fixedBase, multiply, multiScalar, type Point } from './group.ts'
import { hashToPoint } from './hash.ts'
import type { Scalar } from './scalar.ts'

/** The base for keys and masks. */
export const G = BASE
/** The base for spend authority. */
export const U = fixedBase(hashToPoint('authorityBase'))

export const ASSET_BYTES = 32
/** The id of a network's own coin. */
export const NATIVE_ASSET = new Uint8Array(ASSET_BYTES)
const NATIVE_BASE = fixedBase(hashToPoint('valueBase', NATIVE_ASSET))

export const isNative = (asset: Uint8Array): boolean =>
  asset.length === ASSET_BYTES && asset.every((byte) => byte === 0)

/** V, the base for amounts of an asset. */
export const valueBase = (asset: Uint8Array): Point =>
  isNative(asset) ? NATIVE_BASE : hashToPoint('valueBase', asset)

/** v·V + m·G. */
export const commit = (asset: Uint8Array, amount: bigint, mask: Scalar): Point =>
  multiScalar([amount, mask], [valueBase(asset), G])

/** T = V + t·G, which hides the asset. */
export const assetTag = (asset: Uint8Array, blinding: Scalar): Point =>
  add(valueBase(asset), multiply(blinding, G))
