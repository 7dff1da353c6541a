import { hasCode, SottoError } from '../../../shared/errors.ts'
import type { Application } from '../application.ts'
import { digestOf } from '../proof-checker.ts'
import { applyBlocks, RefusedBlock } from '../replay.ts'
import { Wakeup, type Engine } from './engine.ts'
import { fetchBlocks, type Upstream } from './follower-fetch.ts'

const POLL_MS = 5000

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
    const news = new Wakeup()
    const stopListening = this.#upstream.onNews(news.notify)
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

  /** A provider whose block is refused is passed over. The refusal is thrown if no other does better. */
  async #catchUp(signal: AbortSignal): Promise<void> {
    const { archive } = this.#application
    const tried = new Set<string>()
    for (let refused = await this.#replay(signal); refused;) {
      const { refusal, urls } = refused
      const { height } = archive
      const lie =
        refusal.isForged && urls.length === 1
          ? `gave a false block ${height + 1}: ${refusal.flaw}`
          : undefined
      for (const url of urls) this.#upstream.passOver?.(url, lie)
      const attempt = [height, ...urls.toSorted()].join()
      if (!this.#upstream.passOver || tried.has(attempt)) throw refusal
      tried.add(attempt)
      refused = await this.#replay(signal).catch((error) => {
        throw hasCode(error, 'no_provider') && archive.height === height ? refusal : error
      })
    }
  }

  /** Goes as far as a provider says that the chain does, or to a block that is refused. */
  async #replay(signal: AbortSignal): Promise<{ refusal: RefusedBlock; urls: string[] } | undefined> {
    const application = this.#application
    const newest = (await this.#upstream.ask('commit', {}, signal)).result.signed_header.header.height
    for await (const delivery of fetchBlocks(
      this.#upstream,
      application.archive.height + 1,
      newest,
      signal,
    )) {
      if ('refusal' in delivery) return delivery
      try {
        await applyBlocks(application, delivery.blocks, signal)
      } catch (error) {
        if (error instanceof RefusedBlock) return { refusal: error, urls: delivery.urls }
        throw error
      }
      if (signal.aborted) break
    }
    return undefined
  }
}
