import { hexToBytes } from '@noble/hashes/utils.js'
import { describe, expect, test } from 'vitest'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { readVector, vectorsAbsent } from '../../../../test/support/vectors.ts'
import { verifyConsistency } from './sparse-consistency.ts'
import { prune, prunedTreeCodec, UnprovenRead } from './sparse-proof.ts'
import { insert, lookUp } from './sparse-tree.ts'

const random = seededRandom('sparse tree')
const entries = Array.from({ length: 60 }, () => [random(32), random(5)])
const treeOf = (pairs) => pairs.reduce((tree, [key, value]) => insert(tree, key, value), undefined)
const tree = treeOf(entries)
const proofFor = (keys) => prunedTreeCodec.decode(prunedTreeCodec.encode(prune(tree, keys)))

function answer(proof, key) {
  try {
    return lookUp(proof, key) ?? 'absent'
  } catch (error) {
    if (error instanceof UnprovenRead) return 'unproven'
    throw error
  }
}

test('the root depends on the contents, not on the order of writes', () => {
  expect(treeOf([[entries[7][0], random(9)], ...entries.toReversed()]).hash).toEqual(tree.hash)
  expect(insert(tree, entries[7][0], random(9)).hash).not.toEqual(tree.hash)
})

test('a proof shows presence or absence, and is enough to insert its keys', () => {
  const [present, value] = entries[3]
  const absent = [random(32), present.with(31, present[31] ^ 0x80)]
  const proof = proofFor([present, ...absent])
  expect([present, ...absent].map((key) => answer(proof, key))).toEqual([value, 'absent', 'absent'])
  const grown = (base) => [present, ...absent].reduce((next, key) => insert(next, key, key), base).hash
  expect(grown(proof)).toEqual(grown(tree))
})

test('no path that a prover chooses shows a present key absent', () => {
  for (const other of [
    [],
    ...entries.map(([key]) => [key]),
    ...Array.from({ length: 20 }, () => [random(32)]),
  ]) {
    const proof = proofFor(other)
    expect(proof.hash).toEqual(tree.hash)
    expect(entries.map(([key]) => answer(proof, key))).not.toContain('absent')
  }
})

test('changing any byte of a proof changes its root or makes it unreadable', () => {
  const bytes = prunedTreeCodec.encode(prune(tree, [entries[0][0]]))
  const rootOf = (changed) => {
    try {
      return prunedTreeCodec.decode(changed).hash
    } catch {
      return undefined
    }
  }
  bytes.forEach((byte, at) => expect(rootOf(bytes.with(at, byte ^ 1))).not.toEqual(tree.hash))
})

test('a proof cannot nest deeper than a key has bits', () => {
  const endless = Uint8Array.from({ length: 200_000 }, (_, i) => (i % 2 ? (i >> 1) % 256 : 2))
  expect(() => prunedTreeCodec.decode(endless)).toThrow('no deeper than its parent')
})

describe.skipIf(vectorsAbsent)("the Unicity network's fixtures", () => {
  const fixtures = () =>
    readVector('rsmt-consistency.json').map(({ prev_root, new_root, envelope }) => ({
      previousRoot: hexToBytes(prev_root),
      newRoot: hexToBytes(new_root),
      envelope: hexToBytes(envelope),
    }))

  test('all verify, and none with a byte changed, added or taken', () => {
    expect(fixtures().map((proof) => verifyConsistency(proof).valid)).toEqual(Array(5).fill(true))
    for (const proof of fixtures()) {
      const { envelope } = proof
      const changed = [...envelope.subarray(0, 300)].map((byte, at) => envelope.with(at, byte ^ 1))
      for (const other of [...changed, envelope.slice(0, -1), Uint8Array.of(...envelope, 1)]) {
        expect(verifyConsistency({ ...proof, envelope: other }).valid).toBe(false)
      }
    }
  })

  test('our tree has their root for the same fifty leaves', () => {
    const { envelope, newRoot } = fixtures()[4]
    const leaves = []
    for (let at = 4; leaves.length < 50; at += 34 + envelope[at + 33]) {
      leaves.push([envelope.slice(at, at + 32), envelope.slice(at + 34, at + 34 + envelope[at + 33])])
    }
    expect(treeOf(leaves).hash).toEqual(newRoot)
  })
})
