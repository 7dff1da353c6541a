// Builds the anchor of a proof from this computer's own copy of the stream, so no provider learns which
// entries it shows.
import { setImmediate } from 'node:timers/promises'
import { SottoError } from '../../../shared/errors.ts'
import { isNative } from '../../crypto/commitment.ts'
import type { ListHead } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { Charter } from '../../ledger/genesis/genesis.ts'
import type { Anchor } from '../../verifier/anchor.ts'
import type { ListSnapshot } from '../../ledger/state/snapshot.ts'
import { openWitness, proveReads } from '../../ledger/state/witness.ts'
import { decodeEntry } from '../../ledger/stream.ts'
import type { LightNode } from '../../light/light-node.ts'

const SLICE = 1024

const stillSyncing = () =>
  new SottoError('not_synced', 'This network is still being verified. Try again when it has synced.')

/** The stream as it stood under `head`. */
function streamUnder({ stream }: LightNode, { size, root }: ListHead, indexes: number[]): ListSnapshot {
  if (indexes.some((index) => index >= size) || stream.size < size) throw stillSyncing()
  return {
    size,
    root,
    item: (index) => stream.read(index, 1)[0]!.bytes,
    subtree: (subtree) => stream.subtree(subtree),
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
  const links = await light.linksTo(block, signal)
  const shown = entries.length > 0 && { stream: streamUnder(light, lists.stream, entries) }
  return {
    charter: Charter.encode(light.genesis.charter),
    headers: [...links, block],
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
  for (let start = 0; ; await setImmediate(undefined, { signal })) {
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
