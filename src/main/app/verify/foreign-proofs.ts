// The formats of other projects: the `bulletproofs` crate and the Unicity network's aggregator.
import { z } from 'zod'
import { CRATE_BASES } from '../../crypto/bulletproofs/generators.ts'
import { paddedCount } from '../../crypto/bulletproofs/range-proof.ts'
import { verifyRanges } from '../../crypto/bulletproofs/range-verifier.ts'
import { verifyConsistency } from '../../crypto/merkle/sparse-consistency.ts'
import type { Random } from '../../crypto/random.ts'
import { Transcript } from '../../crypto/transcript.ts'
import { Count } from '../../ledger/consensus/json-fields.ts'
import { readProof } from '../../ledger/consensus/proof-file.ts'
import { hexOf } from '../../ledger/fields.ts'
import { refute, signedText } from '../../ledger/proofs/proof-fields.ts'
import { facts, type Findings, MATHEMATICS_ALONE } from './report.ts'

const MAX_COMMITMENTS = 16

/** Of any length that the file has room for: a wrong length makes the proof false, not unreadable. */
export const AnyHex = z
  .string()
  .transform((text) => text.trim().replace(/^0x/i, ''))
  .refine((digits) => digits.length % 2 === 0 && !/[^0-9a-f]/i.test(digits), 'Expected hex')
  .transform((digits) => new Uint8Array(Buffer.from(digits, 'hex')))

export const RangeProof = z.object({
  transcript: signedText(1000),
  bits: Count.refine((bits) => [8, 16, 32, 64].includes(bits), 'Expected 8, 16, 32 or 64'),
  commitments: z.array(AnyHex).min(1).max(MAX_COMMITMENTS),
  proof: AnyHex,
})
type RangeProof = z.output<typeof RangeProof>

/** For each proof, why it is false, if it is. Like the crate, it takes only a power of two of commitments. */
export function checkRangeProofs(proofs: RangeProof[], random: Random): (string | undefined)[] {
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

export function rangeFindings({ bits, commitments, transcript }: RangeProof): Findings {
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

const ConsistencyProof = z.object({ prev_root: AnyHex, new_root: AnyHex, envelope: AnyHex })

export function consistencyFindings(json: unknown): Findings {
  const { prev_root: previousRoot, new_root: newRoot, envelope } = readProof(ConsistencyProof, json)
  const rootText = (root: Uint8Array) => hexOf(root) || 'the empty tree'
  if (![previousRoot, newRoot].every(({ length }) => length === 0 || length === 32))
    refute('A root is not a hash.')
  const verdict = verifyConsistency({ previousRoot, newRoot, envelope })
  if (!verdict.valid) refute(verdict.reason)
  return {
    proves: ['The tree with the new root keeps every leaf of the tree with the previous root.'],
    doesNotProve: ['That the new leaves sit where their keys say, or that anyone vouches for either root.'],
    restsOn: ["Nobody's word: only SHA-256."],
    facts: facts({
      'Previous root': rootText(previousRoot),
      'New root': rootText(newRoot),
      'Leaves added': verdict.addedLeaves,
    }),
  }
}
