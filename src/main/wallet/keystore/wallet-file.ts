import Sqlite, { type Database, type Statement } from 'better-sqlite3'
import { randomBytes } from 'node:crypto'
import * as fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { SottoError } from '../../../shared/errors.ts'
import { versionOf } from '../../io/migrations.ts'
import { syncFolder } from '../../io/sync-folder.ts'
import { damaged, explain, walletClosed } from './faults.ts'
import { APPLICATION_ID, FILE_VERSION, migrate } from './schema.ts'

/** Long enough for another process to finish reading the hint, too short to pass for a hang. */
const LOCK_WAIT_MS = 100

interface Effects {
  committed: (() => void)[]
  rolledBack: (() => void)[]
}

/**
 * The SQLite connection to one wallet. It holds the operating system's lock on the file for as long as it
 * is open, so there is one owner, and no lock outlives a killed process. On POSIX, closing any descriptor
 * of a file drops the process's locks on it: a wallet file is never opened except through SQLite.
 */
export class WalletFile {
  path: string
  #db: Database
  #statements = new Map<string, Statement>()
  #writes: Effects[] = []

  private constructor(path: string, db: Database) {
    this.path = path
    this.#db = db
  }

  static open(path: string): WalletFile {
    return new WalletFile(path, own(path))
  }

  /** An empty wallet in memory, to be filled and then saved whole. */
  static draft(path: string): WalletFile {
    const db = new Sqlite(':memory:')
    migrate(db)
    return new WalletFile(path, db)
  }

  /** Reads a file without owning or migrating it. */
  static inspect<T>(path: string, read: (file: WalletFile) => T): T {
    const db = new Sqlite(path, { fileMustExist: true, timeout: 0 })
    try {
      checkFormat(db, path)
      return read(new WalletFile(path, db))
    } catch (error) {
      throw explain(error, path)
    } finally {
      db.close()
    }
  }

  /** Reads a wallet from its bytes, which nobody vouches for. `name` is what refusals call it. */
  static fromBytes(name: string, bytes: Uint8Array): WalletFile {
    const db = new Sqlite(Buffer.from(bytes))
    try {
      db.pragma('trusted_schema = OFF')
      checkFormat(db, name, () => bytes.length)
      // A view or trigger could make a plain read or write run for ever.
      if (db.prepare("SELECT 1 FROM sqlite_schema WHERE type NOT IN ('table', 'index')").get())
        throw damaged(name)
      migrate(db)
      return new WalletFile(name, db)
    } catch (error) {
      db.close()
      throw explain(error, name)
    }
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.#use(sql, (statement) => statement.all(...parameters) as Row[])
  }

  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.#use(sql, (statement) => statement.get(...parameters) as Row | undefined)
  }

  run(sql: string, ...parameters: unknown[]): void {
    this.#use(sql, (statement) => statement.run(...parameters))
  }

  /** Runs `change` as one transaction that is on the disk when this returns. May be nested. */
  write<T>(change: () => T): T {
    this.#requireOpen()
    const effects: Effects = { committed: [], rolledBack: [] }
    this.#writes.push(effects)
    let result: T
    try {
      result = this.#db.transaction(change)()
    } catch (error) {
      for (const undo of effects.rolledBack.reverse()) undo()
      throw explain(error, this.path)
    } finally {
      this.#writes.pop()
    }
    for (const undo of effects.rolledBack) this.onRollback(undo)
    for (const effect of effects.committed) this.afterCommit(effect)
    return result
  }

  /** Runs `effect` once the outermost write is on the disk, or at once outside a write. */
  afterCommit(effect: () => void): void {
    const write = this.#writes.at(-1)
    if (write) write.committed.push(effect)
    else effect()
  }

  /** Keeps what is in memory in step with the file when a write fails. */
  onRollback(undo: () => void): void {
    this.#writes.at(-1)?.rolledBack.push(undo)
  }

  /** Walks every page and index, which takes time in proportion to the file. */
  checkIntegrity(): void {
    const result = this.get<{ integrity_check: string }>('PRAGMA integrity_check(1)')
    if (result?.integrity_check !== 'ok') throw damaged(this.path)
  }

  toBytes(): Uint8Array {
    return this.#db.serialize()
  }

  /** Writes a copy that appears whole or not at all, and never over another file. */
  saveAs(path: string): void {
    const temporary = join(dirname(path), `.${randomBytes(8).toString('hex')}.partial`)
    try {
      fs.writeFileSync(temporary, this.toBytes(), { mode: 0o600, flag: 'wx', flush: true })
      place(temporary, path)
    } finally {
      fs.rmSync(temporary, { force: true })
    }
  }

  moveTo(path: string): void {
    if (fs.existsSync(path)) throw taken(path)
    // SQLite finds a journal by the file's name, and Windows cannot rename an open file.
    this.close()
    try {
      place(this.path, path)
      this.path = path
    } finally {
      this.#db = own(this.path)
    }
  }

  close(): void {
    this.#statements.clear()
    this.#db.close()
  }

  #requireOpen(): void {
    if (!this.#db.open) throw walletClosed()
  }

  #use<T>(sql: string, use: (statement: Statement) => T): T {
    this.#requireOpen()
    try {
      let statement = this.#statements.get(sql)
      if (!statement) this.#statements.set(sql, (statement = this.#db.prepare(sql)))
      return use(statement)
    } catch (error) {
      throw explain(error, this.path)
    }
  }
}

function own(path: string): Database {
  const db = new Sqlite(path, { fileMustExist: true, timeout: LOCK_WAIT_MS })
  try {
    checkFormat(db, path)
    db.pragma('locking_mode = EXCLUSIVE')
    db.pragma('synchronous = FULL')
    db.pragma('fullfsync = ON')
    // A key wrapped by an old password must linger neither in a free page nor in the journal.
    db.pragma('secure_delete = ON')
    db.pragma('journal_size_limit = 0')
    db.exec('BEGIN EXCLUSIVE; COMMIT')
    migrate(db)
    return db
  } catch (error) {
    db.close()
    throw explain(error, path)
  }
}

function checkFormat(db: Database, path: string, size = () => fs.statSync(path).size): void {
  const number = (name: string) => db.pragma(name, { simple: true }) as number
  if (number('application_id') !== APPLICATION_ID || versionOf(db) < 1) throw damaged(path)
  if (versionOf(db) > FILE_VERSION) {
    throw new SottoError(
      'wallet_too_new',
      `"${basename(path)}" was written by a newer Sotto (wallet format ${versionOf(db)}; this release reads ` +
        `up to ${FILE_VERSION}). Update Sotto to open it.`,
    )
  }
  // SQLite itself would pad a last page that was cut short with zeros.
  if (size() < number('page_count') * number('page_size')) throw damaged(path)
}

function taken(path: string): SottoError {
  return new SottoError('file_exists', `"${basename(path)}" already exists. Choose another name.`)
}

/** A rename that refuses to replace a file. */
function place(from: string, to: string): void {
  try {
    fs.linkSync(from, to)
    fs.unlinkSync(from)
  } catch (error) {
    if (fs.existsSync(to)) throw taken(to)
    // FAT and some network drives have no hard links.
    if (!/^(EPERM|ENOTSUP|ENOSYS|EISDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error
    fs.renameSync(from, to)
  }
  syncFolder(dirname(to))
}
