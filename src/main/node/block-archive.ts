import { BlockJson } from '../ledger/consensus/block-json.ts'
import { encodeBlock, type WholeBlock } from '../ledger/consensus/block.ts'
import type { Commit, SignedHeader } from '../ledger/consensus/commit.ts'
import { CommitJson, HeaderJson } from '../ledger/consensus/json.ts'
import type { ChainStore } from './chain-store.ts'

export interface SignedBlock {
  block: WholeBlock
  commit: Commit
}

export interface BlockMeta extends SignedHeader {
  size: number
  transactions: number
}

/** The signed blocks of either engine, from height 1 on. */
export class BlockArchive {
  readonly #store: ChainStore

  constructor(store: ChainStore) {
    this.#store = store
  }

  /** Zero before the first block. */
  get height(): number {
    return this.#store.sql<number | null>('SELECT max(height) FROM blocks').pluck().get() ?? 0
  }

  /** The block's execution, which holds its transactions, must be saved already. */
  add({ block, commit }: SignedBlock): void {
    const { header, ...rest } = BlockJson.encode({ ...block, transactions: [] })
    const texts = [header, CommitJson.encode(commit), rest].map((json) => JSON.stringify(json))
    this.#store
      .sql('INSERT INTO blocks VALUES (?, ?, ?, ?, ?, ?)')
      .run(block.header.height, commit.blockId.hash, encodeBlock(block).length, ...texts)
  }

  heightOf(hash: Uint8Array): number | undefined {
    return this.#store.sql<number>('SELECT height FROM blocks WHERE hash = ?').pluck().get(hash)
  }

  meta(height: number): BlockMeta | undefined {
    const row = this.#store
      .sql<{ header: string; signatures: string; size: number; transactions: number }>(
        `SELECT header, signatures, size, (SELECT count(*) FROM transactions t WHERE t.height = b.height) AS transactions
         FROM blocks b WHERE height = ?`,
      )
      .get(height)
    if (!row) return undefined
    const { header, signatures, ...counts } = row
    return {
      header: HeaderJson.parse(JSON.parse(header)),
      commit: CommitJson.parse(JSON.parse(signatures)),
      ...counts,
    }
  }

  block(height: number): WholeBlock | undefined {
    const row = this.#store
      .sql<{ header: string; rest: string }>('SELECT header, rest FROM blocks WHERE height = ?')
      .get(height)
    if (!row) return undefined
    const block = BlockJson.parse({ header: JSON.parse(row.header), ...JSON.parse(row.rest) })
    return { ...block, transactions: this.#store.transactionsAt(height) }
  }
}
