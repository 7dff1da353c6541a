import { createHash } from 'node:crypto'
import { pointFromUniform, type Point } from './group.ts'
import { LABELS, type Label } from './labels.ts'
import { scalarFromUniform, type Scalar } from './scalar.ts'

/** Text is hashed as UTF-8, and an integer as 8 little-endian bytes. */
export type HashPart = Uint8Array | string | number | bigint

const utf8 = new TextEncoder()

export function partBytes(part: HashPart): Uint8Array {
  if (typeof part === 'object') return part
  if (typeof part === 'string') return utf8.encode(part)
  const value = BigInt(part)
  if (value !== BigInt.asUintN(64, value)) throw new RangeError('A hashed integer takes 64 unsigned bits.')
  const bytes = new Uint8Array(8)
  new DataView(bytes.buffer).setBigUint64(0, value, true)
  return bytes
}

/** SHA-512 of the label and the parts, each after its length, so that no two lists hash alike. */
export function wideHash(label: Label, ...parts: HashPart[]): Uint8Array {
  const state = createHash('sha512')
  for (const part of [LABELS[label], ...parts]) {
    const bytes = partBytes(part)
    const { length } = bytes
    state.update(Uint8Array.of(length, length >>> 8, length >>> 16, length >>> 24)).update(bytes)
  }
  return new Uint8Array(state.digest())
}

export const hash = (label: Label, ...parts: HashPart[]): Uint8Array => wideHash(label, ...parts).slice(0, 32)

export const hashToScalar = (label: Label, ...parts: HashPart[]): Scalar =>
  scalarFromUniform(wideHash(label, ...parts))

/** A point whose discrete logarithm to any other is unknown. */
export const hashToPoint = (label: Label, ...parts: HashPart[]): Point =>
  pointFromUniform(wideHash(label, ...parts))
