/** Which payments this process is sending now, and what stopped each of the others last. */
export class Runs {
  readonly #running = new Map<string, AbortController>()
  readonly #faults = new Map<string, string>()

  /** The signal fires if the run is stopped. */
  begin(id: string): AbortSignal {
    const stop = new AbortController()
    this.#running.set(id, stop)
    this.#faults.delete(id)
    return stop.signal
  }

  stop(id: string): void {
    this.#running.get(id)?.abort()
  }

  fail(id: string, reason: string): void {
    this.#faults.set(id, reason)
  }

  end(id: string): void {
    this.#running.delete(id)
  }

  progressOf(id: string) {
    return { isRunning: this.#running.has(id), fault: this.#faults.get(id) }
  }
}
