// A range proof in the format of the `bulletproofs` crate.
import { z } from 'zod'
import { CRATE_BASES } from '../../crypto/bulletproofs/generators.ts'
import { paddedCount } from '../../crypto/bulletproofs/range-proof.ts'
import { verifyRanges } from '../../crypto/bulletproofs/range-verifier.ts'
import type { Random } from '../../crypto/random.ts'
import { Transcript } from '../../crypto/transcript.ts'
import { Count } from '../../ledger/consensus/json-fields.ts'
import { hexOf } from '../../ledger/fields.ts'
import { AnyHex, signedText } from '../proof-fields.ts'
import { checkedInBatch } from '../proof-kind.ts'
import { facts, type Findings, MATHEMATICS_ALONE } from '../report.ts'

const MAX_COMMITMENTS = 16

const RangeProof = z.object({
  transcript: signedText(1000),
  bits: Count.refine((bits) => [8, 16, 32, 64].includes(bits), 'Expected 8, 16, 32 or 64'),
  commitments: z.array(AnyHex).min(1).max(MAX_COMMITMENTS),
  proof: AnyHex,
})
type RangeProof = z.output<typeof RangeProof>

/** For each proof, why it is false, if it is. Like the crate, it takes only a power of two of commitments. */
function checkRangeProofs(proofs: RangeProof[], random: Random): (string | undefined)[] {
  const claims = proofs.map((proof) => ({
    ...proof,
    transcript: new Transcript(proof.transcript),
    bases: CRATE_BASES,
  }))
  return verifyRanges(claims, random).map((holds, i) => {
    const { length } = proofs[i]!.commitments
    if (length !== paddedCount(length)) return 'The number of its commitments is not a power of two.'
    return holds ? undefined : 'The proof does not hold for these commitments, bits and transcript.'
  })
}

function rangeFindings({ bits, commitments, transcript }: RangeProof): Findings {
  return {
    proves: [`Each commitment below hides a whole number from 0 to 2^${bits} − 1.`],
    doesNotProve: ['What the numbers are, whose they are, or that they stand for any money.'],
    restsOn: [MATHEMATICS_ALONE],
    facts: [
      ...facts({ Transcript: transcript, Bits: bits }),
      ...commitments.flatMap((commitment) => facts({ Commitment: hexOf(commitment) })),
    ],
  }
}

export const rangeKind = checkedInBatch('range-proof', {
  schema: RangeProof,
  check: checkRangeProofs,
  describe: rangeFindings,
})
