import { sha3_512, shake256 } from '@noble/hashes/sha3.js'
import { BASE, encodePoint, fixedBase, pointFromUniform, type Point } from '../group.ts'
import { partBytes } from '../hash.ts'
import { FOREIGN_LABELS } from '../labels.ts'

/** A commitment is value·`value` + mask·`mask`. */
export interface PedersenBases {
  value: Point
  mask: Point
}

/** The crate's default bases. */
export const CRATE_BASES: PedersenBases = {
  value: BASE,
  mask: fixedBase(pointFromUniform(sha3_512(encodePoint(BASE)))),
}

type Side = 'G' | 'H'

const chains = new Map<string, { stream: ReturnType<typeof shake256.create>; points: Point[] }>()

/** The first generators of one of the crate's chains. Each aggregated value is a party with two chains. */
export function generatorChain(side: Side, party: number, count: number): Point[] {
  let chain = chains.get(side + party)
  if (!chain) {
    const stream = shake256.create().update(partBytes(FOREIGN_LABELS.generators + side))
    chain = { stream: stream.update(partBytes(party).subarray(0, 4)), points: [] }
    chains.set(side + party, chain)
  }
  const { stream, points } = chain
  const missing = Array.from({ length: count - points.length }, () => pointFromUniform(stream.xof(64)))
  points.push(...missing)
  return points.slice(0, count)
}

/** The vectors G and H for a range proof: `bits` generators for each value in turn. */
export function rangeGenerators(bits: number, values: number): Record<Side, Point[]> {
  const vector = (side: Side) =>
    Array.from({ length: values }, (_, party) => generatorChain(side, party, bits)).flat()
  return { G: vector('G'), H: vector('H') }
}
