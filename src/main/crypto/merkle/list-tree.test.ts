import { expect, test } from 'vitest'
import { sha256 } from './hash.ts'
import { listRoot, provenFrontier, proveItems, verifyPage } from './list-tree.ts'

/** The recursive definition of RFC 6962, section 2.1. */
function rootByRfc(items) {
  if (items.length === 0) return sha256()
  if (items.length === 1) return sha256([0], items[0])
  const split = 2 ** Math.ceil(Math.log2(items.length) - 1)
  return sha256([1], rootByRfc(items.slice(0, split)), rootByRfc(items.slice(split)))
}

const itemsOf = (size) => Array.from({ length: size }, (_, i) => Uint8Array.of(i))

function pageOf(items, start, end) {
  const hashOf = ({ level, index }) => rootByRfc(items.slice(index * 2 ** level, (index + 1) * 2 ** level))
  const indexes = Array.from({ length: end - start }, (_, i) => start + i)
  return { start, items: items.slice(start, end), proof: proveItems(items.length, indexes, hashOf) }
}

test('the root is that of RFC 6962, and every page of a list verifies', () => {
  for (let size = 0; size <= 18; size++) {
    const items = itemsOf(size)
    const head = { size, root: listRoot(items) }
    expect(head.root).toEqual(rootByRfc(items))
    for (let start = 0; start < size; start++) {
      for (let end = start + 1; end <= size; end++)
        expect(verifyPage(head, pageOf(items, start, end))).toBe(true)
    }
  }
})

const items = itemsOf(21)
const head = { size: 21, root: listRoot(items) }
const page = pageOf(items, 5, 11)

test.each([
  ['an item dropped', { items: page.items.toSpliced(2, 1) }],
  ['an item repeated', { items: page.items.toSpliced(2, 0, page.items[2]) }],
  ['an item altered', { items: page.items.with(2, Uint8Array.of(99)) }],
  ['items swapped', { items: page.items.toReversed() }],
  ['another start', { start: 6 }],
  ['a start past the end', { start: 20 }],
  ['a fractional start', { start: 5.5 }],
  ['a spare hash', { proof: [...page.proof, page.proof[0]] }],
  ['a missing hash', { proof: page.proof.slice(0, -1) }],
])('a page with %s is refused', (_, change) => expect(verifyPage(head, { ...page, ...change })).toBe(false))

test('an inner node cannot pass as an item', () => {
  const pair = itemsOf(2)
  const item = Uint8Array.of(...sha256([0], pair[0]), ...sha256([0], pair[1]))
  expect(provenFrontier({ size: 1, root: listRoot(pair) }, [{ index: 0, item }], [])).toBeUndefined()
})
