import { setImmediate } from 'node:timers/promises'
import { formatCount } from '../../../shared/amount.ts'
import type { Call } from '../../../shared/api/method.ts'
import { SottoError } from '../../../shared/errors.ts'
import { MAX_RUN_BLOCKS } from '../../ledger/consensus/block-run.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { originOf } from '../../light/origin.ts'
import type { BlockArchive } from '../../node/block-archive.ts'
import type { Network } from '../networks/network.ts'
import { addressesOf } from './addresses.ts'
import { encodePart, lastOf, type LedgerPart, MAX_PART_RUNS } from './ledger-part.ts'
import { keepUp } from './own-copy.ts'

/** A part ends with the run that takes it past this, which leaves it well within the API's limit on a file. */
const PART_BYTES = 16 * 2 ** 20

async function runsOf(archive: BlockArchive, from: number, to: number, { signal, progress }: Call) {
  const runs: LedgerPart['runs'] = []
  for (let next = from, bytes = 0; next <= to && bytes < PART_BYTES && runs.length < MAX_PART_RUNS;) {
    const { run, last } = archive.runFrom(next, Math.min(to, next + MAX_RUN_BLOCKS - 1))
    runs.push({ run, last })
    bytes += run.length
    next = last + 1
    progress('Saving the ledger', last, to)
    await setImmediate(undefined, { signal })
  }
  return runs
}

/** The part of a saved ledger that begins at block `from`. */
export async function savePart(network: Network, { from, to }: { from: number; to?: number }, call: Call) {
  const { light, node } = network
  if (!node) {
    const advice = 'Switch on "Run a full node", or run "sotto node set-full on".'
    const problem =
      network.nodeStatus().problem ?? `This computer keeps no full copy of the ledger. ${advice}`
    throw new SottoError('not_full_node', problem)
  }
  if (to === undefined) await keepUp(light, node, call)
  const { archive } = node
  const height = to ?? archive.height
  if (archive.height === 0)
    throw new SottoError('not_synced', 'This computer has fetched no block yet, so there is nothing to save.')
  if (height > archive.height || from > height) {
    const message = `This copy has blocks 1 to ${formatCount(archive.height)}, and "from" may not lie past "to".`
    throw new SottoError('invalid_params', message, { field: from > height ? 'from' : 'to' })
  }
  const head = node.lightBlock(height)
  const runs = await runsOf(archive, from, height, call)
  const origin = originOf(network.genesis())
  const bytes = encodePart({ origin, providers: addressesOf(network), head, first: from, runs })
  const time = toMilliseconds(head.header.time)
  const next = lastOf({ runs }) < height ? lastOf({ runs }) + 1 : null
  if (next === null) network.copies.noteFile(head.header)
  const verified = light.trusted.height
  const notice =
    to === undefined && verified > archive.height
      ? `This copy ends at block ${formatCount(height)}, but the network has reached ${formatCount(verified)}. Save it again when this computer has caught up.`
      : null
  return { bytes, height, time, next, notice }
}
