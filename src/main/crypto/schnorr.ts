import { G, U } from './commitment.ts'
import { decodePoint, encodePoint, isIdentity, multiScalar, multiScalarVartime, type Point } from './group.ts'
import { LABELS } from './labels.ts'
import type { Random } from './random.ts'
import { decodeScalars, encodeScalars, reduce, SCALAR_BYTES, type Scalar } from './scalar.ts'
import type { Transcript } from './transcript.ts'

// A proof of knowing secrets with key = Σ secret·base. It is the challenge c, then for each base the
// response s = nonce − c·secret.

export const BALANCE_SIGNATURE_BYTES = 2 * SCALAR_BYTES
export const OWNER_SIGNATURE_BYTES = 3 * SCALAR_BYTES

function bind(transcript: Transcript, bases: Point[], key: Point): Transcript {
  const bound = transcript.clone().separate(LABELS.schnorrSignature)
  return bound.appendInteger('bases', bases.length).append('key', encodePoint(key))
}

const challenge = (bound: Transcript, R: Point) => bound.append('R', encodePoint(R)).challenge('c')

function sign(transcript: Transcript, bases: Point[], secrets: Scalar[], random: Random): Uint8Array {
  const bound = bind(transcript, bases, multiScalar(secrets, bases))
  const nonces = secrets.map(bound.nonces(secrets, random))
  const c = challenge(bound, multiScalar(nonces, bases))
  return encodeScalars([c, ...secrets.map((secret, i) => reduce(nonces[i]! - c * secret))])
}

function verify(transcript: Transcript, bases: Point[], key: Point, signature: Uint8Array): boolean {
  const scalars = decodeScalars(signature, 1 + bases.length)
  if (!scalars) return false
  return challenge(bind(transcript, bases, key), multiScalarVartime(scalars, [key, ...bases])) === scalars[0]
}

/** Shows that a sum of commitments is e·G, and so holds no value of any asset. */
export const signBalance = (transcript: Transcript, e: Scalar, random: Random): Uint8Array =>
  sign(transcript, [G], [e], random)

export const verifyBalance = (transcript: Transcript, excess: Point, signature: Uint8Array): boolean =>
  verify(transcript, [G], excess, signature)

/** Signs for the key x·G + y·U: a stake position's, or an address's. */
export const signAsOwner = (
  transcript: Transcript,
  { x, y }: { x: Scalar; y: Scalar },
  random: Random,
): Uint8Array => sign(transcript, [G, U], [x, y], random)

/** Refuses the identity, for which anyone could sign. */
export function verifyOwner(transcript: Transcript, key: Uint8Array, signature: Uint8Array): boolean {
  const point = decodePoint(key)
  return point !== undefined && !isIdentity(point) && verify(transcript, [G, U], point, signature)
}
