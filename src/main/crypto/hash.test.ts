import { sha512 } from '@noble/hashes/sha2.js'
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js'
import { expect, test } from 'vitest'
import { hash, wideHash } from './hash.ts'
import { LABELS } from './labels.ts'

const framed = (bytes) => concatBytes(Uint8Array.of(bytes.length & 0xff, bytes.length >> 8, 0, 0), bytes)

test.each([0, 32, 5000])(
  'is SHA-512 of the label and parts, each after its length, with %i bytes',
  (length) => {
    const part = new Uint8Array(length).fill(7)
    const pieces = [
      utf8ToBytes(LABELS.context),
      part,
      utf8ToBytes('é'),
      Uint8Array.of(2, 1, 0, 0, 0, 0, 0, 0),
    ]
    expect(wideHash('context', part, 'é', 258)).toEqual(sha512(concatBytes(...pieces.map(framed))))
  },
)

test.each([-1, 0.5, 2n ** 64n])('refuses the integer %s rather than wrap it', (value) => {
  expect(() => hash('context', value)).toThrow(RangeError)
})

test('no label has two uses', () => {
  const labels = Object.values(LABELS)
  expect(new Set(labels).size).toBe(labels.length)
})
