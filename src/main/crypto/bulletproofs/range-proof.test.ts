import { hexToBytes } from '@noble/hashes/utils.js'
import { describe, expect, test } from 'vitest'
import { rangeCase, withBitFlipped, withEachWordChanged } from '../../../../test/support/proof-cases.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { readVector, vectorsAbsent } from '../../../../test/support/vectors.ts'
import { pointFromUniform } from '../group.ts'
import { decodeScalar, encodeScalar, ORDER, reduce } from '../scalar.ts'
import { Transcript } from '../transcript.ts'
import { CRATE_BASES } from './generators.ts'
import { proveRange } from './range-proof.ts'
import { verifyRanges } from './range-verifier.ts'

const random = seededRandom('ranges')
const verify = (claims) => verifyRanges(claims, random)
const holds = (claim) => verify([claim])[0]

function claimOf(values, options) {
  const { statement, openings } = rangeCase(random, values, options)
  return { ...statement, proof: proveRange(statement, openings, random) }
}

test.skipIf(vectorsAbsent)("verifies the crate's frozen proofs, singly and in one batch", () => {
  const claims = readVector('range-proofs.json').map(({ transcript, bits, commitments, proof }) => ({
    transcript: new Transcript(transcript),
    bases: CRATE_BASES,
    bits,
    commitments: commitments.map(hexToBytes),
    proof: hexToBytes(proof),
  }))
  expect(claims.map(holds)).toEqual(Array(16).fill(true))
  expect(verify(claims)).toEqual(Array(16).fill(true))
})

test.each([
  [8, 1],
  [16, 5],
  [32, 2],
  [64, 1],
  [64, 3],
  [64, 16],
])('proves the ends of %i bits for %i values', (bits, count) => {
  const values = Array.from({ length: count }, (_, i) => (i % 2 ? 0n : 2n ** BigInt(bits) - 1n))
  const bases = { value: pointFromUniform(random(64)), mask: pointFromUniform(random(64)) }
  const claim = claimOf(values, { bits, bases })
  expect(verify([claim, { ...claim, bases: CRATE_BASES }])).toEqual([true, false])
})

test.each([
  [2n ** 64n, 0n],
  [ORDER - 1n, 2n ** 64n - 1n],
])('a commitment to %s has no proof', (value, lowBits) => {
  const { statement, openings } = rangeCase(random, [value])
  expect(() => proveRange(statement, openings, random)).toThrow(/does not fit/)
  const proof = proveRange(statement, [{ ...openings[0], value: lowBits }], random)
  expect(holds({ ...statement, proof })).toBe(false)
})

describe('a proof', () => {
  const claim = claimOf([3n, 200n], { bits: 8 })

  test('fails with any word changed or zeroed', () => {
    const changed = withEachWordChanged(claim.proof)
    const zeroed = changed.map((_, i) => claim.proof.slice().fill(0, 32 * i, 32 * i + 32))
    const claims = [...changed, ...zeroed].map((proof) => ({ ...claim, proof }))
    expect(verify([claim, ...claims])).toEqual([true, ...claims.map(() => false)])
  })

  test.each([
    ['another transcript', { transcript: new Transcript('another') }],
    ['its commitments swapped', { commitments: claim.commitments.toReversed() }],
    [
      'a commitment that is no point',
      { commitments: claim.commitments.with(0, new Uint8Array(32).fill(0xff)) },
    ],
    ['no commitments', { commitments: [] }],
    ['seventeen commitments', { commitments: Array(17).fill(claim.commitments[0]) }],
    ['a width of the same proof size', { bits: 16, commitments: claim.commitments.slice(1) }],
    ['an unsupported width', { bits: 12 }],
    ['a byte too many', { proof: Uint8Array.of(...claim.proof, 0) }],
    ['no bytes', { proof: new Uint8Array() }],
  ])('fails with %s', (_, change) => {
    expect(holds({ ...claim, ...change })).toBe(false)
  })
})

describe('a batch', () => {
  const claims = Array.from({ length: 9 }, (_, i) => claimOf(Array(1 + (i % 3)).fill(BigInt(i)), { bits: 8 }))

  test.each([[[]], [[0]], [[8]], [[3, 4]], [[0, 1, 2, 3, 4, 5, 6, 7, 8]]])(
    'isolates the false proofs %j',
    (bad) => {
      const spoilt = claims.map((claim, i) =>
        bad.includes(i) ? { ...claim, proof: withBitFlipped(claim.proof, -32) } : claim,
      )
      expect(verify(spoilt)).toEqual(claims.map((_, i) => !bad.includes(i)))
    },
  )

  // The last scalar is outside the transcript, so these two errors would cancel under equal weights.
  test('does not let two false proofs cancel', () => {
    const shifted = (by) => {
      const proof = claims[0].proof.slice()
      proof.set(encodeScalar(reduce(decodeScalar(proof.subarray(-32)) + by)), proof.length - 32)
      return { ...claims[0], proof }
    }
    expect(verify([shifted(1n), shifted(-1n)])).toEqual([false, false])
    expect(verifyRanges([shifted(1n), shifted(-1n)], (length) => new Uint8Array(length).fill(1))).toEqual([
      true,
      true,
    ])
  })

  test('may be empty', () => {
    expect(verify([])).toEqual([])
  })
})
