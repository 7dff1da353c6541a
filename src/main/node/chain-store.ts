import type Database from 'better-sqlite3'
import type { ErrorData } from '../../shared/errors.ts'
import type { Snapshot } from '../ledger/state/snapshot.ts'
import { plainBytes, StateStore } from '../ledger/state/state-store.ts'
import type { BlockResult } from '../ledger/block.ts'
import type { SignedHeader } from '../ledger/consensus/commit.ts'
import { toMilliseconds } from '../ledger/consensus/time.ts'
import { hexOf } from '../ledger/fields.ts'
import { decodeEntry } from '../ledger/stream.ts'
import { BlockArchive } from './block-archive.ts'
import { openLedgerFile } from './chain-store-file.ts'

export interface Execution extends BlockResult {
  height: number
  blockHash: Uint8Array
  /** Milliseconds. */
  time: number
}

export interface StoredTransaction {
  height: number
  position: number
  id: Uint8Array | null
  bytes: Uint8Array
}

/** What a block gave that left the state as it was. */
export const idleExecution = ({ header, commit }: SignedHeader, appHash: Uint8Array): Execution => ({
  height: header.height,
  blockHash: commit.blockId.hash,
  time: toMilliseconds(header.time),
  appHash,
  outcomes: [],
  validatorUpdates: [],
})

/** A full node's database: the signed blocks, the state after each, and what each did. */
export class ChainStore {
  readonly state: StateStore
  readonly archive: BlockArchive
  readonly #database: Database.Database
  readonly #statements = new Map<string, Database.Statement>()

  constructor(path: string) {
    this.#database = openLedgerFile(path)
    this.state = new StateStore(this.#database)
    this.archive = new BlockArchive(this.#database)
  }

  /** A prepared statement, for this class and those that keep tables beside it. */
  sql<Row>(text: string): Database.Statement<unknown[], Row> {
    if (!this.#statements.has(text)) this.#statements.set(text, this.#database.prepare(text))
    return this.#statements.get(text) as Database.Statement<unknown[], Row>
  }

  atomically(change: () => void): void {
    this.#database.transaction(change)()
  }

  genesis(): Uint8Array | undefined {
    const row = this.sql<{ genesis: Buffer }>('SELECT genesis FROM chain').get()
    return row && plainBytes(row.genesis)
  }

  saveGenesis(genesis: Uint8Array, execution: Execution, snapshot: Snapshot): void {
    this.atomically(() => {
      this.sql('INSERT INTO chain VALUES (?, 0)').run(genesis)
      this.saveExecution(execution, [], snapshot)
    })
  }

  get engineHeight(): number {
    return this.sql<number>('SELECT engine_height FROM chain').pluck().get()!
  }

  set engineHeight(height: number) {
    this.sql('UPDATE chain SET engine_height = ?').run(height)
  }

  saveExecution(execution: Execution, transactions: Uint8Array[], snapshot: Snapshot): void {
    const { height, blockHash, time, appHash, outcomes } = execution
    const updates = execution.validatorUpdates.map(({ consensusKey, power }) => [
      hexOf(consensusKey),
      `${power}`,
    ])
    this.atomically(() => {
      this.#indexAssets(snapshot, outcomes.filter((outcome) => 'id' in outcome).length)
      this.state.save(height, snapshot)
      this.sql('INSERT INTO executions VALUES (?, ?, ?, ?, ?)').run(
        height,
        blockHash,
        time,
        appHash,
        JSON.stringify(updates),
      )
      outcomes.forEach((outcome, position) => {
        const [id, refusal] = 'id' in outcome ? [outcome.id, null] : [null, JSON.stringify(outcome.refusal)]
        this.sql('INSERT INTO transactions VALUES (?, ?, ?, ?, ?)').run(
          height,
          position,
          id,
          refusal,
          transactions[position],
        )
      })
    })
  }

  /** That of the given height, or else the last. */
  execution(height = Number.MAX_SAFE_INTEGER): Execution {
    const row = this.sql<{
      height: number
      block_hash: Buffer
      time: number
      app_hash: Buffer
      validator_updates: string
    }>('SELECT * FROM executions WHERE height <= ? ORDER BY height DESC LIMIT 1').get(height)!
    const appHash = plainBytes(row.app_hash)
    const archived = Math.min(height, this.archive.height)
    if (archived > row.height)
      return { ...idleExecution(this.archive.meta(archived)!, appHash), outcomes: this.#outcomesAt(archived) }
    return {
      height: row.height,
      blockHash: plainBytes(row.block_hash),
      time: row.time,
      appHash,
      outcomes: this.#outcomesAt(row.height),
      validatorUpdates: (JSON.parse(row.validator_updates) as [string, string][]).map(([key, power]) => ({
        consensusKey: plainBytes(Buffer.from(key, 'hex')),
        power: BigInt(power),
      })),
    }
  }

  transaction(id: Uint8Array): StoredTransaction | undefined {
    return this.sql<StoredTransaction>(
      'SELECT height, position, id, bytes FROM transactions WHERE id = ?',
    ).get(id)
  }

  close(): void {
    this.#database.close()
  }

  #outcomesAt(height: number): Execution['outcomes'] {
    return this.sql<{ id: Buffer | null; refusal: string }>(
      'SELECT id, refusal FROM transactions WHERE height = ? ORDER BY position',
    )
      .all(height)
      .map(({ id, refusal }) => (id ? { id: plainBytes(id) } : { refusal: JSON.parse(refusal) as ErrorData }))
  }

  #indexAssets({ lists: { stream } }: Snapshot, accepted: number): void {
    const start = this.state.latest().lists.stream.size
    const hasEvents = stream.size - start > accepted
    for (let index = start; hasEvents && index < stream.size; index++) {
      const { body } = decodeEntry(stream.item(index))
      if (body.kind === 'asset') this.sql('INSERT OR IGNORE INTO assets (id) VALUES (?)').run(body.asset.id)
    }
  }
}
