import { proveRange, rangeProofWords, type RangeStatement } from './bulletproofs/range-proof.ts'
import { verifyRanges, type RangeClaim } from './bulletproofs/range-verifier.ts'
import { G, NATIVE_ASSET, valueBase } from './commitment.ts'
import { decodePoint, encodePoint, isIdentity } from './group.ts'
import type { Random } from './random.ts'
import { reduce, type Scalar } from './scalar.ts'
import type { Transcript } from './transcript.ts'
import { WORD_BYTES } from './words.ts'

/** Each of a bundle's output commitments holds a 64-bit amount of the bundle's asset. */
export interface AmountStatement {
  transcript: Transcript
  commitments: readonly Uint8Array[]
  /** A token bundle's asset tag, which is the value base. A native bundle has none. */
  tag?: Uint8Array | undefined
}

export interface AmountClaim extends AmountStatement {
  proof: Uint8Array
}

const BITS = 64
const NATIVE_BASE = valueBase(NATIVE_ASSET)
const NATIVE_TAG = encodePoint(NATIVE_BASE)
const MASK_BASE = encodePoint(G)

export const amountProofBytes = (outputs: number): number => rangeProofWords(BITS, outputs) * WORD_BYTES

function rangeStatement({ transcript, commitments, tag }: AmountStatement): RangeStatement | undefined {
  const value = tag ? decodePoint(tag) : NATIVE_BASE
  if (!value || isIdentity(value)) return undefined
  const bound = transcript
    .clone()
    .append('value base', tag ?? NATIVE_TAG)
    .append('mask base', MASK_BASE)
  bound.appendInteger('values', commitments.length)
  return { transcript: bound, bases: { value, mask: G }, bits: BITS, commitments }
}

/** Masks are over the asset's own base: v·V + m·G is v·T + (m − v·t)·G for the tag T = V + t·G. */
export function proveAmounts(
  statement: AmountStatement,
  openings: readonly { amount: bigint; mask: Scalar }[],
  tagBlinding: Scalar,
  random: Random,
): Uint8Array {
  const range = rangeStatement(statement)
  if (!range) throw new RangeError('The asset tag is not a usable point.')
  const overTag = openings.map(({ amount, mask }) => ({
    value: amount,
    mask: reduce(mask - amount * tagBlinding),
  }))
  return proveRange(range, overTag, random)
}

/** Checks all the proofs in one batch, and says of each whether it holds. */
export function verifyAmounts(claims: readonly AmountClaim[], random: Random): boolean[] {
  const ranges = claims.map((claim): RangeClaim | undefined => {
    const range = rangeStatement(claim)
    return range && { ...range, proof: claim.proof }
  })
  const verdicts = verifyRanges(
    ranges.filter((range) => range !== undefined),
    random,
  ).values()
  return ranges.map((range) => range !== undefined && verdicts.next().value === true)
}
