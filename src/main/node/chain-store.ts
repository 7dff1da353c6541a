import Database from 'better-sqlite3'
import { SottoError, type ErrorData } from '../../shared/errors.ts'
import type { Snapshot } from '../ledger/state/snapshot.ts'
import { plainBytes, STATE_SCHEMA, StateStore } from '../ledger/state/state-store.ts'
import type { BlockResult } from '../ledger/block.ts'
import { hexOf } from '../ledger/fields.ts'
import { decodeEntry } from '../ledger/stream.ts'

const MIGRATIONS = [
  `${STATE_SCHEMA}
  -- One row. engine_height is the last block that CometBFT committed here, which may be below the last executed.
  CREATE TABLE chain (genesis BLOB NOT NULL, engine_height INTEGER NOT NULL) STRICT;
  -- What executing each block gave. Height 0 is the genesis.
  CREATE TABLE executions (
    height INTEGER PRIMARY KEY, block_hash BLOB NOT NULL, time INTEGER NOT NULL, app_hash BLOB NOT NULL,
    validator_updates TEXT NOT NULL
  ) STRICT;
  -- An accepted transaction has an id, and a refused one the refusal.
  CREATE TABLE transactions (
    height INTEGER NOT NULL, position INTEGER NOT NULL, id BLOB UNIQUE, refusal TEXT, bytes BLOB NOT NULL,
    UNIQUE (height, position)
  ) STRICT;
  -- Signed blocks less their transactions, in CometBFT's JSON. Under CometBFT they trail the executions.
  CREATE TABLE blocks (
    height INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, size INTEGER NOT NULL, header TEXT NOT NULL,
    signatures TEXT NOT NULL, rest TEXT NOT NULL
  ) STRICT;
  -- The state cannot be iterated, so this lists the tokens in the order of their issue.
  CREATE TABLE assets (position INTEGER PRIMARY KEY, id BLOB NOT NULL UNIQUE) STRICT;
  CREATE TABLE fault_proofs (height INTEGER PRIMARY KEY, id BLOB NOT NULL UNIQUE, file BLOB NOT NULL) STRICT;`,
]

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

function openDatabase(path: string): Database.Database {
  const database = new Database(path)
  try {
    database.pragma('journal_mode = WAL')
    database.pragma('synchronous = FULL')
    const version = database.pragma('user_version', { simple: true }) as number
    if (version > MIGRATIONS.length) {
      throw new SottoError('newer_format', `A newer Sotto wrote ${path}. Update Sotto to open it.`)
    }
    MIGRATIONS.slice(version).forEach((migration, i) =>
      database.transaction(() => database.exec(`${migration}; PRAGMA user_version = ${version + i + 1}`))(),
    )
    return database
  } catch (cause) {
    database.close()
    if (!/^SQLITE_(CORRUPT|NOTADB)/.test((cause as { code?: string }).code ?? '')) throw cause
    const advice = 'Move it away, and the node will fetch the chain again from any other full node.'
    throw new SottoError('ledger_damaged', `${path} is damaged. ${advice}`, { cause })
  }
}

/** A full node's database: the state after every block, and what each block did. */
export class ChainStore {
  readonly state: StateStore
  readonly #database: Database.Database
  readonly #statements = new Map<string, Database.Statement>()

  constructor(path: string) {
    this.#database = openDatabase(path)
    this.state = new StateStore(this.#database)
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
    const outcomes = this.sql<{ id: Buffer | null; refusal: string }>(
      'SELECT id, refusal FROM transactions WHERE height = ? ORDER BY position',
    ).all(row.height)
    return {
      height: row.height,
      blockHash: plainBytes(row.block_hash),
      time: row.time,
      appHash: plainBytes(row.app_hash),
      outcomes: outcomes.map(({ id, refusal }) =>
        id ? { id: plainBytes(id) } : { refusal: JSON.parse(refusal) as ErrorData },
      ),
      validatorUpdates: (JSON.parse(row.validator_updates) as [string, string][]).map(([key, power]) => ({
        consensusKey: plainBytes(Buffer.from(key, 'hex')),
        power: BigInt(power),
      })),
    }
  }

  transactionsAt(height: number): Uint8Array[] {
    const query = this.sql<Buffer>('SELECT bytes FROM transactions WHERE height = ? ORDER BY position')
    return query.pluck().all(height).map(plainBytes)
  }

  transaction(id: Uint8Array): StoredTransaction | undefined {
    return this.sql<StoredTransaction>(
      'SELECT height, position, id, bytes FROM transactions WHERE id = ?',
    ).get(id)
  }

  close(): void {
    this.#database.close()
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
