import { hash as digest } from 'node:crypto'
import { pointFromUniform, type Point } from './group.ts'
import { LABELS, type Label } from './labels.ts'
import { littleEndian, scalarFromUniform, type Scalar } from './scalar.ts'

/** Text is hashed as UTF-8, and an integer as 8 little-endian bytes. */
export type HashPart = Uint8Array | string | number | bigint

const utf8 = new TextEncoder()

export function partBytes(part: HashPart): Uint8Array {
  if (typeof part === 'object') return part
  if (typeof part === 'string') return utf8.encode(part)
  const value = BigInt(part)
  if (value !== BigInt.asUintN(64, value)) throw new RangeError('A hashed integer takes 64 unsigned bits.')
  return littleEndian(value, 8)
}

const constants = new Map<string, Uint8Array>()

/** For text that the code itself fixes, of which there is little: the bytes are kept for good. */
export function constantBytes(text: string): Uint8Array {
  let bytes = constants.get(text)
  if (!bytes) constants.set(text, (bytes = utf8.encode(text)))
  return bytes
}

/** Holds the input of all but the longest hashes, to save an allocation. */
const staging = Buffer.alloc(1024)

/** SHA-512 of the label and the parts, each after its length, so that no two lists hash alike. */
export function wideHash(label: Label, ...parts: HashPart[]): Uint8Array {
  const pieces = [constantBytes(LABELS[label]), ...parts.map(partBytes)]
  const length = pieces.reduce((total, piece) => total + 4 + piece.length, 0)
  const input = length <= staging.length ? staging.subarray(0, length) : Buffer.alloc(length)
  let at = 0
  for (const piece of pieces) {
    at = input.writeUInt32LE(piece.length, at)
    input.set(piece, at)
    at += piece.length
  }
  const output = new Uint8Array(digest('sha512', input, 'buffer'))
  input.fill(0)
  return output
}

export const hash = (label: Label, ...parts: HashPart[]): Uint8Array => wideHash(label, ...parts).slice(0, 32)

export const hashToScalar = (label: Label, ...parts: HashPart[]): Scalar =>
  scalarFromUniform(wideHash(label, ...parts))

/** A point whose discrete logarithm to any other is unknown. */
export const hashToPoint = (label: Label, ...parts: HashPart[]): Point =>
  pointFromUniform(wideHash(label, ...parts))
