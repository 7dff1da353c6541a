interface Waiter {
  kind: string
  start(): void
}

/**
 * Shares threads between kinds of job. No kind may hold them all, and a free thread goes to the kind that
 * holds fewest, so a payment never queues behind a long scan.
 */
export class Scheduler {
  readonly #threads: number
  readonly #running = new Map<string, number>()
  readonly #waiting = new Set<Waiter>()
  #busy = 0

  constructor(threads: number) {
    this.#threads = threads
  }

  /** Waits for a thread. Follow with `release`, unless the signal ended the wait. */
  acquire(kind: string, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = () => {
        this.#waiting.delete(waiter)
        reject(signal.reason)
      }
      const start = () => {
        signal.removeEventListener('abort', leave)
        resolve()
      }
      const waiter = { kind, start }
      signal.addEventListener('abort', leave, { once: true })
      this.#waiting.add(waiter)
      this.#startNext()
    })
  }

  release(kind: string): void {
    this.#count(kind, -1)
    this.#startNext()
  }

  #startNext(): void {
    if (this.#busy === this.#threads) return
    let next: Waiter | undefined
    let fewest = this.#threads - 1
    for (const waiter of this.#waiting) {
      const held = this.#running.get(waiter.kind) ?? 0
      if (held < fewest) [next, fewest] = [waiter, held]
    }
    if (!next) return
    this.#waiting.delete(next)
    this.#count(next.kind, 1)
    next.start()
  }

  #count(kind: string, change: number): void {
    this.#running.set(kind, (this.#running.get(kind) ?? 0) + change)
    this.#busy += change
  }
}
