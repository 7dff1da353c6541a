import { CRATE_BASES, generatorChain } from '../../src/main/crypto/bulletproofs/generators.ts'
import { encodePoint, multiScalar } from '../../src/main/crypto/group.ts'
import { innerProduct, randomScalar } from '../../src/main/crypto/scalar.ts'
import { Transcript } from '../../src/main/crypto/transcript.ts'

export const CASE_LABEL = 'test'

/** A true range statement about the values, and its openings. */
export function rangeCase(random, values, { bits = 64, bases = CRATE_BASES } = {}) {
  const openings = values.map((value) => ({ value, mask: randomScalar(random) }))
  const commitments = openings.map(({ value, mask }) =>
    encodePoint(multiScalar([value, mask], [bases.value, bases.mask])),
  )
  return { statement: { transcript: new Transcript(CASE_LABEL), bases, bits, commitments }, openings }
}

/** A true linear statement about random vectors, and its secret. */
export function linearCase(random, length, { value, mask } = CRATE_BASES) {
  const randomVector = () => Array.from({ length }, () => randomScalar(random))
  const [coefficients, secret] = [randomVector(), { vector: randomVector(), mask: randomScalar(random) }]
  const bases = { vector: generatorChain('G', 0, length), product: value, mask }
  const scalars = [...secret.vector, innerProduct(secret.vector, coefficients), secret.mask]
  const commitment = encodePoint(multiScalar(scalars, [...bases.vector, value, mask]))
  return { statement: { transcript: new Transcript(CASE_LABEL), bases, commitment, coefficients }, secret }
}

export const withBitFlipped = (bytes, at, bit = 0) => bytes.with(at, bytes.at(at) ^ (1 << bit))

/** One copy of a proof for each of its 32-byte words, with a bit of that word changed. */
export const withEachWordChanged = (proof) =>
  Array.from({ length: proof.length / 32 }, (_, i) => withBitFlipped(proof, 32 * i + (i % 31), 1))
