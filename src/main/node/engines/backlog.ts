import type { Application } from '../application.ts'
import type { Upstream } from './follower-fetch.ts'

const REPEAT_MS = 1000

/**
 * The transactions that this node took as a signer, and did not get to put in a block. Their senders were told
 * that they wait, so it offers them to the next signer until each has confirmed or lapsed.
 */
export class Backlog {
  readonly #application: Application
  readonly #upstream: Upstream
  #ids = new Set<string>()
  #offeredAt = -Infinity

  constructor(application: Application, upstream: Upstream) {
    this.#application = application
    this.#upstream = upstream
  }

  get size(): number {
    return this.#waiting().length
  }

  /** Takes on all that is in the mempool now. */
  takeOver(): void {
    this.#ids = new Set(this.#application.mempool.all.map(({ id }) => id))
  }

  /** A refusal is only one provider's word, and may come from a signer that has not started yet. */
  async offer(signal: AbortSignal): Promise<void> {
    if (performance.now() - this.#offeredAt < REPEAT_MS) return
    for (const { bytes } of this.#waiting()) {
      await this.#upstream.ask('broadcast_tx_sync', { tx: bytes }, signal)
      this.#offeredAt = performance.now()
    }
  }

  #waiting() {
    return this.#ids.size === 0 ? [] : this.#application.mempool.all.filter(({ id }) => this.#ids.has(id))
  }
}
