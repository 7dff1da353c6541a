import { expect, test } from 'vitest'
import { withBitFlipped } from '../../../../test/support/proof-cases.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { CRATE_BASES, generatorChain } from '../../crypto/bulletproofs/generators.ts'
import { proveLinear } from '../../crypto/bulletproofs/linear-proof.ts'
import { proveRange } from '../../crypto/bulletproofs/range-proof.ts'
import { encodePoint, multiScalar } from '../../crypto/group.ts'
import { reduce } from '../../crypto/scalar.ts'
import { checkRewards, proveRewards, rewardsStatements } from './rewards.ts'

const random = seededRandom('rewards')
const counting = (length) => Array.from({ length }, (_, i) => BigInt(i))
const twos = (length) => Array(length).fill(2n)

test('proofs of every length verify together, and a false one spoils no other', () => {
  const proofs = [64, 128, 256].map((length) => proveRewards(counting(length), twos(length), random))
  expect(proofs.map(({ opening }) => opening.reward)).toEqual([64n * 63n, 128n * 127n, 256n * 255n])
  const [first] = proofs
  const reasons = checkRewards(
    [
      { ...first, activity_commitment: new Uint8Array(32).fill(0xff) },
      { ...first, linear_proof: withBitFlipped(first.linear_proof, -32) },
      ...proofs,
      { ...first, opening: null },
      { ...first, opening: { ...first.opening, reward: 1n } },
      { ...first, range_proof: proofs[1].range_proof },
    ],
    random,
  )
  expect(reasons.map((reason) => reason === undefined)).toEqual([
    false,
    false,
    true,
    true,
    true,
    true,
    false,
    false,
  ])
})

test.each([0n, 1000n])('a reward %d above the inner product, offset in the activity commitment', (extra) => {
  const [activity, policy, { value: F, mask: B }] = [counting(64), twos(64), CRATE_BASES]
  const reward = 64n * 63n + extra
  const commitments = {
    policy,
    activity_commitment: encodePoint(
      multiScalar([...activity, 5n, reduce(-extra)], [...generatorChain('G', 0, 64), B, F]),
    ),
    reward_commitment: encodePoint(multiScalar([reward, 7n], [F, B])),
  }
  const { w, range, linear } = rewardsStatements(commitments)
  const proof = {
    ...commitments,
    opening: null,
    range_proof: proveRange(range, [{ value: reward, mask: 7n }], random),
    linear_proof: proveLinear(linear, { vector: activity, mask: reduce(5n + w * 7n) }, random),
  }
  expect(checkRewards([proof], random)).toEqual([
    extra ? expect.stringContaining('inner product') : undefined,
  ])
})

test.each([
  ['policy', counting(63), twos(63)],
  ['activity', counting(128), twos(64)],
  ['activity', Array(64).fill(2n ** 57n), twos(64)],
])('a bad %s is refused', (field, activity, policy) => {
  expect(() => proveRewards(activity, policy, random)).toThrow(
    expect.objectContaining({ code: 'invalid_vector', field }),
  )
})
