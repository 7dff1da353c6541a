import * as P from 'micro-packed'
import { HASH_BYTES, sha256 } from '../../crypto/merkle/hash.ts'
import {
  appendToFrontier,
  EMPTY_LIST_ROOT,
  type ListHead,
  type Page,
  peaks,
  proveItems,
  rootOfFrontier,
  type Subtree,
} from '../../crypto/merkle/list-tree.ts'
import type { SparseTree } from '../../crypto/merkle/sparse-tree.ts'
import type { ListName } from './state.ts'

export const LIST_NAMES = ['nativeNotes', 'tokenNotes', 'stream'] as const satisfies ListName[]

export const byList = <T>(make: (list: ListName) => T): Record<ListName, T> => ({
  nativeNotes: make('nativeNotes'),
  tokenNotes: make('tokenNotes'),
  stream: make('stream'),
})

/** A list at one moment. Callers stay within its size. */
export interface ListSnapshot extends ListHead {
  item(index: number): Uint8Array
  subtree(subtree: Subtree): Uint8Array
}

/** The whole state at one moment, never changed. A database, a witness or memory may stand behind it. */
export interface Snapshot {
  tree: SparseTree | undefined
  lists: Record<ListName, ListSnapshot>
}

/** What the app hash is the hash of. The empty tree's root is all zeros. */
export interface StateSummary {
  treeRoot: Uint8Array
  lists: Record<ListName, ListHead>
}

export const EMPTY_TREE_ROOT = new Uint8Array(HASH_BYTES)
const APP_HASH_LABEL = new TextEncoder().encode('sotto/state/v1')

export const positionCodec = P.apply(P.U64BE, P.coders.numberBigint)
const headCodec = P.struct({ size: positionCodec, root: P.bytes(HASH_BYTES) })
export const summaryCodec: P.CoderType<StateSummary> = P.struct({
  treeRoot: P.bytes(HASH_BYTES),
  lists: P.struct(byList(() => headCodec)),
})

export function summaryOf({ tree, lists }: Snapshot): StateSummary {
  return {
    treeRoot: tree?.hash ?? EMPTY_TREE_ROOT,
    lists: byList((name) => ({ size: lists[name].size, root: lists[name].root })),
  }
}

export const hashSummary = (summary: StateSummary) => sha256(APP_HASH_LABEL, summaryCodec.encode(summary))
export const appHashOf = (snapshot: Snapshot) => hashSummary(summaryOf(snapshot))

/** Hashing the keys keeps the tree shallow whoever chooses them. */
export const treeKey = (key: Uint8Array) => sha256(key)

function outOfRange(): never {
  throw new RangeError('The list is empty.')
}

export const EMPTY_SNAPSHOT: Snapshot = {
  tree: undefined,
  lists: byList(() => ({ size: 0, root: EMPTY_LIST_ROOT, item: outOfRange, subtree: outOfRange })),
}

/** A list with more items, held in memory, on top of another. */
export class ExtendedList implements ListSnapshot {
  readonly size: number
  readonly root: Uint8Array
  readonly #base: ListSnapshot
  readonly #items: Uint8Array[]
  /** By level, the hashes of the subtrees that the base does not complete. */
  readonly #levels: Uint8Array[][]

  constructor(list: ListSnapshot, added: Uint8Array[]) {
    // Extending an extension copies it, so that a long-lived state never becomes a long chain of them.
    const extension = list instanceof ExtendedList ? list : undefined
    this.#base = extension ? extension.#base : list
    this.#items = (extension ? extension.#items : []).concat(added)
    this.#levels = extension ? extension.#levels.map((hashes) => hashes.slice()) : []
    const frontier = peaks(list.size).map((peak) => list.subtree(peak))
    added.forEach((item, i) => {
      appendToFrontier(frontier, list.size + i, item).forEach((hash, level) => {
        ;(this.#levels[level] ??= []).push(hash)
      })
    })
    this.size = list.size + added.length
    this.root = rootOfFrontier(frontier)
  }

  item(index: number): Uint8Array {
    return index < this.#base.size ? this.#base.item(index) : this.#items[index - this.#base.size]!
  }

  subtree({ level, index }: Subtree): Uint8Array {
    const inBase = Math.floor(this.#base.size / 2 ** level)
    return index < inBase ? this.#base.subtree({ level, index }) : this.#levels[level]![index - inBase]!
  }
}

export interface PageLimits {
  maxItems: number
  /** A page holds at least one item, however long. */
  maxBytes: number
}

/** The items from `start` on, as far as the limits and the list go, for `verifyPage`. */
export function provePage(list: ListSnapshot, start: number, { maxItems, maxBytes }: PageLimits): Page {
  const items: Uint8Array[] = []
  const end = Math.min(list.size, start + maxItems)
  for (let index = start, bytes = 0; index < end; index++) {
    const item = list.item(index)
    bytes += item.length
    if (bytes > maxBytes && items.length > 0) break
    items.push(item)
  }
  const indexes = items.map((_, i) => start + i)
  return { start, items, proof: proveItems(list.size, indexes, (subtree) => list.subtree(subtree)) }
}
