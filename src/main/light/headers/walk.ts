// The way down to an old header. `Chain.headers` follows hashes a page of JSON at a time, so this first goes ahead
// of it in compact runs, and leaves a checkpoint beside the height that is wanted.
import type { Header } from '../../ledger/consensus/header.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { Parts } from '../parts.ts'
import type { Gateway } from '../providers/gateway.ts'
import { offence, ProviderError } from '../providers/provider-error.ts'
import { CHECKPOINT_GAP, knownHash, type KnownHash } from '../store/header-store.ts'
import { hashIn, type RunTrace } from './run-trace.ts'

export type WalkParts = Pick<Parts, 'env' | 'chain' | 'stream' | 'replica'>

/** Runs begin and end at multiples of this, so that those of the way down serve an audit on its way up. */
export const SPAN = 4 * CHECKPOINT_GAP
/** So few headers are not worth a run of their own. */
const FEW_HEADERS = 16
/** About what each takes in a reply. */
const BYTES = { header: 850, vote: 100, entry: 4000 }

export interface TracedRun extends RunTrace {
  bytes: Uint8Array
}

/** The blocks from `from` on, up to `to` at most. Nothing if the provider has none, or is of release 0.1.0. */
export async function fetchRun({ env }: Pick<Parts, 'env'>, gateway: Gateway, from: number, to: number) {
  const reply = await gateway.ask('block_range', { from, to }).catch((error: unknown) => {
    if (!(error instanceof ProviderError && error.kind === 'unavailable')) throw error
  })
  if (!reply) return undefined
  const trace = await env.run('traceRun', reply.run)
  if (trace === 'empty') return undefined
  if (trace === 'false') throw offence(`gave blocks from ${from} on that do not form a chain`)
  if (trace.first !== from || trace.last > to) throw offence('gave other blocks than it was asked for')
  return { ...trace, bytes: reply.run } satisfies TracedRun
}

/** The lowest known hash at or above a height that is no higher than the trusted header. */
export const nearestHash = ({ chain }: Pick<Parts, 'chain'>, height: number): KnownHash =>
  chain.store.hashFrom(height) ?? knownHash(chain.newest!.header, true)

/** A run brings its transactions and votes along, so on a busy stretch headers are the lesser download. */
function isQuiet({ chain, stream }: Pick<Parts, 'chain' | 'stream'>, from: number, to: number): boolean {
  const entries = stream.indexAtHeight(to + 1) - stream.indexAtHeight(from)
  const votes = chain.trusted.nextValidators.length * BYTES.vote
  return entries * BYTES.entry < (to - from + 1) * (BYTES.header - votes)
}

/** Stores the checkpoints of a run that leads down from `top`. Says whether it does, without a break. */
function takeCheckpoints({ chain }: Pick<Parts, 'chain'>, run: TracedRun, top: KnownHash): boolean {
  if (run.last !== top.height || run.breaks.length > 0) return false
  const { height, isAnchored } = top
  if (!sameBytes(hashIn(run, height), top.hash)) {
    if (isAnchored) throw offence(`gave a header ${height} that is not of the verified chain`)
    return false
  }
  const heights = [run.first]
  for (
    let at = (Math.floor(run.first / CHECKPOINT_GAP) + 1) * CHECKPOINT_GAP;
    at < height;
    at += CHECKPOINT_GAP
  )
    heights.push(at)
  chain.store.addHashes(heights.map((at) => ({ height: at, hash: hashIn(run, at), isAnchored })))
  return true
}

/** Makes a hash known at or just above `height`. `onRun` gets each run that led there. */
export async function approach(
  parts: WalkParts,
  gateway: Gateway,
  height: number,
  onRun?: (run: TracedRun) => void,
) {
  const { chain, replica } = parts
  for (let top; (top = nearestHash(parts, height)).height - height > FEW_HEADERS;) {
    const low = Math.max(height, Math.floor((top.height - 1) / SPAN) * SPAN)
    const run = isQuiet(parts, low, top.height) && (await fetchRun(parts, gateway, low, top.height))
    if (run && takeCheckpoints(parts, run, top)) onRun?.(run)
    // A hand-over, and a dispute about the time before one, are for the chain to judge.
    else await chain.headers(low, low, gateway)
    if (replica.state) chain.store.thin(replica.state.network.cometbftFrom)
  }
}

/** `Chain.headers`, however far below a known hash they lie. */
export async function oldHeaders(
  parts: WalkParts,
  gateway: Gateway,
  from: number,
  to: number,
): Promise<Header[]> {
  await approach(parts, gateway, to)
  return parts.chain.headers(from, to, gateway)
}
