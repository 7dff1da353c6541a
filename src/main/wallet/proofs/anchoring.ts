// Builds the anchor of a proof from this computer's own copy of the stream, so no provider learns which
// entries it shows.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { SottoError } from '../../../shared/errors.ts'
import { isNative } from '../../crypto/commitment.ts'
import { appendToFrontier, proveItems, type Subtree } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { Charter } from '../../ledger/genesis/genesis.ts'
import type { Anchor } from '../../ledger/proofs/anchor.ts'
import type { ListSnapshot } from '../../ledger/state/snapshot.ts'
import { openWitness, proveReads } from '../../ledger/state/witness.ts'
import { decodeEntry } from '../../ledger/stream.ts'
import type { LightNode } from '../../light/light-node.ts'

const SLICE = 1024

const stillSyncing = () =>
  new SottoError('not_synced', 'This network is still being verified. Try again when it has synced.')

/** Reads every entry under the subtree, a slice at a time so that the app stays responsive. */
async function hashSubtree(
  light: LightNode,
  { level, index }: Subtree,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const [frontier, size] = [[] as Uint8Array[], 2 ** level]
  for (let done = 0; done < size;) {
    const entries = light.stream.read(index * size + done, Math.min(SLICE, size - done))
    if (entries.length === 0) throw stillSyncing()
    for (const { bytes } of entries) appendToFrontier(frontier, done++, bytes)
    await nextTurn(undefined, { signal })
  }
  return frontier[0]!
}

/** The stream under `head`, with all that it takes to prove the entries at `indexes`. */
async function excerpt(light: LightNode, head: ListSnapshot, indexes: number[], signal: AbortSignal) {
  if (indexes.some((index) => index >= head.size) || light.stream.size < head.size) throw stillSyncing()
  const items = new Map(indexes.map((index) => [index, light.stream.read(index, 1)[0]!.bytes]))
  const needed: Subtree[] = []
  proveItems(
    head.size,
    [...items.keys()].sort((a, b) => a - b),
    (subtree) => Uint8Array.of(needed.push(subtree)),
  )
  const nameOf = ({ level, index }: Subtree) => `${level}/${index}`
  const hashes = new Map<string, Uint8Array>()
  for (const subtree of needed) hashes.set(nameOf(subtree), await hashSubtree(light, subtree, signal))
  return {
    size: head.size,
    root: head.root,
    item: (index: number) => items.get(index)!,
    subtree: (subtree: Subtree) => hashes.get(nameOf(subtree))!,
  }
}

/** An anchor at the last verified block. A provider is asked for `keys`, and sees them. */
export async function anchorFor(
  light: LightNode,
  { entries = [], keys = [] }: { entries?: number[]; keys?: Uint8Array[] },
  signal: AbortSignal,
): Promise<Anchor> {
  const { block, witness } = keys.length > 0 ? await light.proveState(keys, signal) : light.state().proof
  const { tree, lists } = openWitness(witness, block.header.appHash)
  const shown = entries.length > 0 && { stream: await excerpt(light, lists.stream, entries, signal) }
  return {
    charter: Charter.encode(light.genesis.charter),
    headers: [...(await light.linksTo(block, signal)), block],
    witness: proveReads(
      { tree, lists: { ...lists, ...shown } },
      { keys, items: shown ? { stream: entries } : {} },
    ),
  }
}

/** The index of the entry that issued a token. The coin has none. */
export async function entryOfAsset(
  light: LightNode,
  asset: Uint8Array,
  signal: AbortSignal,
): Promise<number | null> {
  if (isNative(asset)) return null
  for (let start = 0; ; await nextTurn(undefined, { signal })) {
    const entries = light.stream.publicEntries(start, SLICE)
    if (entries.length === 0) throw stillSyncing()
    const found = entries.find(({ bytes }) => {
      const { body } = decodeEntry(bytes)
      return body.kind === 'asset' && sameBytes(body.asset.id, asset)
    })
    if (found) return found.index
    start = entries.at(-1)!.index + 1
  }
}
