import { expect, test } from 'vitest'
import { linearCase, withEachWordChanged } from '../../../../test/support/proof-cases.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { add, decodePoint, encodePoint } from '../group.ts'
import { decodeScalar, encodeScalar, reduce } from '../scalar.ts'
import { Transcript } from '../transcript.ts'
import { proveLinear, verifyLinears } from './linear-proof.ts'

const random = seededRandom('linear')
const claimOf = ({ statement, secret }) => ({ ...statement, proof: proveLinear(statement, secret, random) })

test('proofs of several lengths verify in one batch', () => {
  const claims = [1, 2, 64, 256].map((length) => claimOf(linearCase(random, length)))
  expect(verifyLinears(claims, random)).toEqual([true, true, true, true])
})

test('a commitment to one more than the inner product has no proof', () => {
  const { statement, secret } = linearCase(random, 8)
  const commitment = encodePoint(add(decodePoint(statement.commitment), statement.bases.product))
  expect(verifyLinears([claimOf({ statement: { ...statement, commitment }, secret })], random)).toEqual([
    false,
  ])
})

test('a proof fails with any word or any part of its statement changed, and spoils no other', () => {
  const claim = claimOf(linearCase(random, 8))
  const changes = [
    ...withEachWordChanged(claim.proof).map((proof) => ({ proof })),
    { proof: claim.proof.slice(64) },
    { transcript: new Transcript('another') },
    { coefficients: claim.coefficients.with(7, 1n) },
    { coefficients: claim.coefficients.slice(1) },
    { bases: { ...claim.bases, vector: claim.bases.vector.toReversed() } },
    { commitment: new Uint8Array(32).fill(0xff) },
  ]
  const verdicts = verifyLinears([...changes.map((change) => ({ ...claim, ...change })), claim], random)
  expect(verdicts).toEqual([...changes.map(() => false), true])
})

test('two false proofs do not cancel in a batch', () => {
  const claim = claimOf(linearCase(random, 8))
  const shifted = [1n, -1n].map((by) => {
    const response = encodeScalar(reduce(decodeScalar(claim.proof.subarray(-32)) + by))
    return { ...claim, proof: Uint8Array.of(...claim.proof.subarray(0, -32), ...response) }
  })
  expect(verifyLinears(shifted, random)).toEqual([false, false])
})

test('a length that is no power of two is not proven', () => {
  expect(() => claimOf(linearCase(random, 6))).toThrow(/power of two/)
})
