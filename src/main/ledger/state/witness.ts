// A witness is the part of a snapshot that some reads touch, with the hashes that tie it to the app hash.
// It serves both as a state proof, of presence or absence, and as the state inside a fault proof.
import { equalBytes } from '@noble/curves/utils.js'
import * as P from 'micro-packed'
import { SottoError } from '../../../shared/errors.ts'
import { HASH_BYTES } from '../../crypto/merkle/hash.ts'
import { type ListHead, peaks, proveItems, provenFrontier } from '../../crypto/merkle/list-tree.ts'
import { prune, prunedTreeCodec, UnprovenRead } from '../../crypto/merkle/sparse-proof.ts'
import {
  byList,
  EMPTY_TREE_ROOT,
  hashSummary,
  type ListSnapshot,
  positionCodec,
  type Snapshot,
  summaryCodec,
  summaryOf,
  treeKey,
} from './snapshot.ts'
import type { ListName, State } from './state.ts'
import { WorkingState } from './working-state.ts'

export const MAX_WITNESS_BYTES = 32 * 1024 * 1024
const WITNESS_VERSION = 1

const optional = <T>(codec: P.CoderType<T>) => P.optional(P.bool, codec)

const listCodec = P.struct({
  shown: P.array(P.U32BE, P.struct({ index: positionCodec, item: P.bytes(P.U32BE) })),
  proof: P.array(P.U32BE, P.bytes(HASH_BYTES)),
})
const witnessCodec = P.struct({
  version: P.magic(P.U8, WITNESS_VERSION),
  summary: summaryCodec,
  tree: optional(prunedTreeCodec),
  lists: P.struct(byList(() => optional(listCodec))),
})
type ListWitness = P.UnwrapCoder<typeof listCodec>

export interface Reads {
  keys: Uint8Array[]
  /** A list that is named, even with no index, can also be appended to. */
  items?: Partial<Record<ListName, Iterable<number>>>
}

function proveList(list: ListSnapshot, read: Iterable<number>): ListWitness {
  const indexes = [...new Set(read)]
    .filter((index) => Number.isInteger(index) && index >= 0 && index < list.size)
    .sort((a, b) => a - b)
  return {
    shown: indexes.map((index) => ({ index, item: list.item(index) })),
    proof: proveItems(list.size, indexes, (subtree) => list.subtree(subtree)),
  }
}

/** With no keys and no items, the witness still proves the size and root of each list. */
export function proveReads(snapshot: Snapshot, { keys, items = {} }: Reads): Uint8Array {
  return witnessCodec.encode({
    summary: summaryOf(snapshot),
    tree: snapshot.tree && prune(snapshot.tree, keys.map(treeKey)),
    lists: byList((name) => items[name] && proveList(snapshot.lists[name], items[name])),
  })
}

/** Runs `run` on top of `snapshot`, and returns a witness on which it runs again with the same result. */
export function recordWitness<T>(snapshot: Snapshot, run: (state: State) => T) {
  const state = new WorkingState(snapshot)
  const keys: Uint8Array[] = []
  const items: Partial<Record<ListName, number[]>> = {}
  const result = run({
    get(key) {
      keys.push(key)
      return state.get(key)
    },
    set(key, value) {
      keys.push(key)
      state.set(key, value)
    },
    item(list, index) {
      ;(items[list] ??= []).push(index)
      return state.item(list, index)
    },
    append(list, item) {
      items[list] ??= []
      state.append(list, item)
    },
    size: (list) => state.size(list),
    attempt: (change) => state.attempt(change),
    appHash: () => state.appHash(),
  })
  return { result, witness: proveReads(snapshot, { keys, items }) }
}

function refuse(reason: string, cause?: unknown): never {
  throw new SottoError('invalid_witness', `The state proof ${reason}.`, { cause })
}

function unproven(): never {
  throw new UnprovenRead()
}

function openList(head: ListHead, witness: ListWitness | undefined): ListSnapshot {
  if (!witness) return { ...head, item: unproven, subtree: unproven }
  const frontier =
    provenFrontier(head, witness.shown, witness.proof) ?? refuse('holds items that its list does not')
  const items = new Map(witness.shown.map(({ index, item }) => [index, item]))
  const listPeaks = peaks(head.size)
  return {
    ...head,
    item: (index) => items.get(index) ?? unproven(),
    subtree: ({ level, index }) =>
      frontier[listPeaks.findIndex((peak) => peak.level === level && peak.index === index)] ?? unproven(),
  }
}

export const isLaterWitness = (witness: Uint8Array) => (witness[0] ?? 0) > WITNESS_VERSION

function decode(witness: Uint8Array) {
  if (witness.length > MAX_WITNESS_BYTES) refuse(`is longer than ${MAX_WITNESS_BYTES} bytes`)
  if (isLaterWitness(witness)) refuse(`has version ${witness[0]}, which needs a newer Sotto`)
  try {
    return witnessCodec.decode(witness)
  } catch (error) {
    return refuse('is malformed', error)
  }
}

/** Checks a witness against a trusted app hash. Reading what it leaves out throws `UnprovenRead`. */
export function openWitness(witness: Uint8Array, appHash: Uint8Array): Snapshot {
  const { summary, tree, lists } = decode(witness)
  if (!equalBytes(hashSummary(summary), appHash)) refuse('is for another state than the signed one')
  const isEmpty = equalBytes(summary.treeRoot, EMPTY_TREE_ROOT)
  if (tree ? isEmpty || !equalBytes(tree.hash, summary.treeRoot) : !isEmpty) {
    refuse('holds values that the signed state does not')
  }
  return { tree, lists: byList((name) => openList(summary.lists[name], lists[name])) }
}

export const witnessState = (witness: Uint8Array, appHash: Uint8Array) =>
  new WorkingState(openWitness(witness, appHash))
