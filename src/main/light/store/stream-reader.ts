// Entries as they are stored, for the light node's own connection and for a worker's.
import Database from 'better-sqlite3'
import type { PoolName } from '../../ledger/notes.ts'
import { plainBytes } from '../../ledger/state/state-store.ts'
import { cacheDamaged, checksum, isDamage } from './cache.ts'

export const MAX_READ_BYTES = 384 * 1024

export interface StoredEntry {
  index: number
  height: number
  time: number
  /** For `decodeEntry`. */
  bytes: Uint8Array
  /** The index in each pool of its first output there, or of the next entry's if it has none. */
  firstNote: Record<PoolName, number>
}

/** A stretch of a stream that is stored at `path`. */
export interface Stretch {
  path: string
  start: number
  end: number
}

export type Columns = [number, number, number, number, number, number, number]

export function entryOf(row: [...Columns, unknown], bytes: Uint8Array): StoredEntry {
  const [index, height, time, native, token, kind, stored] = row
  if (checksum(bytes, index, height, time, native, token, kind) !== stored) throw cacheDamaged()
  return { index, height, time, bytes, firstNote: { native, token } }
}

/** Consecutive entries, up to about `MAX_READ_BYTES`. They share one buffer, which is far cheaper to make. */
export function readEntries(
  prepare: (sql: string) => Database.Statement,
  start: number,
  end: number,
): StoredEntry[] {
  const range = 'FROM entries WHERE position >= ? AND position < ?'
  const columns = 'position, height, time, first_native, first_token, kind, checksum, length(bytes)'
  const rows: [...Columns, length: number][] = []
  let offset = 0
  const select = prepare(`SELECT ${columns} ${range} ORDER BY position`).raw()
  for (const row of select.iterate(start, end) as Iterable<(typeof rows)[0]>) {
    if (row[0] !== start + rows.length) throw cacheDamaged()
    rows.push(row)
    if ((offset += row[7]) >= MAX_READ_BYTES) break
  }
  if (rows.length === 0 && start < end) throw cacheDamaged()
  const concatenate = prepare(`SELECT CAST(group_concat(bytes, '') AS BLOB) ${range}`).pluck()
  const bytes = plainBytes((concatenate.get(start, start + rows.length) as Buffer | null) ?? new Uint8Array())
  offset = 0
  return rows.map((row) => entryOf(row, bytes.subarray(offset, (offset += row[7]))))
}

/**
 * Lets `work` go through a stretch on a connection of its own. Gives nothing if the file cannot be read this
 * way: whether it is damaged, and what to do then, is for the `StreamStore` that owns it.
 */
export function withStretch<T>(
  { path, start, end }: Stretch,
  work: (entries: Iterable<StoredEntry>) => T,
): T | undefined {
  let database: Database.Database | undefined
  function* entries() {
    database = new Database(path, { readonly: true })
    // In KiB. Each page is read once.
    database.pragma('cache_size = -1024')
    for (let next = start; next < end;) {
      const some = readEntries((sql) => database!.prepare(sql), next, end)
      yield* some
      next += some.length
    }
  }
  try {
    return work(entries())
  } catch (error) {
    if (isDamage(error) || error instanceof Database.SqliteError) return undefined
    throw error
  } finally {
    database?.close()
  }
}
