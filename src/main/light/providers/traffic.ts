const BUCKET_MS = 5_000
const BUCKETS = 120

/** The bytes of the messages of the last ten minutes. */
export class Traffic {
  readonly #now: () => number
  readonly #buckets = new Map<number, { received: number; sent: number }>()

  constructor(now: () => number) {
    this.#now = now
  }

  count({ received, sent }: { received: number; sent: number }): void {
    const current = Math.floor(this.#now() / BUCKET_MS)
    const bucket = this.#buckets.get(current) ?? { received: 0, sent: 0 }
    this.#buckets.set(current, { received: bucket.received + received, sent: bucket.sent + sent })
    if (this.#buckets.size > BUCKETS) this.#buckets.delete(this.#buckets.keys().next().value!)
  }

  /** Oldest first, with zeros where nothing passed. */
  series() {
    const first = Math.floor(this.#now() / BUCKET_MS) - BUCKETS + 1
    return Array.from({ length: BUCKETS }, (_, i) => ({
      time: new Date((first + i) * BUCKET_MS).toISOString(),
      ...(this.#buckets.get(first + i) ?? { received: 0, sent: 0 }),
    }))
  }
}
