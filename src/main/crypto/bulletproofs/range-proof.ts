import { add, choose, encodePoint, multiply, multiplyVartime, multiScalar, negate, sum } from '../group.ts'
import { FOREIGN_LABELS } from '../labels.ts'
import type { Random } from '../random.ts'
import { encodeScalar, innerProduct, invertVartime, powers, reduce, type Scalar } from '../scalar.ts'
import type { Transcript } from '../transcript.ts'
import { joinWords, WORD_BYTES } from '../words.ts'
import { rangeGenerators, type PedersenBases } from './generators.ts'
import { proveInnerProductVartime } from './inner-product.ts'

/** Each commitment holds a value below 2^bits. As in the crate, binding the bases is left to the caller. */
export interface RangeStatement {
  transcript: Transcript
  bases: PedersenBases
  /** 8, 16, 32 or 64. */
  bits: number
  /** A count that is no power of two is padded to one with the identity, which commits to zero. */
  commitments: readonly Uint8Array[]
}

export interface Opening {
  value: bigint
  mask: Scalar
}

const MAX_RANGE_VALUES = 16

export const isSupported = ({ bits, commitments }: RangeStatement): boolean =>
  [8, 16, 32, 64].includes(bits) && commitments.length >= 1 && commitments.length <= MAX_RANGE_VALUES

/** m: the next power of two. */
export const paddedCount = (values: number): number => 2 ** (32 - Math.clz32(values - 1))
const roundCount = (bits: number, values: number): number => 31 - Math.clz32(bits * paddedCount(values))

/** A, S, T₁, T₂, three scalars, L and R for each round, and two scalars. */
export const rangeProofWords = (bits: number, values: number): number => 9 + 2 * roundCount(bits, values)

export function bindRange({ transcript, bits, commitments }: RangeStatement): Transcript {
  const m = paddedCount(commitments.length)
  const bound = transcript.clone().separate(FOREIGN_LABELS.rangeProof)
  bound.appendInteger('n', bits).appendInteger('m', m)
  for (let j = 0; j < m; j++) bound.append('V', commitments[j] ?? new Uint8Array(WORD_BYTES))
  return bound
}

function bitsOf(value: bigint, bits: number): number[] {
  if (value !== BigInt.asUintN(bits, value)) throw new RangeError(`A value does not fit in ${bits} bits.`)
  const bytes = encodeScalar(value)
  return Array.from({ length: bits }, (_, i) => (bytes[i >> 3]! >> (i & 7)) & 1)
}

/** An aggregated range proof (Bulletproofs, section 4.3), in the bytes of the `bulletproofs` crate. */
export function proveRange(
  statement: RangeStatement,
  openings: readonly Opening[],
  random: Random,
): Uint8Array {
  const { bases, bits, commitments } = statement
  if (!isSupported(statement) || openings.length !== commitments.length) {
    throw new RangeError(
      `A range proof takes 1 to ${MAX_RANGE_VALUES} opened values of 8, 16, 32 or 64 bits.`,
    )
  }
  const m = paddedCount(openings.length)
  const aL = Array.from({ length: m }, (_, j) => bitsOf(openings[j]?.value ?? 0n, bits)).flat()
  const masks = Array.from({ length: m }, (_, j) => openings[j]?.mask ?? 0n)
  const { G, H } = rangeGenerators(bits, m)
  const transcript = bindRange(statement)
  const nonce = transcript.nonces(masks, random)

  // A commits to the bits aL and to aR = aL − 1, and S to their blindings.
  const [alpha, rho, sL, sR] = [nonce(), nonce(), aL.map(nonce), aL.map(nonce)]
  const chosen = aL.map((bit, i) => choose(bit, G[i]!, negate(H[i]!)))
  const A = encodePoint(add(multiply(alpha, bases.mask), sum(chosen)))
  const S = encodePoint(multiScalar([rho, ...sL, ...sR], [bases.mask, ...G, ...H]))
  const y = transcript.append('A', A).append('S', S).challenge('y')
  const z = transcript.challenge('z')

  // l(X) = l0 + sL·X and r(X) = r0 + r1·X. Their product is t(X) = t0 + t1·X + t2·X².
  const yPowers = powers(y, aL.length)
  const zPowers = powers(z, m + 2).slice(2)
  const l0 = aL.map((bit) => reduce(BigInt(bit) - z))
  const r0 = l0.map((value, i) =>
    reduce(yPowers[i]! * (value - 1n + 2n * z) + (zPowers[Math.floor(i / bits)]! << BigInt(i % bits))),
  )
  const r1 = sR.map((value, i) => reduce(yPowers[i]! * value))
  const t1 = reduce(innerProduct(l0, r1) + innerProduct(sL, r0))
  const t2 = innerProduct(sL, r1)
  const [tau1, tau2] = [nonce(), nonce()]
  const T1 = encodePoint(multiScalar([t1, tau1], [bases.value, bases.mask]))
  const T2 = encodePoint(multiScalar([t2, tau2], [bases.value, bases.mask]))
  const x = transcript.append('T_1', T1).append('T_2', T2).challenge('x')

  const l = l0.map((value, i) => reduce(value + sL[i]! * x))
  const r = r0.map((value, i) => reduce(value + r1[i]! * x))
  const t = encodeScalar(innerProduct(l, r))
  const tau = encodeScalar(reduce((tau2 * x + tau1) * x + innerProduct(zPowers, masks)))
  const mu = encodeScalar(reduce(alpha + rho * x))
  const w = transcript.append('t_x', t).append('t_x_blinding', tau).append('e_blinding', mu).challenge('w')

  const hFactors = powers(invertVartime(y), aL.length)
  const argument = proveInnerProductVartime(
    transcript,
    { G, H, hFactors, Q: multiplyVartime(w, bases.value) },
    l,
    r,
  )
  return joinWords([A, S, T1, T2, t, tau, mu, ...argument])
}
