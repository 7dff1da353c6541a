import { SottoError } from '../../../shared/errors.ts'
import type { RouteName, RouteParams, RouteResult } from '../../ledger/gateway-protocol.ts'
import type { Application } from '../application.ts'
import type { SignedBlock } from '../block-archive.ts'
import { digestOf } from '../proof-checker.ts'
import { applyBlocks } from '../replay.ts'
import { Bell, type Engine } from './engine.ts'

const BLOCKS_AT_ONCE = 4
const POLL_MS = 5000

/** Other gateways of the same network. Nothing that they say is taken on trust. */
export interface Upstream {
  ask<Name extends RouteName>(
    route: Name,
    params: RouteParams<Name>,
    signal?: AbortSignal,
  ): Promise<{ result: RouteResult<Name>; url: string }>
  /** Tells when there may be a new block. Returns the function that stops listening. */
  onNews(listener: () => void): () => void
}

/** A full node that signs nothing: it fetches either engine's blocks from gateways and executes them all. */
export class Follower implements Engine {
  readonly name = 'follower'
  readonly #application: Application
  readonly #upstream: Upstream
  readonly #afterRound: () => Promise<'stay' | 'leave'>
  readonly #spreading = new Set<string>()

  constructor(application: Application, upstream: Upstream, afterRound: () => Promise<'stay' | 'leave'>) {
    this.#application = application
    this.#upstream = upstream
    this.#afterRound = afterRound
  }

  async run(signal: AbortSignal): Promise<void> {
    const news = new Bell()
    const stopListening = this.#upstream.onNews(news.ring)
    try {
      while (!signal.aborted) {
        await this.#catchUp(signal)
        if ((await this.#afterRound()) === 'leave') return
        await news.sleep(POLL_MS, signal)
      }
    } finally {
      stopListening()
    }
  }

  async spread(bytes: Uint8Array): Promise<void> {
    const digest = digestOf(bytes)
    // Two followers may have each other as providers.
    if (this.#spreading.has(digest))
      throw new SottoError('busy', 'This transaction is being passed on already.')
    this.#spreading.add(digest)
    try {
      const { result } = await this.#upstream.ask('broadcast_tx_sync', { tx: bytes })
      if (result.code !== 0)
        throw new SottoError('not_relayed', `The next node refused it: ${result.log.slice(0, 300)}`)
    } finally {
      this.#spreading.delete(digest)
    }
  }

  async #catchUp(signal: AbortSignal): Promise<void> {
    const { archive } = this.#application
    const newest = (await this.#upstream.ask('commit', {}, signal)).result.signed_header.header.height
    while (archive.height < newest && !signal.aborted) {
      const count = Math.min(BLOCKS_AT_ONCE, newest - archive.height)
      const heights = Array.from({ length: count }, (_, i) => archive.height + 1 + i)
      await applyBlocks(
        this.#application,
        await Promise.all(heights.map((height) => this.#fetch(height, signal))),
        signal,
      )
    }
  }

  async #fetch(height: number, signal: AbortSignal): Promise<SignedBlock> {
    const [whole, signed] = await Promise.all([
      this.#upstream.ask('block', { height }, signal),
      this.#upstream.ask('commit', { height }, signal),
    ])
    return { block: whole.result.block, commit: signed.result.signed_header.commit }
  }
}
