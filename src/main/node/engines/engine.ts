import { setTimeout as pause } from 'node:timers/promises'
import type { Evidence } from '../../ledger/consensus/evidence.ts'

/** Something that brings blocks to the application. */
export interface Engine {
  readonly name: 'embedded' | 'cometbft' | 'follower'
  /** Runs until the signal fires or another engine should take over. */
  run(signal: AbortSignal): Promise<void>
  /** Passes on a transaction that the mempool has just admitted. Throws if it will not travel. */
  spread?(bytes: Uint8Array): Promise<void>
  reportEvidence?(evidence: Evidence): Promise<string>
}

/** Lets a loop sleep until there is work. A notification while it is awake ends its next sleep at once. */
export class Wakeup {
  #notified = new AbortController()

  readonly notify = () => this.#notified.abort()

  async sleep(most: number, signal: AbortSignal): Promise<void> {
    const stop = () => this.notify()
    signal.addEventListener('abort', stop)
    if (!signal.aborted)
      await pause(Math.min(most, 2 ** 30), undefined, { signal: this.#notified.signal }).catch(() => {})
    signal.removeEventListener('abort', stop)
    this.#notified = new AbortController()
  }
}
