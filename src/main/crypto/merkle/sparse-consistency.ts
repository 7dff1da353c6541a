// Consistency proofs in the format of the Unicity network's `aggregator_rsmt_v1` verifier. They show that
// every old leaf was kept, not that the new leaves sit where their keys say.
import { equalBytes } from '@noble/curves/utils.js'
import * as P from 'micro-packed'
import { HASH_BYTES } from './hash.ts'
import { bitAt, hashBranch, hashLeaf, KEY_BITS } from './sparse-tree.ts'

const MAX_CONSISTENCY_LEAVES = 2 ** 20

export interface ConsistencyProof {
  /** An empty root is the empty tree. */
  previousRoot: Uint8Array
  newRoot: Uint8Array
  envelope: Uint8Array
}

export type ConsistencyVerdict = { valid: true; addedLeaves: number } | { valid: false; reason: string }

const leafCount = P.validate(P.U32BE, (count) => {
  if (count > MAX_CONSISTENCY_LEAVES) throw new Error('too many leaves')
  return count
})
const envelopeCodec = P.struct({
  leaves: P.array(leafCount, P.struct({ key: P.bytes(HASH_BYTES), value: P.bytes(P.U16BE) })),
  program: P.bytes(null),
})
type Envelope = P.UnwrapCoder<typeof envelopeCodec>

/** The hashes of one subtree before and after the batch. */
interface Change {
  before: Uint8Array | undefined
  after: Uint8Array
}

const [UNTOUCHED, NEW_LEAF, JOIN] = [0, 1, 2]

function precedes(a: Uint8Array, b: Uint8Array): boolean {
  for (let depth = 0; depth < KEY_BITS; depth++) {
    if (bitAt(a, depth) !== bitAt(b, depth)) return bitAt(a, depth) === 0
  }
  return false
}

function join(depth: number, left: Change, right: Change): Change {
  return {
    before:
      left.before && right.before
        ? hashBranch(depth, left.before, right.before)
        : (left.before ?? right.before),
    after: hashBranch(depth, left.after, right.after),
  }
}

/** The change to the whole tree, or what is wrong with the program. */
function run({ leaves, program }: Envelope): Change | string {
  const stack: Change[] = []
  let usedLeaves = 0
  for (let at = 0; at < program.length;) {
    const operation = program[at++]
    if (operation === UNTOUCHED) {
      const hash = program.subarray(at, (at += HASH_BYTES))
      if (hash.length < HASH_BYTES) return 'The program ends inside a hash.'
      stack.push({ before: hash, after: hash })
    } else if (operation === NEW_LEAF) {
      const leaf = leaves[usedLeaves++]
      if (!leaf) return 'The program uses more leaves than the envelope holds.'
      stack.push({ before: undefined, after: hashLeaf(leaf.key, leaf.value) })
    } else if (operation === JOIN) {
      const [depth, right, left] = [program[at++], stack.pop(), stack.pop()]
      if (depth === undefined || !left || !right) return 'The program joins subtrees that are not there.'
      stack.push(join(depth, left, right))
    } else {
      return `The program has an unknown operation, ${operation}.`
    }
  }
  if (usedLeaves < leaves.length) return 'The program leaves some new leaves unused.'
  return stack.length === 1 ? stack[0]! : 'The program does not end with one tree.'
}

function faultOf(envelope: Envelope, { previousRoot, newRoot }: ConsistencyProof): string | undefined {
  const { leaves, program } = envelope
  if (leaves.length === 0) {
    if (program.length > 0) return 'An empty batch has a program.'
    return equalBytes(previousRoot, newRoot) ? undefined : 'An empty batch changes the root.'
  }
  if (leaves.some((leaf, i) => i > 0 && !precedes(leaves[i - 1]!.key, leaf.key))) {
    return 'The new leaves are repeated or out of order.'
  }
  const change = run(envelope)
  if (typeof change === 'string') return change
  if (!equalBytes(change.before ?? new Uint8Array(), previousRoot)) {
    return 'The proof does not lead to the previous root.'
  }
  return equalBytes(change.after, newRoot) ? undefined : 'The proof does not lead to the new root.'
}

export function verifyConsistency(proof: ConsistencyProof): ConsistencyVerdict {
  let envelope: Envelope
  try {
    envelope = envelopeCodec.decode(proof.envelope)
  } catch {
    return {
      valid: false,
      reason: `The envelope is cut short or lists over ${MAX_CONSISTENCY_LEAVES} leaves.`,
    }
  }
  const reason = faultOf(envelope, proof)
  return reason === undefined
    ? { valid: true, addedLeaves: envelope.leaves.length }
    : { valid: false, reason }
}
