// A proof is the tree itself, with every subtree off the paths of the proven keys cut down to its hash.
// It names no keys and no directions: the verifier walks it by the bits of the key that it asks for, so
// the prover cannot choose the path, and a key has one answer under one root.
import * as P from 'micro-packed'
import { HASH_BYTES } from './hash.ts'
import { bitAt, Branch, Leaf, type SparseTree } from './sparse-tree.ts'

/** Thrown on reading what a proof leaves out. It says nothing about the value, not even that it is absent. */
export class UnprovenRead extends Error {
  constructor() {
    super('The proof does not cover this read.')
    this.name = 'UnprovenRead'
  }
}

class Cut implements SparseTree {
  readonly hash: Uint8Array

  constructor(hash: Uint8Array) {
    this.hash = hash
  }

  open(): never {
    throw new UnprovenRead()
  }
}

/** Keeps what it takes to look up or to insert each of the keys, present or not. */
export function prune(tree: SparseTree, keys: Uint8Array[]): SparseTree {
  if (keys.length === 0) return new Cut(tree.hash)
  const node = tree.open()
  if (node instanceof Leaf) return node
  const side = (bit: number) => keys.filter((key) => bitAt(key, node.depth) === bit)
  return new Branch(node.depth, prune(node.left, side(0)), prune(node.right, side(1)))
}

const [CUT, LEAF, BRANCH] = [0, 1, 2]
const hashCodec = P.bytes(HASH_BYTES)
const valueCodec = P.bytes(P.U32BE)

function write(writer: P.Writer, tree: SparseTree): void {
  if (tree instanceof Branch) {
    writer.byte(BRANCH)
    writer.byte(tree.depth)
    write(writer, tree.left)
    write(writer, tree.right)
  } else if (tree instanceof Leaf) {
    writer.byte(LEAF)
    writer.bytes(tree.key)
    valueCodec.encodeStream(writer, tree.value)
  } else {
    writer.byte(CUT)
    writer.bytes(tree.hash)
  }
}

/** Depths must grow along a path, which also bounds the recursion at 256. */
function read(reader: P.Reader, parentDepth: number): SparseTree {
  const tag = reader.byte()
  if (tag === CUT) return new Cut(hashCodec.decodeStream(reader))
  if (tag === LEAF) return new Leaf(hashCodec.decodeStream(reader), valueCodec.decodeStream(reader))
  if (tag !== BRANCH) throw reader.err(`unknown node type ${tag}`)
  const depth = reader.byte()
  if (depth <= parentDepth) throw reader.err('a branch is no deeper than its parent')
  return new Branch(depth, read(reader, depth), read(reader, depth))
}

/** A pruned tree in pre-order. The caller compares the decoded tree's hash with the root that it trusts. */
export const prunedTreeCodec = P.wrap<SparseTree>({
  encodeStream: write,
  decodeStream: (reader) => read(reader, -1),
})
