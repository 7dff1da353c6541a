// The Merkle tree of RFC 6962, section 2.1, over an append-only list.
import { equalBytes } from '@noble/curves/utils.js'
import { HASH_BYTES, sha256 } from './hash.ts'

export const EMPTY_LIST_ROOT = sha256()
export const hashItem = (item: Uint8Array) => sha256([0], item)
export const hashPair = (left: Uint8Array, right: Uint8Array) => sha256([1], left, right)

/** The perfect subtree over the items from `index·2^level` up to `(index + 1)·2^level`. */
export interface Subtree {
  level: number
  index: number
}

export type SubtreeHash = (subtree: Subtree) => Uint8Array

export interface ListHead {
  size: number
  root: Uint8Array
}

/** The largest perfect subtrees of a list, left to right: one for each set bit of its size. */
export function peaks(size: number): Subtree[] {
  const found: Subtree[] = []
  for (let level = 0, count = size; count > 0; level++, count = Math.floor(count / 2)) {
    if (count % 2 === 1) found.unshift({ level, index: count - 1 })
  }
  return found
}

/** The frontier, the hashes of the peaks, is all that it takes to get the root or to append. */
export function rootOfFrontier(frontier: Uint8Array[]): Uint8Array {
  return frontier.length === 0
    ? EMPTY_LIST_ROOT
    : frontier.reduceRight((right, left) => hashPair(left, right))
}

/** Adds an item to the frontier of a list of `size` items. Returns the hashes it completes, by level. */
export function appendToFrontier(frontier: Uint8Array[], size: number, item: Uint8Array): Uint8Array[] {
  let hash = hashItem(item)
  const completed = [hash]
  for (let count = size; count % 2 === 1; count = Math.floor(count / 2)) {
    hash = hashPair(frontier.pop()!, hash)
    completed.push(hash)
  }
  frontier.push(hash)
  return completed
}

export function listRoot(items: Uint8Array[]): Uint8Array {
  const frontier: Uint8Array[] = []
  items.forEach((item, size) => appendToFrontier(frontier, size, item))
  return rootOfFrontier(frontier)
}

interface Fold<T> {
  /** Gets the position within `indexes`. */
  shown(position: number): T
  hidden(subtree: Subtree): T
  join(left: T, right: T): T
}

/** Descends from each peak to the items at `indexes`. The shape depends on the size and indexes alone. */
function foldPeaks<T>(size: number, indexes: number[], fold: Fold<T>): T[] {
  let next = 0
  const descend = (level: number, index: number): T => {
    if ((indexes[next] ?? Infinity) >= (index + 1) * 2 ** level) return fold.hidden({ level, index })
    if (level === 0) return fold.shown(next++)
    return fold.join(descend(level - 1, 2 * index), descend(level - 1, 2 * index + 1))
  }
  return peaks(size).map(({ level, index }) => descend(level, index))
}

const areAscendingBelow = (size: number, indexes: number[]) =>
  indexes.every((index, i) => Number.isSafeInteger(index) && index > (indexes[i - 1] ?? -1) && index < size)

/** Proves the items at ascending `indexes`: the hashes of the perfect subtrees between them, left to right. */
export function proveItems(size: number, indexes: number[], hashOf: SubtreeHash): Uint8Array[] {
  if (!areAscendingBelow(size, indexes)) throw new RangeError('The indexes must ascend within the list.')
  const proof: Uint8Array[] = []
  foldPeaks<unknown>(size, indexes, {
    shown: () => undefined,
    hidden: (subtree) => proof.push(hashOf(subtree)),
    join: () => undefined,
  })
  return proof
}

export interface ShownItem {
  index: number
  item: Uint8Array
}

/** The list's frontier if `proof` places exactly these items under `head`, else undefined. */
export function provenFrontier(head: ListHead, shown: ShownItem[], proof: Uint8Array[]) {
  const indexes = shown.map(({ index }) => index)
  if (!Number.isSafeInteger(head.size) || head.size < 0 || !areAscendingBelow(head.size, indexes))
    return undefined
  if (proof.some((hash) => hash.length !== HASH_BYTES)) return undefined
  let used = 0
  const frontier = foldPeaks(head.size, indexes, {
    shown: (position) => hashItem(shown[position]!.item),
    hidden: () => proof[used++] ?? EMPTY_LIST_ROOT,
    join: hashPair,
  })
  return used === proof.length && equalBytes(rootOfFrontier(frontier), head.root) ? frontier : undefined
}

/** Consecutive items with their proof. One item makes it an inclusion proof. */
export interface Page {
  start: number
  items: Uint8Array[]
  proof: Uint8Array[]
}

export function verifyPage(head: ListHead, { start, items, proof }: Page): boolean {
  const shown = items.map((item, i) => ({ index: start + i, item }))
  return provenFrontier(head, shown, proof) !== undefined
}
