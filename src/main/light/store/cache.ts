// A cache holds only what providers can give again, so any sign of damage ends in fetching it anew.
import { rmSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import Database from 'better-sqlite3'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import { migrateTo, versionOf } from '../../io/migrations.ts'

export const cacheDamaged = (cause?: unknown) =>
  new SottoError(
    'cache_damaged',
    "This computer's copy of the ledger was damaged, and is being fetched again. Try again when it has synced.",
    { cause },
  )

export function isDamage(error: unknown): boolean {
  if (hasCode(error, 'cache_damaged', 'ledger_damaged')) return true
  if (!(error instanceof Database.SqliteError)) return false
  // Tables vanish when the file is deleted while its write-ahead log is in use.
  return /^SQLITE_(CORRUPT|NOTADB|IOERR_SHORT_READ)/.test(error.code) || /^no such table/.test(error.message)
}

const mix = (seed: number, value: number) => (Math.imul(seed, 0x01000193) + (value % 0xfffffffb)) >>> 0

/** SQLite does not notice a changed byte within a row, so rows carry this. */
export const checksum = (bytes: Uint8Array | string, ...numbers: number[]) =>
  crc32(bytes, numbers.reduce(mix, 0))

export function deleteCache(path: string): void {
  for (const suffix of ['-wal', '-shm', '']) rmSync(path + suffix, { force: true })
}

/** A file that another schema made counts as damaged. */
function connectCache(path: string, schema: string): Database.Database {
  const database = new Database(path)
  try {
    const version = checksum(schema) >>> 1
    const found = versionOf(database)
    if (found !== 0 && found !== version) throw cacheDamaged()
    if (found === 0) database.pragma('page_size = 8192')
    database.pragma('journal_mode = WAL')
    database.pragma('synchronous = NORMAL')
    // In KiB. Most pages are read once, and the system caches the rest.
    database.pragma('cache_size = -2048')
    if (found === 0) {
      if (database.prepare('SELECT 1 FROM sqlite_schema').get()) throw cacheDamaged()
      migrateTo(database, version, () => database.exec(schema))
    }
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

/** For a job, whose errors lose their class on the way back. */
export function withCache<T>(path: string, schema: string, work: (database: Database.Database) => T): T {
  try {
    const database = connectCache(path, schema)
    try {
      return work(database)
    } finally {
      database.close()
    }
  } catch (error) {
    throw isDamage(error) ? cacheDamaged(error) : error
  }
}

/** An open cache, which empties itself when it turns out to be damaged. */
export class Cache {
  readonly path: string
  readonly #schema: string
  readonly #onEmptied: () => void
  readonly #statements = new Map<string, Database.Statement>()
  #database: Database.Database

  constructor(path: string, schema: string, onEmptied = () => {}) {
    this.path = path
    this.#schema = schema
    this.#onEmptied = onEmptied
    try {
      this.#database = connectCache(path, schema)
    } catch (error) {
      if (!isDamage(error)) throw error
      deleteCache(path)
      this.#database = connectCache(path, schema)
    }
  }

  sql<Row = unknown>(text: string): Database.Statement<unknown[], Row> {
    if (!this.#database.open) throw new SottoError('network_closed', 'This network has been closed.')
    if (!this.#statements.has(text)) this.#statements.set(text, this.#database.prepare(text))
    return this.#statements.get(text) as Database.Statement<unknown[], Row>
  }

  /** All use goes through this. On damage it empties the cache and throws `cache_damaged`. */
  guard<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      if (!isDamage(error)) throw error
      this.empty()
      throw cacheDamaged(error)
    }
  }

  /** For a read at start-up, which is as well served by an empty cache. */
  recovering<T>(read: () => T): T {
    try {
      return this.guard(read)
    } catch (error) {
      if (!isDamage(error)) throw error
      return read()
    }
  }

  write(work: () => void): void {
    this.guard(this.#database.transaction(work))
  }

  empty(): void {
    this.close()
    deleteCache(this.path)
    this.#database = connectCache(this.path, this.#schema)
    this.#onEmptied()
  }

  close(): void {
    this.#statements.clear()
    this.#database.close()
  }
}
