// A radix sparse Merkle tree with 32-byte keys. Chains of single children are collapsed, and a branch
// records the bit at which its children part. Trees are immutable and share what an insertion leaves alone.
import { equalBytes } from '@noble/curves/utils.js'
import { sha256 } from './hash.ts'

export const KEY_BITS = 256

export const hashLeaf = (key: Uint8Array, value: Uint8Array) => sha256([0], key, value)
export const hashBranch = (depth: number, left: Uint8Array, right: Uint8Array) =>
  sha256([1, depth], left, right)

/** Bits count from the first byte on, least significant first. A 0 goes left. */
export const bitAt = (key: Uint8Array, depth: number) => (key[depth >> 3]! >> (depth & 7)) & 1

export class Leaf {
  readonly key: Uint8Array
  readonly value: Uint8Array
  #hash: Uint8Array | undefined

  constructor(key: Uint8Array, value: Uint8Array) {
    this.key = key
    this.value = value
  }

  get hash(): Uint8Array {
    return (this.#hash ??= hashLeaf(this.key, this.value))
  }

  open(): this {
    return this
  }
}

export class Branch {
  readonly depth: number
  readonly left: SparseTree
  readonly right: SparseTree
  #hash: Uint8Array | undefined

  constructor(depth: number, left: SparseTree, right: SparseTree) {
    this.depth = depth
    this.left = left
    this.right = right
  }

  get hash(): Uint8Array {
    return (this.#hash ??= hashBranch(this.depth, this.left.hash, this.right.hash))
  }

  open(): this {
    return this
  }
}

/** A tree that is not empty. Its top node may be on disk, or left out of a proof, until it is opened. */
export interface SparseTree {
  readonly hash: Uint8Array
  open(): Leaf | Branch
}

/**
 * The leaf that the key's own bits lead to. A branch does not commit to the prefix of the keys below it,
 * so only a leaf can show that a key is absent: no walk may stop earlier.
 */
function nearestLeaf(tree: SparseTree, key: Uint8Array): Leaf {
  let node = tree.open()
  while (node instanceof Branch) node = (bitAt(key, node.depth) === 0 ? node.left : node.right).open()
  return node
}

export function lookUp(tree: SparseTree | undefined, key: Uint8Array): Uint8Array | undefined {
  const leaf = tree && nearestLeaf(tree, key)
  return leaf && equalBytes(leaf.key, key) ? leaf.value : undefined
}

/** `KEY_BITS` for equal keys. */
function firstDifference(a: Uint8Array, b: Uint8Array): number {
  let depth = 0
  while (depth < KEY_BITS && bitAt(a, depth) === bitAt(b, depth)) depth++
  return depth
}

/** Adds or replaces a value. It opens only the nodes that `lookUp` opens for the same key. */
export function insert(tree: SparseTree | undefined, key: Uint8Array, value: Uint8Array): SparseTree {
  const leaf = new Leaf(key, value)
  if (!tree) return leaf
  const parting = firstDifference(key, nearestLeaf(tree, key).key)
  const place = (subtree: SparseTree): SparseTree => {
    const node = subtree.open()
    if (node instanceof Branch && node.depth < parting) {
      return bitAt(key, node.depth) === 0
        ? new Branch(node.depth, place(node.left), node.right)
        : new Branch(node.depth, node.left, place(node.right))
    }
    if (parting === KEY_BITS) return leaf
    return bitAt(key, parting) === 0 ? new Branch(parting, leaf, subtree) : new Branch(parting, subtree, leaf)
  }
  return place(tree)
}
