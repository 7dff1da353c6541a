import { SottoError } from '../../shared/errors.ts'
import { MAX_BLOCK_BYTES, MAX_BLOCK_READS, MAX_BLOCK_TRANSACTIONS } from './limits.ts'
import { decodeTransaction, type ProvenTransaction } from './transaction/encoding.ts'
import { readsOf } from './transaction/rules.ts'

const blockFull = () => new SottoError('block_full', 'This block has no room for the transaction.')

/** Bounds the work of a block, and with it the size of a fault proof. */
export class BlockBudget {
  readonly #rules: number
  #count = 0
  #bytes = 0
  #reads = 0

  constructor(rules: number) {
    this.#rules = rules
  }

  hasRoomFor(size: number, reads: number): boolean {
    return (
      this.#count < MAX_BLOCK_TRANSACTIONS &&
      this.#bytes + size <= MAX_BLOCK_BYTES &&
      this.#reads + reads <= MAX_BLOCK_READS
    )
  }

  spend(size: number, reads: number): void {
    this.#count++
    this.#bytes += size
    this.#reads += reads
  }

  /** Decodes a block's next transaction, which uses up its share even if it is refused. */
  take(bytes: Uint8Array): ProvenTransaction {
    const fits = this.hasRoomFor(bytes.length, 0)
    this.spend(bytes.length, 0)
    if (!fits) throw blockFull()
    const proven = decodeTransaction(bytes, this.#rules)
    this.#reads += readsOf(proven.transaction, this.#rules)
    if (this.#reads > MAX_BLOCK_READS) throw blockFull()
    return proven
  }
}
