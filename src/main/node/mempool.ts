import { SottoError } from '../../shared/errors.ts'

export const MEMPOOL_LIMITS = { transactions: 5000, bytes: 32 * 2 ** 20 }

export interface Waiting {
  /** In hex. */
  id: string
  bytes: Uint8Array
  /** The fee for each 1,000 bytes of its weight. */
  feeRate: bigint
  /** As `readsOf` counts them. */
  reads: number
  /** Of two transactions that share one of these, at most one can confirm. */
  claims: string[]
  expiresAt: number
  hasAction: boolean
}

/** Valid transactions that wait for a block. When it is full, the lowest fee rate leaves first. */
export class Mempool {
  readonly #limits: typeof MEMPOOL_LIMITS
  readonly #byId = new Map<string, Waiting>()
  readonly #byClaim = new Map<string, Waiting>()
  /** By fee rate, descending, then by arrival. */
  #ordered: Waiting[] = []
  #bytes = 0

  constructor(limits = MEMPOOL_LIMITS) {
    this.#limits = limits
  }

  get all(): readonly Waiting[] {
    return this.#ordered
  }

  get bytes(): number {
    return this.#bytes
  }

  /** How full it is, from 0 to 100. */
  get load(): number {
    const { transactions, bytes } = this.#limits
    return Math.floor(100 * Math.max(this.#ordered.length / transactions, this.#bytes / bytes))
  }

  get(id: string): Waiting | undefined {
    return this.#byId.get(id)
  }

  /** Throws unless the newcomer can enter. Returns those that would have to leave for it. */
  roomFor(newcomer: Waiting): Waiting[] {
    if (newcomer.claims.some((claim) => this.#byClaim.has(claim))) {
      throw new SottoError('mempool_conflict', 'A transaction that is already waiting spends the same money.')
    }
    let kept = this.#ordered.length
    let bytes = this.#bytes + newcomer.bytes.length
    while (kept >= this.#limits.transactions || bytes > this.#limits.bytes) {
      const cheapest = this.#ordered[--kept]
      if (!cheapest || cheapest.feeRate >= newcomer.feeRate) {
        throw new SottoError('mempool_full', 'The network is busy. Try again soon, or pay a higher fee.')
      }
      bytes -= cheapest.bytes.length
    }
    return this.#ordered.slice(kept)
  }

  /** Returns those that left to make room. */
  add(newcomer: Waiting): Waiting[] {
    const evicted = this.roomFor(newcomer)
    this.remove(evicted)
    this.#ordered.splice(
      this.#ordered.findLastIndex(({ feeRate }) => feeRate >= newcomer.feeRate) + 1,
      0,
      newcomer,
    )
    this.#byId.set(newcomer.id, newcomer)
    for (const claim of newcomer.claims) this.#byClaim.set(claim, newcomer)
    this.#bytes += newcomer.bytes.length
    return evicted
  }

  remove(leaving: readonly Waiting[]): void {
    for (const { id, claims, bytes } of leaving) {
      if (!this.#byId.delete(id)) continue
      for (const claim of claims) this.#byClaim.delete(claim)
      this.#bytes -= bytes.length
    }
    if (leaving.length > 0) this.#ordered = this.#ordered.filter(({ id }) => this.#byId.has(id))
  }
}
