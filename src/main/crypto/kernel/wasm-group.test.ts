import { bytesToHex, numberToBytesLE } from '@noble/curves/utils.js'
import { describe, expect, test } from 'vitest'
import { nobleGroup } from '../../../../test/support/noble-group.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { ORDER, randomScalar, reduce } from '../scalar.ts'
import { kernel, views } from './instance.ts'
import { wasmGroup } from './wasm-group.ts'

const P = 2n ** 255n - 19n
const random = seededRandom('kernel')
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))
const word = (value) => numberToBytesLE(value, 32)
const repeated = (digit) => BigInt(`0x${digit.repeat(63)}`)

const EDGE_SCALARS = [
  0n,
  1n,
  2n,
  8n,
  2n ** 64n - 1n,
  2n ** 252n - 1n,
  2n ** 252n,
  ORDER - 2n,
  ORDER - 1n,
].concat(['7', '8', '9', 'a', '5'].map(repeated))

/** Runs one computation on both implementations and compares the points that it gives. */
function expectSame(compute) {
  const [ours, reference] = [wasmGroup, nobleGroup].map((group) =>
    group.encode(compute(group)).map(bytesToHex),
  )
  expect(ours).toEqual(reference)
}

describe('the kernel agrees with noble', () => {
  test('on hashing to the group', () => {
    const halves = [0n, 1n, P - 1n, P, P + 1n, 2n ** 255n - 1n, 2n ** 255n, 2n ** 256n - 1n].map(word)
    const edges = halves.flatMap((low) => halves.map((high) => Uint8Array.of(...low, ...high)))
    const inputs = [...edges, ...times(101, () => random(64))]
    expectSame((group) => inputs.map(group.fromUniform))
  })

  test('on which encodings are canonical, in either lane', () => {
    const valid = wasmGroup.encode(times(20, () => wasmGroup.fromUniform(random(64))))
    const candidates = [
      ...valid,
      ...valid.map((bytes) => bytes.with(31, bytes[31] | 0x80)),
      ...times(40, (i) => word(BigInt(i))),
      ...times(40, (i) => word(P - 20n + BigInt(i))),
      ...times(300, () => random(32).map((byte, i) => (i === 31 ? byte & 0x7f : byte))),
      ...[0, 31, 33].map((length) => new Uint8Array(length)),
    ]
    const accepted = candidates.filter((bytes) => nobleGroup.decode([bytes]))
    expect(accepted.length).toBeGreaterThan(50)
    for (const place of [(bytes) => [bytes], (bytes) => [valid[0], bytes], (bytes) => [bytes, valid[0]]]) {
      expect(candidates.filter((bytes) => wasmGroup.decode(place(bytes)))).toEqual(accepted)
    }
    expect(wasmGroup.encode(wasmGroup.decode(accepted))).toEqual(accepted)
  })

  test('on sums, differences and equality, with the identity and equal points', () => {
    const seeds = times(3, () => random(64))
    const pairs = (group) => {
      const [a, b, c] = seeds.map(group.fromUniform)
      const identity = group.sum([])
      // Decoding picks another of the four curve points that stand for one element.
      const points = [
        identity,
        a,
        b,
        c,
        group.subtract(identity, a),
        ...group.decode(group.encode([a, b, c])),
      ]
      return points.flatMap((first) => points.map((second) => [first, second]))
    }
    expectSame((group) =>
      pairs(group).flatMap(([a, b]) => [
        group.sum([a, b]),
        group.subtract(a, b),
        group.choose(0, a, b),
        group.choose(1, a, b),
      ]),
    )
    const equalities = (group) => pairs(group).map(([a, b]) => group.equal(a, b))
    expect(equalities(wasmGroup)).toEqual(equalities(nobleGroup))
  })

  test.each([0, 1, 2, 3, 60])('on encoding %i doubles at once, with the identity among them', (count) => {
    const seeds = times(count, () => random(64))
    const doubles = (group) => {
      const points = seeds.map(group.fromUniform)
      const lessItsCopy = (point) => group.subtract(point, group.decode(group.encode([point]))[0])
      return group.encodeDoubles(points.map((point, i) => (i % 3 === 1 ? lessItsCopy(point) : point)))
    }
    expect(doubles(wasmGroup)).toEqual(doubles(nobleGroup))
  })

  describe.each(['multiScalar', 'multiScalarVartime'])('on %s', (method) => {
    test('of one point, with and without a table', () => {
      const seed = random(64)
      const scalars = [...EDGE_SCALARS, ...times(6, () => randomScalar(random))]
      expectSame((group) => {
        const point = group.fromUniform(seed)
        const points = [point, group.fixedBase(point), group.sum([])]
        return points.flatMap((base) => scalars.map((scalar) => group[method]([scalar], [base])))
      })
    })

    // Either side of a chunk and of the change of method, then each width of bucket. The reference sums the
    // scalars of each distinct point first, which keeps it quick.
    test.each([0, 2, 3, 64, 65, 149, 150, 400, 900, 2100, 5000, 9000])('of %i terms', (count) => {
      const seeds = times(5, () => random(64))
      const distinct = (group) => {
        const [first, ...rest] = seeds.map(group.fromUniform)
        return [group.fixedBase(first), ...rest, group.sum([])]
      }
      const picks = Array.from(random(count), (byte) => byte % 6)
      const scalars = times(count, (i) => (i % 3 === 2 && EDGE_SCALARS[i % 43]) || randomScalar(random))
      const totals = times(6, (k) =>
        reduce(scalars.reduce((sum, s, i) => (picks[i] === k ? sum + s : sum), 0n)),
      )
      const points = distinct(wasmGroup)
      expect(
        wasmGroup.encode([
          wasmGroup[method](
            scalars,
            picks.map((k) => points[k]),
          ),
        ]),
      ).toEqual(nobleGroup.encode([nobleGroup[method](totals, distinct(nobleGroup))]))
    })
  })
})

test('a scalar that is not reduced is refused, and the next call is unharmed', () => {
  const point = wasmGroup.fromUniform(random(64))
  for (const scalar of [-1n, ORDER]) {
    expect(() => wasmGroup.multiScalar([5n, scalar], [point, point])).toThrow(RangeError)
  }
  expect(wasmGroup.equal(wasmGroup.multiScalar([1n], [point]), point)).toBe(true)
})

test('the memory left by work on secrets does not depend on them', () => {
  const base = wasmGroup.fixedBase(wasmGroup.fromUniform(random(64)))
  const memoryAfterSecrets = () => {
    const points = [base, ...times(70, () => wasmGroup.fromUniform(random(64)))]
    const product = wasmGroup.multiScalar(
      points.map(() => randomScalar(random)),
      points,
    )
    wasmGroup.encode([wasmGroup.choose(1, product, base)])
    return Buffer.from(views.bytes)
  }
  const first = memoryAfterSecrets()
  expect(first.length).toBe(kernel.memory.buffer.byteLength)
  expect(first.equals(memoryAfterSecrets())).toBe(true)
})
