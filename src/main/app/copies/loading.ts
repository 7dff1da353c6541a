import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount } from '../../../shared/amount.ts'
import type { Call } from '../../../shared/api/method.ts'
import { hasCode } from '../../../shared/errors.ts'
import { damagedCopy, refuseCopy } from '../../../shared/ledger-parts.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import { expandRun } from '../../ledger/consensus/block-run.ts'
import { verifyStep } from '../../ledger/consensus/verifier.ts'
import { hashHeader } from '../../ledger/consensus/header.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Origin } from '../../light/origin.ts'
import { applyBlocks } from '../../node/replay.ts'
import type { App } from '../context.ts'
import { type Network, RECORD_FILE } from '../networks/network.ts'
import type { OwnNode } from '../networks/own-node.ts'
import { lastOf, type LedgerPart } from './ledger-part.ts'

const ASK_PROVIDERS_MS = 10_000

function blocksOf({ first, runs }: LedgerPart, index: number) {
  const { run, last } = runs[index]!
  try {
    const blocks = expandRun(run)
    const start = (runs[index - 1]?.last ?? first - 1) + 1
    if (blocks[0]?.block.header.height === start && blocks.length === last - start + 1) return blocks
  } catch (cause) {
    throw damagedCopy('some of its blocks cannot be read', cause)
  }
  throw damagedCopy('its blocks are out of order')
}

/** The hash of the light node's header, unless it would take a provider and none answers. */
async function verifiedHash(light: LightNode, height: number, signal: AbortSignal) {
  if (height === light.trusted.height) return light.trusted.hash
  const patience = AbortSignal.any([signal, AbortSignal.timeout(ASK_PROVIDERS_MS)])
  const known = await unlessAborted(light.headerAt(height), patience).catch(() => undefined)
  return known && hashHeader(known.header)
}

/** Compares the highest block that the part shares with this home's copy, and with its light node. */
async function assertSameHistory({ light, node }: Network, part: LedgerPart, signal: AbortSignal) {
  const compare = async (top: number, ownHash: (height: number) => Promise<Uint8Array | undefined>) => {
    const height = Math.min(top, lastOf(part))
    const own = height >= part.first && (await ownHash(height))
    if (!own) return
    const run = blocksOf(
      part,
      part.runs.findIndex(({ last }) => last >= height),
    )
    if (sameBytes(own, run[height - run[0]!.block.header.height]!.id.hash)) return
    throw refuseCopy(
      'other_history',
      `This file holds another history of the network: its block ${formatCount(height)} is not the one that this computer has verified. Keep the file, and ask the other members.`,
    )
  }
  await compare(node?.archive.height ?? 0, async (height) => node?.archive.meta(height)?.commit.blockId.hash)
  await compare(light.trusted.height, (height) => verifiedHash(light, height, signal))
}

function assertFollowsOn(height: number, { first }: LedgerPart): void {
  if (first <= height + 1) return
  const message = `This part begins at block ${formatCount(first)}, but this computer's copy ends at ${formatCount(height)}. Load the file from its start.`
  throw refuseCopy('copy_out_of_order', message)
}

async function applyPart(node: OwnNode, part: LedgerPart, { signal, progress }: Call): Promise<void> {
  const { archive, signer } = node
  await node.withEngineStopped(async (application) => {
    for (const [index, { last }] of part.runs.entries()) {
      if (last <= archive.height) continue
      const blocks = blocksOf(part, index).filter(({ block }) => block.header.height > archive.height)
      // A signer that is given its own later blocks must not go on from them unasked.
      signer.show({ header: blocks.at(-1)!.block.header, commit: blocks.at(-1)!.commit })
      signer.show(part.head)
      await applyBlocks(application, blocks, signal).catch((cause: unknown) => {
        if (!hasCode(cause, 'invalid_block', 'ledger_diverged')) throw cause
        const message = `Block ${formatCount(archive.height + 1)} of this file is not one that the network's validators signed and its rules allow. Ask another member for a copy.`
        throw refuseCopy('false_copy', message, cause)
      })
      signal.throwIfAborted()
      progress('Checking every block', last, part.head.header.height)
    }
  })
}

async function loadInto(network: Network, parts: LedgerPart[], call: Call) {
  assertFollowsOn(network.node?.archive.height ?? 0, parts[0]!)
  for (const part of parts) await assertSameHistory(network, part, call.signal)
  const before = network.node?.archive.height ?? 0
  await network.withFullNode(async (node) => {
    for (const part of parts) if (lastOf(part) > node.archive.height) await applyPart(node, part, call)
  })
  const height = network.node?.archive.height ?? before
  return { network, height, added: height - before }
}

/** A file that fails leaves no network behind. */
async function joinFrom(app: App, parts: LedgerPart[], call: Call) {
  const { networks } = app
  const { origin, providers, head } = parts[0]!
  assertFollowsOn(0, parts[0]!)
  await app.workers.run('checkInvitedGenesis', origin.genesis, { signal: call.signal })
  // The file stands in for an invite. If the validators have changed too much, trust starts at the genesis.
  const step = verifyStep(origin.trust, head, { ...origin.clockAt(app.now()), trustingPeriod: null })
  const source = {
    genesis: origin.bytes,
    providers,
    ...(step.verdict === 'SUCCESS' && { block: step.block }),
  }
  const current = networks.all().length > 0 ? networks.get() : undefined
  const isNew = !existsSync(join(app.home.networks, origin.chainId, RECORD_FILE))
  const network = await networks.add({ id: origin.chainId, source })
  try {
    return await loadInto(network, parts, call)
  } catch (error) {
    if (isNew) await networks.leave(network)
    if (current) networks.use(current)
    throw error
  }
}

function assertOwnLedger(network: Network, { genesis, genesisHash }: Origin): void {
  if (sameBytes(network.light.genesisHash, genesisHash)) return
  const { name } = genesis.charter.parameters
  const whose =
    name === network.name
      ? `another network that is also called "${name}"`
      : `"${name}", not of "${network.name}"`
  throw refuseCopy('other_network', `This is the ledger of ${whose}. Nothing was changed.`)
}

/** Adds the parts' blocks to the named network or else the current one, or with `join` to the file's own. */
export async function loadParts(
  app: App,
  parts: LedgerPart[],
  { network: named, join: mayJoin }: { network?: string; join: boolean },
  call: Call,
) {
  const { networks } = app
  const { origin } = parts[0]!
  const isChosen = named !== undefined || (!mayJoin && networks.all().length > 0)
  const network = isChosen ? networks.get(named) : networks.all().find(({ id }) => id === origin.chainId)
  if (!network) return joinFrom(app, parts, call)
  assertOwnLedger(network, origin)
  return loadInto(network, parts, call)
}
