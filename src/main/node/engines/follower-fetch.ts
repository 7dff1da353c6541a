import { hasCode } from '../../../shared/errors.ts'
import { expandRun } from '../../ledger/consensus/block-run.ts'
import type { SignedBlock } from '../../ledger/consensus/block.ts'
import type { RouteName, RouteParams, RouteResult } from '../../ledger/gateway-protocol.ts'
import { RefusedBlock } from '../replay.ts'

/** Unpacking a run keeps this thread, so it is shorter than a run may be. */
const RUN_BLOCKS = 1024
/** From gateways that have no `block_range`: how many at once, and how many before it is asked for again. */
const SINGLY = { atOnce: 4, inAll: 256 }

/** Other gateways of the same network. Nothing that they say is taken on trust. */
export interface Upstream {
  ask<Name extends RouteName>(
    route: Name,
    params: RouteParams<Name>,
    signal?: AbortSignal,
  ): Promise<{ result: RouteResult<Name>; url: string }>
  /** Tells when there may be a new block. Returns the function that stops listening. */
  onNews(listener: () => void): () => void
  /** Has the others asked instead of this one for a while. `lie` completes "It …", and is held against it. */
  passOver?(url: string, lie: string | undefined): void
}

/** One or more blocks, unverified, or why a reply is none. `urls` says who sent it. */
export type Delivery = { urls: string[] } & ({ blocks: SignedBlock[] } | { refusal: RefusedBlock })

function unpack(
  { result, url }: { result: RouteResult<'block_range'>; url: string },
  from: number,
  to: number,
): Delivery {
  const refused = (flaw: string) => ({ urls: [url], refusal: new RefusedBlock(from, flaw, true) })
  try {
    const blocks = expandRun(result.run)
    if (blocks.length === 0) return refused('it was left out')
    if (blocks.length > to - from + 1) return refused('it came with more than was asked for')
    return { urls: [url], blocks }
  } catch (error) {
    if (hasCode(error, 'invalid_run')) return refused('it cannot be read')
    throw error
  }
}

async function* fetchSingly(upstream: Upstream, from: number, to: number, signal: AbortSignal) {
  for (let first = from; first <= to; first += SINGLY.atOnce) {
    const urls = new Set<string>()
    const fetch = async (height: number): Promise<SignedBlock> => {
      const [whole, signed] = await Promise.all([
        upstream.ask('block', { height }, signal),
        upstream.ask('commit', { height }, signal),
      ])
      urls.add(whole.url).add(signed.url)
      return { block: whole.result.block, commit: signed.result.signed_header.commit }
    }
    const length = Math.min(SINGLY.atOnce, to - first + 1)
    const blocks = await Promise.all(Array.from({ length }, (_, i) => fetch(first + i)))
    yield { urls: [...urls], blocks }
  }
}

/** The blocks from `from` to `to`, up to the first refusal. The next run is on its way while one is checked. */
export async function* fetchBlocks(
  upstream: Upstream,
  from: number,
  to: number,
  signal: AbortSignal,
): AsyncGenerator<Delivery> {
  const runFrom = (first: number) => ({ from: first, to: Math.min(to, first + RUN_BLOCKS - 1) })
  // Whatever keeps a run from coming is met again, and thrown, when its blocks are asked for singly.
  const ask = async (first: number) =>
    first <= to ? upstream.ask('block_range', runFrom(first), signal).catch(() => undefined) : undefined
  for (let next = from, asked = ask(next); next <= to;) {
    const reply = await asked
    // A provider that has the route may lag behind one that has not.
    if (!reply || reply.result.newest < next) {
      yield* fetchSingly(upstream, next, Math.min(to, next + SINGLY.inAll - 1), signal)
      asked = ask((next += SINGLY.inAll))
      continue
    }
    const delivery = unpack(reply, next, runFrom(next).to)
    if ('refusal' in delivery) return yield delivery
    asked = ask((next += delivery.blocks.length))
    yield delivery
  }
}
