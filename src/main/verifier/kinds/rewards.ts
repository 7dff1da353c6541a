// After the Boomerang protocol (arXiv 2401.01353). With A = ⟨activity, G⟩ + r₁·B and R = reward·F + r₂·B, a
// range proof covers R, and a linear proof shows A + w·R = ⟨activity, G⟩ + ⟨activity, policy⟩·w·F + r·B.
// The challenge w follows A and R: without it, a multiple of F hidden in A would part the two rewards.
import { z } from 'zod'
import { formatCount, MAX_AMOUNT } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import { CRATE_BASES, generatorChain } from '../../crypto/bulletproofs/generators.ts'
import { type LinearStatement, proveLinear, verifyLinears } from '../../crypto/bulletproofs/linear-proof.ts'
import { proveRange, type RangeStatement } from '../../crypto/bulletproofs/range-proof.ts'
import { verifyRanges } from '../../crypto/bulletproofs/range-verifier.ts'
import { add, decodePoints, encodePoint, multiplyVartime, multiScalar } from '../../crypto/group.ts'
import type { Random } from '../../crypto/random.ts'
import { decodeScalar, encodeScalar, randomScalar, reduce, type Scalar } from '../../crypto/scalar.ts'
import { startTranscript } from '../../crypto/transcript.ts'
import { Hash, hex } from '../../ledger/consensus/json-fields.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { heading, Units } from '../proof-fields.ts'
import { checkedInBatch } from '../proof-kind.ts'
import { facts, type Findings, MATHEMATICS_ALONE } from '../report.ts'

const LENGTHS = [64, 128, 256]
const { value: F, mask: B } = CRATE_BASES

export const RewardsProof = z.object({
  ...heading('rewards-proof'),
  policy: z
    .array(Units)
    .max(Math.max(...LENGTHS))
    .refine(({ length }) => LENGTHS.includes(length), 'Expected 64, 128 or 256 entries'),
  activity_commitment: Hash,
  reward_commitment: Hash,
  /** The holder may replace it with null, to keep the reward hidden too. */
  opening: z.object({ reward: Units, mask: Hash }).nullable(),
  range_proof: hex(1024),
  linear_proof: hex(1024),
})
export type RewardsProof = z.output<typeof RewardsProof>

type Commitments = Pick<RewardsProof, 'policy' | 'activity_commitment' | 'reward_commitment'>

const commitReward = (reward: bigint, mask: Scalar) => encodePoint(multiScalar([reward, mask], [F, B]))

/** Gives nothing if a commitment is not a point. */
export function rewardsStatements({ policy, activity_commitment, reward_commitment }: Commitments) {
  const [A, R] = decodePoints([activity_commitment, reward_commitment]) ?? []
  if (!A || !R) return undefined
  const transcript = startTranscript('rewards', '')
    .append('A', activity_commitment)
    .append('R', reward_commitment)
  for (const weight of policy) transcript.appendInteger('policy', weight)
  const w = transcript.challenge('w')
  const range: RangeStatement = { transcript, bases: CRATE_BASES, bits: 64, commitments: [reward_commitment] }
  const linear: LinearStatement = {
    transcript,
    bases: { vector: generatorChain('G', 0, policy.length), product: multiplyVartime(w, F), mask: B },
    commitment: encodePoint(add(A, multiplyVartime(w, R))),
    coefficients: policy,
  }
  return { w, range, linear }
}

export function proveRewards(activity: bigint[], policy: bigint[], random: Random): RewardsProof {
  const refuse = (field: string, reason: string) => new SottoError('invalid_vector', reason, { field })
  if (!LENGTHS.includes(policy.length)) {
    throw refuse('policy', `The policy has ${policy.length} entries. Give 64, 128 or 256.`)
  }
  if (activity.length !== policy.length) {
    throw refuse(
      'activity',
      `The activity has ${activity.length} entries and the policy ${policy.length}. Give as many.`,
    )
  }
  const reward = activity.reduce((total, count, i) => total + count * policy[i]!, 0n)
  if (reward > MAX_AMOUNT)
    throw refuse('activity', 'The reward comes to more than 2^64 − 1. Use smaller numbers.')

  const [activityMask, mask] = [randomScalar(random), randomScalar(random)]
  const A = multiScalar([...activity, activityMask], [...generatorChain('G', 0, policy.length), B])
  const commitments = {
    policy,
    activity_commitment: encodePoint(A),
    reward_commitment: commitReward(reward, mask),
  }
  const { w, range, linear } = rewardsStatements(commitments)!
  return {
    kind: 'rewards-proof',
    version: 1,
    ...commitments,
    opening: { reward, mask: encodeScalar(mask) },
    range_proof: proveRange(range, [{ value: reward, mask }], random),
    linear_proof: proveLinear(linear, { vector: activity, mask: reduce(activityMask + w * mask) }, random),
  }
}

function opens({ opening, reward_commitment }: RewardsProof): boolean {
  if (!opening) return true
  const mask = decodeScalar(opening.mask)
  return mask !== undefined && sameBytes(commitReward(opening.reward, mask), reward_commitment)
}

/** For each proof, why it is false, if it is. All range proofs share one batch, and all linear proofs another. */
export function checkRewards(proofs: RewardsProof[], random: Random): (string | undefined)[] {
  const statements = proofs.map(rewardsStatements)
  const claims = <Part extends 'range' | 'linear'>(part: Part) =>
    statements.flatMap((statement, i) =>
      statement ? [{ ...statement[part], proof: proofs[i]![`${part}_proof`] }] : [],
    )
  const inRange = verifyRanges(claims('range'), random).values()
  const isProduct = verifyLinears(claims('linear'), random).values()
  return proofs.map((proof, i) => {
    if (!statements[i]) return 'One of its commitments is not a point.'
    const [range, linear] = [inRange.next().value, isProduct.next().value]
    if (!range) return 'It does not show that the reward is in range under this policy.'
    if (!linear)
      return 'It does not show that the reward is the inner product of the activity and this policy.'
    return opens(proof) ? undefined : 'The reward that it states is not the one that it proves.'
  })
}

function rewardsFindings({ policy, opening, activity_commitment }: RewardsProof): Findings {
  const reward = opening ? `The reward, ${formatCount(opening.reward)},` : 'A hidden reward'
  return {
    proves: [
      `${reward} is the inner product of a hidden activity vector and the policy below.`,
      'That same reward is from 0 to 2^64 − 1.',
    ],
    doesNotProve: [
      'That the activity took place, or that its entries are small or positive. Anyone can make such a proof for a vector of their choice, so compare the activity commitment with one that you trust.',
      'Whose activity it is, or that the reward was paid or has not been claimed before.',
    ],
    restsOn: [MATHEMATICS_ALONE],
    facts: facts({
      Reward: opening?.reward.toString(),
      'Activity commitment': hexOf(activity_commitment),
      Policy: policy.join(', '),
    }),
  }
}

export const rewardsKind = checkedInBatch('rewards-proof', {
  schema: RewardsProof,
  check: checkRewards,
  describe: rewardsFindings,
})
