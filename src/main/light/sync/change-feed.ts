import type { SyncStatus } from '../../../shared/api/networks.ts'
import { toErrorData } from '../../../shared/errors.ts'
import type { Log } from '../../../shared/log.ts'

export type Change = 'status' | 'stream' | 'block'

/** Tells a light node's subscribers what has changed. A status is announced only if it differs from the last. */
export class ChangeFeed {
  readonly #status: () => SyncStatus
  readonly #log: Log
  readonly #listeners = new Set<(change: Change) => void>()
  #lastStatus = ''

  constructor(status: () => SyncStatus, log: Log) {
    this.#status = status
    this.#log = log
  }

  subscribe(listener: (change: Change) => void): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  emit(change: Change): void {
    if (change === 'status') {
      const status = JSON.stringify(this.#status())
      if (status === this.#lastStatus) return
      this.#lastStatus = status
    }
    for (const listener of this.#listeners) {
      try {
        listener(change)
      } catch (error) {
        this.#log.error({ error: toErrorData(error) }, 'A listener of the light node failed')
      }
    }
  }

  close(): void {
    this.#listeners.clear()
  }
}
