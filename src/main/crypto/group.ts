import { ristretto255 } from '@noble/curves/ed25519.js'
import type { GroupBackend } from './kernel/backend.ts'
import { wasmGroup } from './kernel/wasm-group.ts'
import type { Scalar } from './scalar.ts'

// The group ristretto255. Only the functions named Vartime take a time that depends on a scalar or a point.

declare const opaque: unique symbol
/** An immutable element of ristretto255. It crosses threads and reaches storage only as its encoding. */
export interface Point {
  readonly [opaque]: true
}

const group = wasmGroup as unknown as GroupBackend<Point>

export const groupBackend = 'wasm'

/** Gives nothing unless the bytes are a canonical encoding. The identity (32 zeros) is one. */
export const decodePoint = (bytes: Uint8Array): Point | undefined => group.decode([bytes])?.[0]
/** Twice as fast as one at a time. Gives nothing if any encoding is invalid. */
export const decodePoints = group.decode

export const encodePoint = (point: Point): Uint8Array => group.encode([point])[0]!
/** Twice as fast as one at a time. */
export const encodePoints = group.encode
/** The encodings of twice each point. All of them together cost little more than one. */
export const encodeDoubles = group.encodeDoubles

/** The element derivation of RFC 9496, section 4.3.4, from 64 uniform bytes. */
export const pointFromUniform = group.fromUniform

/** The same point, with a table of 216 KiB that is built on first use and kept for good. For constants. */
export const fixedBase = group.fixedBase

const IDENTITY = group.sum([])
/** The standard generator. */
export const BASE = fixedBase(decodePoint(ristretto255.Point.BASE.toBytes())!)

export const sum = group.sum
export const add = (a: Point, b: Point): Point => sum([a, b])
export const subtract = group.subtract
export const negate = (point: Point): Point => subtract(IDENTITY, point)
export const equal = group.equal
export const isIdentity = (point: Point): boolean => equal(point, IDENTITY)

/** `ifOne` where the secret bit is 1 and `ifZero` where it is 0. */
export const choose = group.choose

/** Σ scalars[i]·points[i], for secret scalars. */
export const multiScalar = group.multiScalar
/** Σ scalars[i]·points[i], for public scalars only. */
export const multiScalarVartime = group.multiScalarVartime

export const multiply = (scalar: Scalar, point: Point): Point => multiScalar([scalar], [point])
export const multiplyVartime = (scalar: Scalar, point: Point): Point => multiScalarVartime([scalar], [point])
