import Database from 'better-sqlite3'
import { hasCode, SottoError } from '../../shared/errors.ts'
import { migrateTo, runMigrations, versionOf } from '../io/migrations.ts'
import { MIGRATIONS } from './chain-store-migrations.ts'
import { SCHEMA } from './chain-store-schema.ts'

const VERSION = MIGRATIONS.length + 1
/** SQLite reuses a few free pages soon enough. */
const FREE_PAGES_TO_SHRINK = 256

const sqliteCode = (error: unknown) => (error instanceof Database.SqliteError ? error.code : '')

function bringUpToDate(database: Database.Database, path: string): void {
  const version = versionOf(database)
  if (version > VERSION)
    throw new SottoError('newer_format', `A newer Sotto wrote ${path}. Update Sotto to open it.`)
  if (version === 0) migrateTo(database, VERSION, () => database.exec(SCHEMA))
  else runMigrations(database, MIGRATIONS, 1)
}

/** Gives back the room that a migration freed. If that is cut short, or the disk is full, the next start does. */
function shrink(database: Database.Database): void {
  if ((database.pragma('freelist_count', { simple: true }) as number) < FREE_PAGES_TO_SHRINK) return
  try {
    database.exec('VACUUM')
    database.pragma('wal_checkpoint(TRUNCATE)')
  } catch (error) {
    if (!/^SQLITE_(FULL|IOERR|BUSY|CANTOPEN)/.test(sqliteCode(error))) throw error
  }
}

/** Makes a ledger.db, or opens one of any release up to this. */
export function openLedgerFile(path: string): Database.Database {
  const database = new Database(path)
  try {
    database.pragma('journal_mode = WAL')
    database.pragma('synchronous = FULL')
    bringUpToDate(database, path)
    shrink(database)
    return database
  } catch (cause) {
    database.close()
    if (!hasCode(cause, 'ledger_damaged') && !/^SQLITE_(CORRUPT|NOTADB)/.test(sqliteCode(cause))) throw cause
    const advice = 'Move it away, and the node will fetch the chain again from any other full node.'
    throw new SottoError('ledger_damaged', `${path} is damaged. ${advice}`, { cause })
  }
}
