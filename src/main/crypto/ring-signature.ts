import { G, U } from './commitment.ts'
import {
  decodePoint,
  decodePoints,
  encodeDoubles,
  encodePoint,
  equal,
  isIdentity,
  multiply,
  multiScalar,
  multiScalarVartime,
  subtract,
  type Point,
} from './group.ts'
import { hashToPoint } from './hash.ts'
import { LABELS } from './labels.ts'
import type { Random } from './random.ts'
import { decodeScalars, encodeScalars, halve, reduce, SCALAR_BYTES, type Scalar } from './scalar.ts'
import type { Transcript } from './transcript.ts'

// MLSAG. The signature is the first member's challenge, then each member's responses: two for its key
// P = x·G + y·U, and one for each difference D = z·G. docs/cryptography.md has the equations.

export interface RingMember {
  key: Uint8Array
  commitment?: Uint8Array | undefined
  tag?: Uint8Array | undefined
}

export interface RingStatement {
  members: readonly RingMember[]
  keyImage: Uint8Array
  /** If given, the signer's commitment differs from it by a multiple of G. */
  pseudoCommitment?: Uint8Array | undefined
  /** If given, the signer's asset tag differs from it by a multiple of G. */
  tag?: Uint8Array | undefined
  /** If given, the key image links signatures on this topic only. */
  topic?: string | undefined
}

export interface RingSecret {
  index: number
  x: Scalar
  y: Scalar
  /** The member's mask less the pseudo-commitment's. */
  maskDifference?: Scalar | undefined
  /** The member's tag blinding less the bundle's. */
  tagDifference?: Scalar | undefined
}

interface Row {
  key: Point
  imageBase: Point
  differences: Point[]
}

interface Ring {
  rows: Row[]
  image: Point
  /** Responses for each member. */
  width: number
  /** Holds the whole statement. */
  transcript: Transcript
}

/** `differences` is 1 for a native input and 2 for a token's. */
export const ringSignatureBytes = (members: number, differences: number): number =>
  (1 + members * (2 + differences)) * SCALAR_BYTES

/** Hp(P). */
const imageBase = (key: Uint8Array, topic: string | undefined) =>
  topic === undefined ? hashToPoint('imageBase', key) : hashToPoint('topicBase', key, topic)

/** x·Hp(P): the same in every signature by one key, whatever the ring. */
export const keyImage = (x: Scalar, key: Uint8Array, topic?: string): Uint8Array =>
  encodePoint(multiply(x, imageBase(key, topic)))

/** Decodes a statement and binds it. Gives nothing if any point is missing or invalid. */
function readRing(origin: Transcript, statement: RingStatement): Ring | undefined {
  const { members, pseudoCommitment, tag, topic } = statement
  const columns = [
    ...(pseudoCommitment ? [{ name: 'commitment' as const, offset: pseudoCommitment }] : []),
    ...(tag ? [{ name: 'tag' as const, offset: tag }] : []),
  ]
  const image = decodePoint(statement.keyImage)
  const offsets = decodePoints(columns.map(({ offset }) => offset))
  if (members.length === 0 || !image || isIdentity(image) || !offsets) return undefined

  const transcript = origin.clone().separate(LABELS.ringSignature)
  transcript.appendInteger('members', members.length).append('image', statement.keyImage)
  if (topic !== undefined) transcript.append('topic', topic)
  for (const { name, offset } of columns) transcript.append(name, offset)

  const rows: Row[] = []
  for (const member of members) {
    const encodings = [member.key, ...columns.map(({ name }) => member[name])]
    if (!encodings.every((encoding) => encoding !== undefined)) return undefined
    const [key, ...others] = decodePoints(encodings) ?? []
    if (!key) return undefined
    for (const encoding of encodings) transcript.append('member', encoding)
    const differences = others.map((point, i) => subtract(point, offsets[i]!))
    rows.push({ key, imageBase: imageBase(member.key, topic), differences })
  }
  return { rows, image, width: 2 + columns.length, transcript }
}

/** From one member's challenge and responses to the next member's challenge. */
function step(ring: Ring, index: number, scalars: Scalar[], combine: typeof multiScalar): Scalar {
  const { key, imageBase, differences } = ring.rows[index]!
  // Half of each point is computed, since doubles are cheaper to encode.
  const [c, sx, sy, ...sz] = scalars.map(halve)
  const points = [
    combine([sx!, sy!, c!], [G, U, key]),
    combine([sx!, c!], [imageBase, ring.image]),
    ...differences.map((difference, i) => combine([sz[i]!, c!], [G, difference])),
  ]
  const transcript = ring.transcript.clone().appendInteger('index', index)
  for (const encoding of encodeDoubles(points)) transcript.append('R', encoding)
  return transcript.challenge('c')
}

function opens(ring: Ring, index: number, [x, y, ...z]: Scalar[]): boolean {
  const row = ring.rows[index]
  return (
    row?.differences.length === z.length &&
    equal(row.key, multiScalar([x!, y!], [G, U])) &&
    equal(ring.image, multiply(x!, row.imageBase)) &&
    row.differences.every((difference, i) => equal(difference, multiply(z[i]!, G)))
  )
}

export function signRing(
  transcript: Transcript,
  statement: RingStatement,
  secret: RingSecret,
  random: Random,
): Uint8Array {
  const ring = readRing(transcript, statement)
  if (!ring) throw new RangeError('The ring holds an invalid point.')
  const { index, x, y, maskDifference, tagDifference } = secret
  const secrets = [x, y, maskDifference, tagDifference].filter((scalar) => scalar !== undefined)
  if (!opens(ring, index, secrets)) throw new RangeError('The secrets do not open their ring member.')

  // The signer's row starts as nonces under a zero challenge, so every member costs the same work.
  const nonce = ring.transcript.nonces(secrets, random)
  const size = ring.rows.length
  const responses = ring.rows.map(() => secrets.map(nonce))
  const challenges = ring.rows.map(() => 0n)
  for (let turn = 0; turn < size; turn++) {
    const i = (index + turn) % size
    challenges[(i + 1) % size] = step(ring, i, [challenges[i]!, ...responses[i]!], multiScalar)
  }
  responses[index] = secrets.map((scalar, j) => reduce(responses[index]![j]! - challenges[index]! * scalar))
  return encodeScalars([challenges[0]!, ...responses.flat()])
}

export function verifyRing(transcript: Transcript, statement: RingStatement, signature: Uint8Array): boolean {
  const ring = readRing(transcript, statement)
  const scalars = ring && decodeScalars(signature, 1 + ring.rows.length * ring.width)
  if (!scalars) return false
  let c = scalars[0]!
  for (let i = 0; i < ring.rows.length; i++) {
    const responses = scalars.slice(1 + i * ring.width, 1 + (i + 1) * ring.width)
    c = step(ring, i, [c, ...responses], multiScalarVartime)
  }
  return c === scalars[0]
}
