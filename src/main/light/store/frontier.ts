import {
  appendToFrontier,
  hashPair,
  type ListHead,
  type Page,
  rootOfFrontier,
} from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../../ledger/fields.ts'

/**
 * The frontier after `page`, if the list with this frontier, then the page, then the subtrees that its proof
 * names to its right, is the list of `head`. The proof's hashes to the left go unused: putting the stored ones
 * in their place also shows that the list has only grown, and hashes each item once. `onItem` gets the
 * hashes that each item completes, by level, before anything is verified.
 */
export function extendFrontier(
  frontier: Uint8Array[],
  page: Page,
  head: ListHead,
  onItem?: (index: number, completed: Uint8Array[]) => void,
): Uint8Array[] | undefined {
  const extended = frontier.slice()
  let size = page.start
  for (const item of page.items) {
    const completed = appendToFrontier(extended, size, item)
    onItem?.(size, completed)
    size++
  }

  const whole = extended.slice()
  for (let hash of page.proof.slice(frontier.length)) {
    let width = 1
    while (size % (2 * width) === 0 && size + 2 * width <= head.size) width *= 2
    for (let count = size / width; count % 2 === 1; count = Math.floor(count / 2))
      hash = hashPair(whole.pop()!, hash)
    whole.push(hash)
    size += width
  }
  return size === head.size && sameBytes(rootOfFrontier(whole), head.root) ? extended : undefined
}
