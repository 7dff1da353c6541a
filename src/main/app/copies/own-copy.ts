// A member's own full copy: when one is kept without asking, and keeping it level with the light node.
import { setTimeout as pause } from 'node:timers/promises'
import type { Call } from '../../../shared/api/method.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import type { LightNode } from '../../light/light-node.ts'
import { proveKeys } from '../../light/sync/proven-state.ts'
import type { OwnNode } from '../networks/own-node.ts'

/** Five idle years of blocks at the default heartbeat, and the stream's entries: one for each payment or event. */
const SMALL_NETWORK = { blocks: 2_628_000, entries: 100_000 }
const LOOK_MS = 20
const STALL_MS = 2000
const QUITTING_MS = 3000

/** By the size that the invite's header proves. A provider that gives no proof leaves a light node. */
export async function isSmall(light: LightNode, block: LightBlock, signal: AbortSignal): Promise<boolean> {
  if (block.header.height > SMALL_NETWORK.blocks) return false
  const proof = light.providers.useAny((gateway) => proveKeys(gateway, block, []))
  return unlessAborted(proof, signal).then(
    ({ state }) => state.snapshot().lists.stream.size <= SMALL_NETWORK.entries,
    () => false,
  )
}

/** Waits while the copy gains on the newest verified header, so that it lacks no payment shown as confirmed. */
export async function keepUp(light: LightNode, node: OwnNode, { signal, progress }: Call): Promise<void> {
  const { archive } = node
  const target = light.trusted.height
  const canFetch = () =>
    light.status().state !== 'halted' && light.providers.usable().some(({ state }) => state === 'connected')
  if (archive.height < target) node.retryNow()
  for (let last = { height: -1, at: 0 }; archive.height < target && canFetch(); await pause(LOOK_MS)) {
    if (archive.height > last.height) {
      last = { height: archive.height, at: performance.now() }
      progress('Fetching the ledger', last.height, target)
    }
    if (signal.aborted || performance.now() - last.at > STALL_MS) return
  }
}

export const keepUpBriefly = (light: LightNode, node: OwnNode) =>
  keepUp(light, node, { signal: AbortSignal.timeout(QUITTING_MS), progress: () => {} })
