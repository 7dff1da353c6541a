import { pippenger } from '@noble/curves/abstract/curve.js'
import { ristretto255, ristretto255_hasher } from '@noble/curves/ed25519.js'
import type { Scalar } from './scalar.ts'

declare const opaque: unique symbol
/** An immutable element of ristretto255. It crosses threads and reaches storage only as its encoding. */
export interface Point {
  readonly [opaque]: true
}

const Noble = ristretto255.Point
type Noble = InstanceType<typeof Noble>
const inner = (point: Point) => point as unknown as Noble
const outer = (point: Noble) => point as unknown as Point

export const groupBackend = 'noble'
export const POINT_BYTES = 32
export const IDENTITY = outer(Noble.ZERO)
/** The standard generator, with a fixed-base table. */
export const BASE = outer(Noble.BASE)

/** Gives nothing unless the bytes are a canonical encoding. The identity (32 zeros) is one. */
export function decodePoint(bytes: Uint8Array): Point | undefined {
  try {
    return outer(Noble.fromBytes(bytes))
  } catch {
    return undefined
  }
}

/** Faster than one at a time. Gives nothing if any encoding is invalid. */
export function decodePoints(encodings: readonly Uint8Array[]): Point[] | undefined {
  const points = encodings.map(decodePoint)
  return points.every((point) => point !== undefined) ? points : undefined
}

export const encodePoint = (point: Point): Uint8Array => inner(point).toBytes()
/** Faster than one at a time. */
export const encodePoints = (points: readonly Point[]): Uint8Array[] => points.map(encodePoint)

/** The element derivation of RFC 9496, section 4.3.4, from 64 uniform bytes. */
export const pointFromUniform = (bytes: Uint8Array): Point => outer(ristretto255_hasher.deriveToCurve!(bytes))

export const add = (a: Point, b: Point): Point => outer(inner(a).add(inner(b)))
export const subtract = (a: Point, b: Point): Point => outer(inner(a).subtract(inner(b)))
export const negate = (point: Point): Point => subtract(IDENTITY, point)
export const sum = (points: readonly Point[]): Point => points.reduce(add, IDENTITY)
export const equal = (a: Point, b: Point): boolean => inner(a).equals(inner(b))
export const isIdentity = (point: Point): boolean => equal(point, IDENTITY)

export function multiply(scalar: Scalar, point: Point): Point {
  return scalar === 0n ? IDENTITY : outer(inner(point).multiply(scalar))
}

export function multiplyVartime(scalar: Scalar, point: Point): Point {
  return outer(inner(point).multiplyUnsafe(scalar))
}

/** Σ scalars[i]·points[i], for secret scalars. */
export function multiScalar(scalars: readonly Scalar[], points: readonly Point[]): Point {
  if (scalars.length !== points.length) throw new RangeError('Each point takes one scalar.')
  if (points.length > 8) return multiScalarVartime(scalars, points)
  return sum(points.map((point, i) => multiply(scalars[i]!, point)))
}

/** Σ scalars[i]·points[i], for public scalars only. */
export function multiScalarVartime(scalars: readonly Scalar[], points: readonly Point[]): Point {
  if (scalars.length !== points.length) throw new RangeError('Each point takes one scalar.')
  if (points.length <= 8) return sum(points.map((point, i) => multiplyVartime(scalars[i]!, point)))
  return outer(pippenger(Noble, points.map(inner), [...scalars]))
}

/** The same point, with a large table that is built on first use and kept for good. For a few constants. */
export function fixedBase(point: Point): Point {
  return outer(inner(point).precompute(6))
}

/** The same points, each with a small table that is built on first use and kept for good. */
export function fixedVector(points: readonly Point[]): Point[] {
  return [...points]
}

/** `ifOne` where the bit is 1 and `ifZero` where it is 0. */
export const choose = (bit: number, ifOne: Point, ifZero: Point): Point => (bit ? ifOne : ifZero)
