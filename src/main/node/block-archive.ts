import type Database from 'better-sqlite3'
import { HASH_BYTES } from '../crypto/merkle/hash.ts'
import { MAX_RUN_TRANSACTIONS } from '../ledger/consensus/block-outline.ts'
import { MAX_RUN_BLOCKS, outlineOf, packRun } from '../ledger/consensus/block-run.ts'
import type { SignedBlock, WholeBlock } from '../ledger/consensus/block.ts'
import type { SignedHeader } from '../ledger/consensus/commit.ts'
import { toMilliseconds } from '../ledger/consensus/time.ts'
import { sameBytes } from '../ledger/fields.ts'
import { plainBytes } from '../ledger/state/state-store.ts'
import { BlockPages } from './block-archive-pages.ts'

/** Where a run that is served ends, unless its first block alone is larger. */
const RUN_BYTES = { outlines: 2 ** 20, transactions: 2 * 2 ** 20 }

export interface BlockMeta extends SignedHeader {
  size: number
  transactions: number
}

const prefixOf = (hash: Uint8Array) => (hash[0]! << 24) | (hash[1]! << 16) | (hash[2]! << 8) | hash[3]!

function prepare(database: Database.Database) {
  return {
    addHash: database.prepare('INSERT INTO block_hashes VALUES (?, ?)'),
    heights: database.prepare<[number], number>('SELECT height FROM block_hashes WHERE prefix = ?').pluck(),
    executed: database.prepare<[], number | null>('SELECT max(height) FROM executions').pluck(),
    dropIdleExecution: database.prepare(
      `DELETE FROM executions
       WHERE height = @height AND block_hash = @hash AND time = @time AND validator_updates = '[]'
         AND app_hash = (SELECT app_hash FROM executions WHERE height < @height ORDER BY height DESC LIMIT 1)`,
    ),
    transactions: database
      .prepare<[number, number], Buffer>(
        'SELECT bytes FROM transactions WHERE height BETWEEN ? AND ? ORDER BY height, position',
      )
      .pluck(),
    sizes: database.prepare<[number, number], { height: number; size: number }>(
      `SELECT height, length(bytes) AS size FROM transactions WHERE height BETWEEN ? AND ?
       ORDER BY height, position`,
    ),
  }
}

/** The signed blocks of either engine, from height 1 on. What it returns is shared, and must not be changed. */
export class BlockArchive {
  readonly #database: Database.Database
  readonly #sql: ReturnType<typeof prepare>
  readonly #pages: BlockPages

  constructor(database: Database.Database) {
    this.#database = database
    this.#sql = prepare(database)
    this.#pages = new BlockPages(database)
  }

  /** Zero before the first block. */
  get height(): number {
    return this.#pages.height
  }

  /** How many times a page of blocks was not in memory, and had to be decoded. */
  get misses(): number {
    return this.#pages.misses
  }

  /** The block's execution, which holds its transactions, must be saved already. */
  add(signed: SignedBlock): void {
    this.addAll([signed])
  }

  /** The next blocks, in one step. One that has no transactions and changed nothing needs no saved execution. */
  addAll(blocks: readonly SignedBlock[]): void {
    const outlines = blocks.map(outlineOf)
    this.#database.transaction(() => {
      this.#pages.append(outlines)
      const executed = this.#sql.executed.get() ?? 0
      for (const { header, commit } of outlines) {
        const { height } = header
        const { hash } = commit.blockId
        this.#sql.addHash.run(prefixOf(hash), height)
        if (height <= executed)
          this.#sql.dropIdleExecution.run({ height, hash, time: toMilliseconds(header.time) })
      }
    })()
  }

  heightOf(hash: Uint8Array): number | undefined {
    if (hash.length !== HASH_BYTES) return undefined
    const hasHash = (height: number) => sameBytes(this.#pages.outline(height)!.commit.blockId.hash, hash)
    return this.#sql.heights.all(prefixOf(hash)).find(hasHash)
  }

  meta(height: number): BlockMeta | undefined {
    const outline = this.#pages.outline(height)
    if (!outline) return undefined
    const { header, commit, size, transactionCount } = outline
    return { header, commit, size, transactions: transactionCount }
  }

  block(height: number): WholeBlock | undefined {
    const outline = this.#pages.outline(height)
    if (!outline) return undefined
    const { header, evidence, lastCommit, transactionCount } = outline
    return {
      header,
      transactions: transactionCount > 0 ? this.transactionsAt(height) : [],
      evidence,
      lastCommit,
    }
  }

  transactionsAt(height: number): Uint8Array[] {
    return this.#sql.transactions.all(height, height).map(plainBytes)
  }

  /** The blocks from `from` on, for `expandRun`: up to `to`, the newest block or a run's limits. */
  run(from: number, to: number): Uint8Array {
    return this.runFrom(from, to).run
  }

  /** `run`, with the height of its last block. */
  runFrom(from: number, to: number): { run: Uint8Array; last: number } {
    const end = this.#lastThatFits(from, Math.min(to, this.height, from + MAX_RUN_BLOCKS - 1))
    const { parts, last } = this.#pages.encoded(from, end, RUN_BYTES.outlines)
    return { run: packRun(parts, this.#sql.transactions.all(from, last)), last }
  }

  #lastThatFits(from: number, to: number): number {
    let [count, bytes] = [0, 0]
    for (const { height, size } of this.#sql.sizes.iterate(from, to)) {
      count++
      bytes += size
      if (height > from && (count > MAX_RUN_TRANSACTIONS || bytes > RUN_BYTES.transactions)) return height - 1
    }
    return to
  }
}
