import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js'
import { describe, expect, test } from 'vitest'
import { proveAmounts } from '../../src/main/crypto/amount-proof.ts'
import { CRATE_BASES } from '../../src/main/crypto/bulletproofs/generators.ts'
import { proveLinear, verifyLinears } from '../../src/main/crypto/bulletproofs/linear-proof.ts'
import { paddedCount, proveRange } from '../../src/main/crypto/bulletproofs/range-proof.ts'
import { verifyRanges } from '../../src/main/crypto/bulletproofs/range-verifier.ts'
import { assetTag, commit, G } from '../../src/main/crypto/commitment.ts'
import { encodePoint, pointFromUniform } from '../../src/main/crypto/group.ts'
import { partBytes } from '../../src/main/crypto/hash.ts'
import { LABELS } from '../../src/main/crypto/labels.ts'
import { encodeScalar, randomScalar } from '../../src/main/crypto/scalar.ts'
import { startTranscript } from '../../src/main/crypto/transcript.ts'
import { proveRewards, RewardsProof } from '../../src/main/verifier/kinds/rewards.ts'
import { CASE_LABEL, linearCase, rangeCase, withBitFlipped } from '../support/proof-cases.ts'
import { seededRandom } from '../support/seeded.ts'
import { askCrate } from './crate.ts'

const random = seededRandom('interop')
const pointHex = (point) => bytesToHex(encodePoint(point))
const scalarHex = (scalar) => bytesToHex(encodeScalar(scalar))
const ZERO = scalarHex(0n)

/** The crate takes only a power of two of values, so it is given our padding. */
const padded = (items, filler) =>
  Array.from({ length: paddedCount(items.length) }, (_, i) => items[i] ?? filler)

/** Each proof is followed by a spoilt copy, so that a verifier which accepts everything fails. */
const andSpoilt = (proof) => [proof, withBitFlipped(proof, -32)]
const alternately = (cases) => cases.flatMap(() => [true, false])

const otherBases = { value: pointFromUniform(random(64)), mask: pointFromUniform(random(64)) }

describe.each([
  ["the crate's bases", CRATE_BASES, undefined],
  ['other bases', otherBases, { value: pointHex(otherBases.value), mask: pointHex(otherBases.mask) }],
])('with %s', (_, bases, named) => {
  const common = { label: CASE_LABEL, bases: named }

  const shapes = [...Array.from({ length: 16 }, (_, i) => [64, i + 1]), [8, 1], [8, 16], [16, 3], [32, 2]]
  const ranges = shapes.map(([bits, count]) => {
    const edges = [2n ** BigInt(bits) - 1n, 0n]
    const values = Array.from(
      { length: count },
      (_, i) => edges[i] ?? BigInt.asUintN(bits, randomScalar(random)),
    )
    return rangeCase(random, values, { bits, bases })
  })

  test('the crate verifies our range proofs of 1 to 16 values', () => {
    const requests = ranges.flatMap(({ statement, openings }) =>
      andSpoilt(proveRange(statement, openings, random)).map((proof) => ({
        ...common,
        job: 'verifyRange',
        bits: statement.bits,
        commitments: padded(statement.commitments.map(bytesToHex), ZERO),
        proof: bytesToHex(proof),
      })),
    )
    expect(askCrate(requests)).toEqual(alternately(ranges))
  })

  test("we verify the crate's range proofs of 1 to 16 values", () => {
    const requests = ranges.map(({ statement, openings }) => ({
      ...common,
      job: 'proveRange',
      bits: statement.bits,
      values: padded(
        openings.map(({ value }) => String(value)),
        '0',
      ),
      masks: padded(
        openings.map(({ mask }) => scalarHex(mask)),
        ZERO,
      ),
    }))
    const claims = askCrate(requests).flatMap((reply, i) => {
      const { statement } = ranges[i]
      expect(reply.commitments).toEqual(padded(statement.commitments.map(bytesToHex), ZERO))
      return andSpoilt(hexToBytes(reply.proof)).map((proof) => ({ ...statement, proof }))
    })
    expect(verifyRanges(claims, random)).toEqual(alternately(ranges))
  })

  const linears = [1, 2, 64, 128, 256].map((length) => linearCase(random, length, bases))
  const linearRequest = ({ commitment, coefficients }) => ({
    ...common,
    commitment: bytesToHex(commitment),
    coefficients: coefficients.map(scalarHex),
  })

  test('the crate verifies our linear proofs', () => {
    const requests = linears.flatMap(({ statement, secret }) =>
      andSpoilt(proveLinear(statement, secret, random)).map((proof) => ({
        ...linearRequest(statement),
        job: 'verifyLinear',
        proof: bytesToHex(proof),
      })),
    )
    expect(askCrate(requests)).toEqual(alternately(linears))
  })

  test("we verify the crate's linear proofs", () => {
    const requests = linears.map(({ statement, secret }) => ({
      ...linearRequest(statement),
      job: 'proveLinear',
      vector: secret.vector.map(scalarHex),
      mask: scalarHex(secret.mask),
    }))
    const claims = askCrate(requests).flatMap((reply, i) =>
      andSpoilt(hexToBytes(reply)).map((proof) => ({ ...linears[i].statement, proof })),
    )
    expect(verifyLinears(claims, random)).toEqual(alternately(linears))
  })
})

test("the crate verifies a token bundle's proof of amounts, on its own chain only", () => {
  const [asset, blinding] = [random(32), randomScalar(random)]
  const tag = encodePoint(assetTag(asset, blinding))
  const openings = [5n, 0n, 2n ** 64n - 1n].map((amount) => ({ amount, mask: randomScalar(random) }))
  const commitments = openings.map(({ amount, mask }) => encodePoint(commit(asset, amount, mask)))
  const proof = proveAmounts(
    { transcript: startTranscript('range', 'ours'), commitments, tag },
    openings,
    blinding,
    random,
  )
  const requests = ['ours', 'another'].map((chain) => ({
    job: 'verifyRange',
    label: LABELS.range,
    messages: Object.entries({ chain, 'value base': tag, 'mask base': encodePoint(G), values: 3 }).map(
      ([name, part]) => [name, bytesToHex(partBytes(part))],
    ),
    bases: { value: bytesToHex(tag), mask: pointHex(G) },
    bits: 64,
    commitments: padded(commitments.map(bytesToHex), ZERO),
    proof: bytesToHex(proof),
  }))
  expect(askCrate(requests)).toEqual([true, false])
})

test.each([64, 128, 256])(
  'the crate verifies a whole rewards file of %i entries, and no altered one',
  (length) => {
    const counting = (from) => Array.from({ length }, (_, i) => BigInt(from + i))
    const [proof, other] = [0, 1].map((from) => proveRewards(counting(from), counting(1), random))
    const files = [
      {},
      { opening: null },
      { opening: other.opening },
      { policy: counting(2) },
      { activity_commitment: other.activity_commitment },
      { range_proof: other.range_proof },
      { linear_proof: other.linear_proof },
    ].map((change) => RewardsProof.encode({ ...proof, ...change }))
    const verdicts = askCrate(files.map((file) => ({ job: 'verifyRewards', file })))
    expect(verdicts).toEqual([true, true, false, false, false, false, false])
  },
)
