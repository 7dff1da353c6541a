import { decodePoints, encodePoint, encodePoints, multiScalar, type Point } from '../group.ts'
import type { Random } from '../random.ts'
import {
  decodeScalars,
  encodeScalar,
  innerProduct,
  invertAllVartime,
  invertVartime,
  randomScalar,
  reduce,
  type Scalar,
} from '../scalar.ts'
import type { Transcript } from '../transcript.ts'
import { isZeroWord, joinWords, splitWords } from '../words.ts'
import { checkEquations, type Equation } from './batch.ts'
import { fold, foldedWeights, halves, startInnerProduct } from './inner-product.ts'

// The `bulletproofs` crate's linear proof: an inner-product argument in zero knowledge, where one of the two
// vectors is public.

interface LinearBases {
  /** G, one for each entry. */
  vector: Point[]
  /** F. */
  product: Point
  /** B. */
  mask: Point
}

/** The commitment is ⟨a, G⟩ + ⟨a, b⟩·F + r·B, for a secret vector a and a secret mask r. */
export interface LinearStatement {
  transcript: Transcript
  bases: LinearBases
  commitment: Uint8Array
  /** b. Its length is a power of two. */
  coefficients: Scalar[]
}

export interface LinearClaim extends LinearStatement {
  proof: Uint8Array
}

const MAX_LENGTH = 1024

function isSupported({ bases, coefficients: { length } }: LinearStatement): boolean {
  return (
    length >= 1 && length <= MAX_LENGTH && (length & (length - 1)) === 0 && bases.vector.length === length
  )
}

function bind({ transcript, bases, commitment, coefficients }: LinearStatement): Transcript {
  const bound = startInnerProduct(transcript.clone(), coefficients.length).append('C', commitment)
  for (const coefficient of coefficients) bound.appendScalar('b_i', coefficient)
  for (const generator of encodePoints(bases.vector)) bound.append('G_i', generator)
  return bound.append('F', encodePoint(bases.product)).append('B', encodePoint(bases.mask))
}

/** L and R of each round, then S and two responses. */
export function proveLinear(
  statement: LinearStatement,
  secret: { vector: Scalar[]; mask: Scalar },
  random: Random,
): Uint8Array {
  if (!isSupported(statement) || secret.vector.length !== statement.coefficients.length) {
    throw new RangeError(`A linear proof takes vectors of one length, a power of two up to ${MAX_LENGTH}.`)
  }
  const { vector: G, product: F, mask: B } = statement.bases
  const transcript = bind(statement)
  let [a, b, r] = [secret.vector, statement.coefficients, secret.mask]
  const nonce = transcript.nonces([r, ...a], random)
  const words: Uint8Array[] = []
  let weights = G.map(() => 1n)

  /** Commits to `entries` on the folded generators from `start` on, and to their product with `against`. */
  function commitFrom(start: number, entries: Scalar[], against: Scalar[], mask: Scalar): Uint8Array {
    const place = (i: number) => (i % a.length) - start
    const indices = [...G.keys()].filter((i) => place(i) >= 0 && place(i) < entries.length)
    const scalars = indices.map((i) => reduce(entries[place(i)]! * weights[i]!))
    const points = indices.map((i) => G[i]!)
    return encodePoint(multiScalar([innerProduct(entries, against), mask, ...scalars], [F, B, ...points]))
  }

  while (a.length > 1) {
    const half = a.length / 2
    const [[aLow, aHigh], [bLow, bHigh], s, t] = [halves(a), halves(b), nonce(), nonce()]
    const [L, R] = [commitFrom(half, aLow, bHigh, s), commitFrom(0, aHigh, bLow, t)]
    words.push(L, R)
    const x = transcript.append('L', L).append('R', R).challenge('x_j')
    const xInverse = invertVartime(x)
    a = fold(a, 1n, xInverse)
    b = fold(b, 1n, x)
    r = reduce(r + x * s + xInverse * t)
    weights = weights.map((weight, i) => (i & half ? reduce(weight * x) : weight))
  }

  const [s, t] = [nonce(), nonce()]
  const S = commitFrom(0, [s], b, t)
  const x = transcript.append('S', S).challenge('x_star')
  return joinWords([...words, S, encodeScalar(reduce(s + x * a[0]!)), encodeScalar(reduce(t + x * r))])
}

function equationOf(claim: LinearClaim, random: Random): Equation | undefined {
  const { bases, commitment, coefficients, proof } = claim
  const words = isSupported(claim) ? splitWords(proof, 2 * Math.log2(coefficients.length) + 3) : undefined
  if (!words) return undefined
  const [rounds, S] = [words.slice(0, -3), words.at(-3)!]
  const scalars = decodeScalars(joinWords(words.slice(-2)), 2)
  const points = decodePoints([...rounds, S, commitment])
  if (!scalars || !points || rounds.some(isZeroWord)) return undefined
  const [a, r] = scalars as [Scalar, Scalar]

  const transcript = bind(claim)
  const challenges: Scalar[] = []
  for (let i = 0; i < rounds.length; i += 2) {
    challenges.push(
      transcript
        .append('L', rounds[i]!)
        .append('R', rounds[i + 1]!)
        .challenge('x_j'),
    )
  }
  const x = transcript.append('S', S).challenge('x_star')

  // S + x·(C + Σ (xⱼ·Lⱼ + Rⱼ/xⱼ)) = a·(the folded G + the folded b·F) + r·B, under the random weight p.
  const p = randomScalar(random)
  const px = reduce(p * x)
  const inverses = invertAllVartime(challenges)
  const folded = foldedWeights(reduce(-p * a), challenges)
  return {
    points: points.concat([bases.product, bases.mask], bases.vector),
    weights: [
      ...challenges.flatMap((challenge, j) => [px * challenge, px * inverses[j]!]),
      ...[p, px, innerProduct(folded, coefficients), -p * r],
      ...folded,
    ],
  }
}

/** Checks all the proofs in one multi-scalar multiplication, and says of each whether it holds. */
export function verifyLinears(claims: readonly LinearClaim[], random: Random): boolean[] {
  return checkEquations(claims.map((claim) => equationOf(claim, random)))
}
