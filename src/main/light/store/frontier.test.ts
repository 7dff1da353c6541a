import { expect, it } from 'vitest'
import { peaks } from '../../crypto/merkle/list-tree.ts'
import { EMPTY_SNAPSHOT, ExtendedList, provePage } from '../../ledger/state/snapshot.ts'
import { extendFrontier } from './frontier.ts'

const listOf = (items) => new ExtendedList(EMPTY_SNAPSHOT.lists.stream, items)
const numbers = (length) => Array.from({ length }, (_, i) => Uint8Array.of(i))
const frontierOf = (list, size) => peaks(size).map((peak) => list.subtree(peak))

it('takes every page of every list up to 13 items, and none that is changed or follows another past', () => {
  for (let size = 1; size <= 13; size++) {
    const list = listOf(numbers(size))
    const otherPast = listOf(numbers(size).with(0, Uint8Array.of(255)))
    for (let start = 0; start < size; start++) {
      for (let end = start + 1; end <= size; end++) {
        const page = provePage(list, start, { maxItems: end - start, maxBytes: Infinity })
        const frontier = frontierOf(list, start)
        expect(extendFrontier(frontier, page, list)).toEqual(frontierOf(list, end))
        const refused = [
          extendFrontier(frontier, { ...page, items: page.items.with(-1, Uint8Array.of(255)) }, list),
          extendFrontier(frontier, { ...page, items: page.items.slice(1) }, list),
          extendFrontier(frontier, { ...page, items: [...page.items, Uint8Array.of(255)] }, list),
          extendFrontier(frontier, { ...page, proof: [...page.proof, list.root] }, list),
          start > 0 ? extendFrontier(frontierOf(otherPast, start), page, list) : undefined,
        ]
        expect(refused.filter(Boolean)).toEqual([])
      }
    }
  }
})
