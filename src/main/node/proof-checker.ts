import { LRUCache } from 'lru-cache'
import { sha256 } from '../crypto/merkle/hash.ts'
import { hexOf } from '../ledger/fields.ts'
import type { ProofTask, ProofVerdict } from '../ledger/transaction/proof-check.ts'

const MAX_BATCH = 64
const REMEMBERED = 50_000

export interface ProofWorkers {
  /** How many batches run at once. */
  size: number
  check(tasks: ProofTask[]): Promise<ProofVerdict[]>
}

/** Of the full bytes: a transaction's id leaves out its proofs. */
export const digestOf = (bytes: Uint8Array) => hexOf(sha256(bytes))

type Subject = Pick<ProofTask, 'bytes' | 'rules'>

/** A verdict holds under one version of the rules. */
const keyOf = ({ bytes, rules }: Subject) => `${rules}/${digestOf(bytes)}`

/** Checks proofs in batches off this thread, and each transaction's only once. */
export class ProofChecker {
  readonly #workers: ProofWorkers
  readonly #verdicts = new LRUCache<string, Promise<ProofVerdict>>({ max: REMEMBERED })
  readonly #queue: ({ task: ProofTask } & PromiseWithResolvers<ProofVerdict>)[] = []
  #running = 0

  constructor(workers: ProofWorkers) {
    this.#workers = workers
  }

  get waiting(): number {
    return this.#queue.length
  }

  known(subject: Subject): Promise<ProofVerdict> | undefined {
    return this.#verdicts.get(keyOf(subject))
  }

  /** A block's proofs go ahead of the mempool's. */
  check(task: ProofTask, purpose: 'block' | 'mempool'): Promise<ProofVerdict> {
    const known = this.known(task)
    if (known) return known
    const job = { task, ...Promise.withResolvers<ProofVerdict>() }
    this.#verdicts.set(keyOf(task), job.promise)
    if (purpose === 'block') this.#queue.unshift(job)
    else this.#queue.push(job)
    // Lets what arrives in the same turn join the batch.
    if (this.#queue.length === 1) setImmediate(() => this.#dispatch())
    return job.promise
  }

  #dispatch(): void {
    while (this.#queue.length > 0 && this.#running < this.#workers.size) {
      const share = Math.ceil(this.#queue.length / (this.#workers.size - this.#running))
      this.#running++
      void this.#run(Math.min(share, MAX_BATCH))
    }
  }

  async #run(count: number): Promise<void> {
    const batch = this.#queue.splice(0, count)
    try {
      const verdicts = await this.#workers.check(batch.map(({ task }) => task))
      batch.forEach(({ resolve }, i) => resolve(verdicts[i]!))
    } catch (error) {
      // A worker's failure is no verdict on a transaction.
      for (const { task, reject } of batch) {
        this.#verdicts.delete(keyOf(task))
        reject(new Error('The proofs could not be checked.', { cause: error }))
      }
    }
    this.#running--
    this.#dispatch()
  }
}
