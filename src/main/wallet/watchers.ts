import { unlessAborted } from '../../shared/unless-aborted.ts'
import { walletClosed } from './keystore/faults.ts'

/** Those who wait for a session to change. */
export class Watchers {
  readonly #watchers = new Set<() => void>()
  readonly #closing: AbortSignal

  constructor(closing: AbortSignal) {
    this.#closing = closing
    closing.addEventListener('abort', () => this.wake(), { once: true })
  }

  /** Returns the function that stops watching. */
  watch(watcher: () => void): () => void {
    const guarded = () => this.#closing.aborted || watcher()
    this.#watchers.add(guarded)
    return () => this.#watchers.delete(guarded)
  }

  /** To be called after anything that may have changed the balance, a payment or the scan. */
  wake(): void {
    for (const watcher of this.#watchers) watcher()
  }

  async until(condition: () => boolean, signal: AbortSignal): Promise<void> {
    for (;;) {
      if (this.#closing.aborted) throw walletClosed()
      if (condition()) return
      const { promise, resolve } = Promise.withResolvers<void>()
      this.#watchers.add(resolve)
      await unlessAborted(promise, signal).finally(() => this.#watchers.delete(resolve))
    }
  }
}
