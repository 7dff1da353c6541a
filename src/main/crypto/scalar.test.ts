import { numberToBytesLE } from '@noble/curves/utils.js'
import { expect, test } from 'vitest'
import { seededRandom } from '../../../test/support/seeded.ts'
import { decodeScalar, encodeScalar, halve, invertAllVartime, ORDER, randomScalar, reduce } from './scalar.ts'

const random = seededRandom('scalar')
const scalars = [1n, 2n, ORDER - 1n, ...Array.from({ length: 20 }, () => randomScalar(random))]

test('a scalar has one encoding', () => {
  for (const scalar of [0n, ...scalars]) {
    expect(encodeScalar(scalar)).toEqual(numberToBytesLE(scalar, 32))
    expect(decodeScalar(encodeScalar(scalar))).toBe(scalar)
    expect(decodeScalar(numberToBytesLE(scalar + ORDER, 32))).toBeUndefined()
  }
  expect(decodeScalar(new Uint8Array(31))).toBeUndefined()
  expect(() => encodeScalar(ORDER)).toThrow(RangeError)
})

test('inverts and halves', () => {
  const inverses = invertAllVartime(scalars)
  scalars.forEach((scalar, i) => {
    expect(reduce(scalar * inverses[i])).toBe(1n)
    expect(halve(reduce(2n * scalar))).toBe(scalar)
  })
  expect(() => invertAllVartime([1n, 0n])).toThrow(RangeError)
})
