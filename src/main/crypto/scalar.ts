import type { Random } from './random.ts'
import { joinWords, splitWords } from './words.ts'

/** An integer modulo the group's order, always reduced: 0 ≤ scalar < ORDER. */
export type Scalar = bigint

/** The order of ristretto255 (RFC 9496, section 4). */
export const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n
export const SCALAR_BYTES = 32

/** Takes any integer, negative too, so a whole formula can be written with + − × and reduced once. */
export function reduce(value: bigint): Scalar {
  const rest = value % ORDER
  return rest < 0n ? rest + ORDER : rest
}

export const halve = (scalar: Scalar): Scalar => (scalar + (scalar & 1n) * ORDER) >> 1n

// Asking a small array for its buffer moves it off the heap, which is slow, so conversions pass through here.
const staging = new Uint8Array(new ArrayBuffer(64))
const stagingView = new DataView(staging.buffer)

function readLittleEndian(bytes: Uint8Array): bigint {
  staging.set(bytes)
  let value = 0n
  for (let at = bytes.length - 8; at >= 0; at -= 8)
    value = (value << 64n) | stagingView.getBigUint64(at, true)
  staging.fill(0)
  return value
}

/** The length is a multiple of 8, up to 64. */
export function littleEndian(value: bigint, length: number): Uint8Array {
  for (let at = 0; at < length; at += 8, value >>= 64n) stagingView.setBigUint64(at, value, true)
  const bytes = staging.slice(0, length)
  staging.fill(0)
  return bytes
}

export function encodeScalar(scalar: Scalar): Uint8Array {
  if (scalar < 0n || scalar >= ORDER) throw new RangeError('A scalar must be reduced before it is encoded.')
  return littleEndian(scalar, SCALAR_BYTES)
}

/** Gives nothing unless the bytes are the one canonical encoding of a scalar. */
export function decodeScalar(bytes: Uint8Array): Scalar | undefined {
  if (bytes.length !== SCALAR_BYTES) return undefined
  const value = readLittleEndian(bytes)
  return value < ORDER ? value : undefined
}

/** Reduces 64 uniform bytes, which leaves a bias below 2^-259. */
export function scalarFromUniform(bytes: Uint8Array): Scalar {
  if (bytes.length !== 64) throw new RangeError('A uniform scalar takes 64 bytes.')
  return readLittleEndian(bytes) % ORDER
}

export function randomScalar(random: Random): Scalar {
  return scalarFromUniform(random(64))
}

/** Euclid's algorithm, for public values such as challenges. */
export function invertVartime(scalar: Scalar): Scalar {
  if (scalar === 0n) throw new RangeError('Zero has no inverse.')
  let [a, b, x, y] = [scalar, ORDER, 1n, 0n]
  while (b !== 0n) {
    const quotient = a / b
    ;[a, b, x, y] = [b, a - quotient * b, y, x - quotient * y]
  }
  return reduce(x)
}

/** Montgomery's trick: one inversion and three multiplications for each scalar. None may be zero. */
export function invertAllVartime(scalars: readonly Scalar[]): Scalar[] {
  let product = 1n
  const inverses = scalars.map((scalar) => {
    const before = product
    product = (product * scalar) % ORDER
    return before
  })
  let inverse = invertVartime(product)
  for (let i = scalars.length - 1; i >= 0; i--) {
    inverses[i] = (inverses[i]! * inverse) % ORDER
    inverse = (inverse * scalars[i]!) % ORDER
  }
  return inverses
}

/** 1, x, x², …, x^(count − 1). */
export function powers(x: Scalar, count: number): Scalar[] {
  const result: Scalar[] = []
  for (let power = 1n; result.length < count; power = (power * x) % ORDER) result.push(power)
  return result
}

export function innerProduct(a: readonly Scalar[], b: readonly Scalar[]): Scalar {
  if (a.length !== b.length) throw new RangeError('An inner product takes vectors of one length.')
  return reduce(a.reduce((sum, value, i) => sum + value * b[i]!, 0n))
}

export const encodeScalars = (scalars: readonly Scalar[]): Uint8Array => joinWords(scalars.map(encodeScalar))

/** Gives nothing unless the bytes are exactly `count` canonical scalars. */
export function decodeScalars(bytes: Uint8Array, count: number): Scalar[] | undefined {
  const scalars = splitWords(bytes, count)?.map(decodeScalar)
  return scalars?.every((scalar) => scalar !== undefined) ? scalars : undefined
}
