import { decodePoints } from '../group.ts'
import type { Random } from '../random.ts'
import {
  decodeScalars,
  invertAllVartime,
  ORDER,
  powers,
  randomScalar,
  reduce,
  type Scalar,
} from '../scalar.ts'
import { isZeroWord, joinWords, splitWords } from '../words.ts'
import { checkEquations, type Equation } from './batch.ts'
import { rangeGenerators } from './generators.ts'
import { foldedWeights, startInnerProduct } from './inner-product.ts'
import { bindRange, isSupported, paddedCount, rangeProofWords, type RangeStatement } from './range-proof.ts'

export interface RangeClaim extends RangeStatement {
  proof: Uint8Array
}

type Five<T> = [T, T, T, T, T]

/** Decodes a proof and replays its transcript. Like the crate, it refuses the identity in a proof. */
function readProof(claim: RangeClaim) {
  const { bits, commitments, proof } = claim
  const words = isSupported(claim) ? splitWords(proof, rangeProofWords(bits, commitments.length)) : undefined
  if (!words) return undefined
  const rounds = words.slice(7, -2)
  const pointWords = [...words.slice(0, 4), ...rounds]
  const scalars = decodeScalars(joinWords([...words.slice(4, 7), ...words.slice(-2)]), 5)
  const points = decodePoints([...pointWords, ...commitments])
  if (!scalars || !points || pointWords.some(isZeroWord)) return undefined
  const [t, tau, mu, a, b] = scalars as Five<Scalar>

  const transcript = bindRange(claim)
  const y = transcript.append('A', words[0]!).append('S', words[1]!).challenge('y')
  const z = transcript.challenge('z')
  const x = transcript.append('T_1', words[2]!).append('T_2', words[3]!).challenge('x')
  transcript.appendScalar('t_x', t).appendScalar('t_x_blinding', tau).appendScalar('e_blinding', mu)
  const w = transcript.challenge('w')
  startInnerProduct(transcript, bits * paddedCount(commitments.length))
  const u: Scalar[] = []
  for (let i = 0; i < rounds.length; i += 2) {
    u.push(
      transcript
        .append('L', rounds[i]!)
        .append('R', rounds[i + 1]!)
        .challenge('u'),
    )
  }
  return { claim, points, t, tau, mu, a, b, x, y, z, w, u }
}

type ReadProof = NonNullable<ReturnType<typeof readProof>>

const product = (scalars: Scalar[]) => scalars.reduce((total, scalar) => (total * scalar) % ORDER)
const square = (scalar: Scalar) => (scalar * scalar) % ORDER

/** x, x², x⁴, …, largest first: the factors for which `foldedWeights` gives the powers of x. */
function squarings(x: Scalar, count: number): Scalar[] {
  const result = [x]
  while (result.length < count) result.unshift(square(result[0]!))
  return result
}

/** The inner-product check under the random weight p, plus the check on t(x) under q. */
function equationOf(proof: ReadProof, inverses: Scalar[], random: Random): Equation {
  const { claim, points, t, tau, mu, a, b, x, y, z, w, u } = proof
  const { bases, bits, commitments } = claim
  const m = paddedCount(commitments.length)
  const [p, q] = [randomScalar(random), randomScalar(random)]
  const [yInverse, ...uInverse] = inverses as [Scalar, ...Scalar[]]
  const [uSquared, uInverseSquared] = [u.map(square), uInverse.map(square)]
  const zPowers = powers(z, m + 2).slice(2)

  // With s the folded weights, G[i] takes −z − a·s[i] and H[i] takes z + y^−i·(z^(2+j)·2^k − b/s[i]),
  // for bit k of value j. Each term is a product over the bits of i, so each costs one multiplication.
  const yFactors = squarings(yInverse, u.length)
  const valueRounds = u.length - Math.log2(bits)
  const placeFactors = [
    ...squarings(z, u.length).slice(u.length - valueRounds),
    ...squarings(2n, u.length - valueRounds),
  ]
  const overY = (factors: Scalar[]) => factors.map((factor, k) => (factor * yFactors[k]!) % ORDER)
  const as = foldedWeights(product([p, a, ...uInverse]), uSquared)
  const bOverS = foldedWeights(product([p, b, ...u]), overY(uInverseSquared))
  const places = foldedWeights(product([p, z, z]), overY(placeFactors))
  const pz = (p * z) % ORDER

  const ySum = product(squarings(y, u.length).map((power) => power + 1n))
  const zSum = zPowers.reduce((total, power) => total + power)
  const delta = reduce((z - z * z) * ySum - z * zSum * (2n ** BigInt(bits) - 1n))
  const { G, H } = rangeGenerators(bits, m)
  return {
    points: points.concat([bases.value, bases.mask], G, H),
    weights: [
      ...[p, p * x, q * x, q * square(x)],
      ...uSquared.flatMap((factor, k) => [p * factor, p * uInverseSquared[k]!]),
      ...commitments.map((_, j) => q * zPowers[j]!),
      p * reduce(w * (t - a * b)) + q * (delta - t),
      -p * mu - q * tau,
      ...as.map((value) => -pz - value),
      ...places.map((value, i) => pz + value - bOverS[i]!),
    ],
  }
}

/** Checks all the proofs in one multi-scalar multiplication, and says of each whether it holds. */
export function verifyRanges(claims: readonly RangeClaim[], random: Random): boolean[] {
  const proofs = claims.map(readProof)
  // All the proofs share one inversion, and each then takes its own y and u off the front.
  const inverses = invertAllVartime(proofs.flatMap((proof) => (proof ? [proof.y, ...proof.u] : [])))
  return checkEquations(
    proofs.map((proof) => proof && equationOf(proof, inverses.splice(0, 1 + proof.u.length), random)),
  )
}
