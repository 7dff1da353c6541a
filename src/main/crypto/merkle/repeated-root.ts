import { equalBytes } from '@noble/curves/utils.js'
import { EMPTY_LIST_ROOT, hashItem, hashPair } from './list-tree.ts'

type Node = { hash: Uint8Array } & (
  { item: Uint8Array; left?: undefined; right?: undefined } | { item?: undefined; left: Node; right: Node }
)

function build(items: Uint8Array[], start: number, end: number, old: Node | undefined): Node {
  if (end - start === 1) {
    const item = items[start]!
    return old?.item && equalBytes(old.item, item) ? old : { item, hash: hashItem(item) }
  }
  const middle = start + 2 ** (31 - Math.clz32(end - start - 1))
  const left = build(items, start, middle, old?.left)
  const right = build(items, middle, end, old?.right)
  if (old?.left === left && old.right === right) return old
  return { left, right, hash: hashPair(left.hash, right.hash) }
}

/** `listRoot` for lists that are much like the one before: it hashes only the paths to the items that changed. */
export class RepeatedRoot {
  #tree: Node | undefined

  /** It keeps the items, so they must not be changed afterwards. */
  of(items: Uint8Array[]): Uint8Array {
    if (items.length === 0) return EMPTY_LIST_ROOT
    this.#tree = build(items, 0, items.length, this.#tree)
    return this.#tree.hash.slice()
  }
}
