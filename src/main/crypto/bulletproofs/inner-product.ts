import { encodePoints, multiScalarVartime, type Point } from '../group.ts'
import { FOREIGN_LABELS } from '../labels.ts'
import { encodeScalar, innerProduct, invertVartime, ORDER, type Scalar } from '../scalar.ts'
import type { Transcript } from '../transcript.ts'

export interface InnerProductBases {
  G: Point[]
  H: Point[]
  /** The argument runs on the generators hFactors[i]·H[i]. */
  hFactors: Scalar[]
  /** The base of the product itself. */
  Q: Point
}

export const startInnerProduct = (transcript: Transcript, length: number): Transcript =>
  transcript.separate(FOREIGN_LABELS.innerProduct).appendInteger('n', length)

export const halves = <T>(vector: T[]): [T[], T[]] => [
  vector.slice(0, vector.length / 2),
  vector.slice(vector.length / 2),
]

/** low·(the first half) + high·(the second half). */
export function fold(vector: Scalar[], low: Scalar, high: Scalar): Scalar[] {
  const [first, second] = halves(vector)
  return first.map((value, i) => (low * value + high * second[i]!) % ORDER)
}

/**
 * What each generator is multiplied by once all rounds are folded: `first`, times a round's factor if the
 * generator was in that round's second half. The last two steps, three quarters of the work, are not reduced.
 */
export function foldedWeights(first: Scalar, factors: readonly Scalar[]): bigint[] {
  const weights = [first]
  for (let round = factors.length - 1; round >= 0; round--) {
    for (let i = 0, count = weights.length; i < count; i++) {
      const weight = weights[i]! * factors[round]!
      weights.push(round < 2 ? weight : weight % ORDER)
    }
  }
  return weights
}

/** Three rounds' worth, which takes the fewest point operations. */
const FOLD_AT_ONCE = 8

function foldGeneratorsVartime(generators: Point[], weights: Scalar[], length: number): Point[] {
  return Array.from({ length }, (_, place) => {
    const foldsHere = (_: unknown, i: number) => i % length === place
    return multiScalarVartime(weights.filter(foldsHere), generators.filter(foldsHere))
  })
}

/**
 * The inner-product argument (Bulletproofs, protocol 2): L and R of each round, then a and b. A range
 * proof's vectors are blinded and could be sent in the clear, so variable time gives nothing away.
 *
 * Folding a generator costs a whole scalar multiplication, so most rounds fold only the generators' weights.
 */
export function proveInnerProductVartime(
  transcript: Transcript,
  bases: InnerProductBases,
  a: Scalar[],
  b: Scalar[],
): Uint8Array[] {
  startInnerProduct(transcript, a.length)
  const words: Uint8Array[] = []
  let { G, H, hFactors: hWeights } = bases
  let gWeights = G.map(() => 1n)
  while (a.length > 1) {
    if (G.length === FOLD_AT_ONCE * a.length && a.length >= FOLD_AT_ONCE) {
      G = foldGeneratorsVartime(G, gWeights, a.length)
      H = foldGeneratorsVartime(H, hWeights, a.length)
      gWeights = hWeights = G.map(() => 1n)
    }
    const half = a.length / 2
    const [[aLow, aHigh], [bLow, bHigh]] = [halves(a), halves(b)]
    const L = { scalars: [innerProduct(aLow, bHigh)], points: [bases.Q] }
    const R = { scalars: [innerProduct(aHigh, bLow)], points: [bases.Q] }
    for (let i = 0; i < G.length; i++) {
      const [withG, withH] = i & half ? [L, R] : [R, L]
      const partner = (i % a.length) ^ half
      withG.scalars.push((a[partner]! * gWeights[i]!) % ORDER)
      withG.points.push(G[i]!)
      withH.scalars.push((b[partner]! * hWeights[i]!) % ORDER)
      withH.points.push(H[i]!)
    }
    const round = encodePoints([L, R].map(({ scalars, points }) => multiScalarVartime(scalars, points)))
    words.push(...round)

    const u = transcript.append('L', round[0]!).append('R', round[1]!).challenge('u')
    const uInverse = invertVartime(u)
    a = fold(a, u, uInverse)
    b = fold(b, uInverse, u)
    gWeights = gWeights.map((weight, i) => (weight * (i & half ? u : uInverse)) % ORDER)
    hWeights = hWeights.map((weight, i) => (weight * (i & half ? uInverse : u)) % ORDER)
  }
  return [...words, encodeScalar(a[0]!), encodeScalar(b[0]!)]
}
