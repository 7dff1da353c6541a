import { SottoError } from '../../shared/errors.ts'
import { unlessAborted } from '../../shared/unless-aborted.ts'
import { walletClosed } from './keystore/faults.ts'

export const scanIncomplete = () =>
  new SottoError('scan_incomplete', 'The wallet is still catching up with the ledger. Try again when it has.')

/** Runs tasks one after another, in the order given. */
export class Queue {
  #last: Promise<unknown> = Promise.resolve()

  run<T>(task: () => Promise<T> | T): Promise<T> {
    const result = this.#last.then(task)
    this.#last = result.catch(() => {})
    return result
  }
}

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
