import { listRoot, rootOfFrontier, type Subtree } from '../../crypto/merkle/list-tree.ts'
import type { Validator } from '../../ledger/features/staking/records.ts'
import type { Asset } from '../../ledger/features/tokens/records.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { fillerNotes, FILLERS, type PoolName, type PoolNote } from '../../ledger/notes.ts'
import { plainBytes } from '../../ledger/state/state-store.ts'
import { decodeEntry, type EntryOf } from '../../ledger/stream.ts'
import { keyImagesOf } from '../../ledger/transaction/transaction.ts'
import { Cache, cacheDamaged, checksum } from './cache.ts'
import { type Columns, entryOf, MAX_READ_BYTES, readEntries, type StoredEntry } from './stream-reader.ts'
import {
  endOf,
  KINDS,
  LOWEST_STORED_LEVEL,
  prefixOf,
  SEGMENT_ENTRIES,
  SELECT_END,
  STREAM_SCHEMA,
  type StreamEnd,
} from './stream-schema.ts'

type Row = [...Columns, bytes: Uint8Array]

export function transactionOf({ bytes }: StoredEntry): EntryOf<'transaction'> | undefined {
  const { body } = decodeEntry(bytes)
  return body.kind === 'transaction' ? body : undefined
}

/** The verified stream. Every read is local, so a provider learns nothing from it. */
export class StreamStore {
  readonly #chainId: string
  readonly #cache: Cache
  readonly #fillers: Partial<Record<PoolName, PoolNote[]>> = {}
  #stored = endOf(undefined)
  /** What readers see: all that is stored, or after a fraud only what came before it. */
  #shown: Pick<StreamEnd, 'size' | 'notes'> = this.#stored
  #voidFrom: number | undefined

  constructor(path: string, chainId: string, onEmptied: () => void) {
    this.#chainId = chainId
    this.#cache = new Cache(path, STREAM_SCHEMA, () => {
      this.#shown = this.#stored = endOf(undefined)
      onEmptied()
    })
    this.refresh()
  }

  get size(): number {
    return this.#shown.size
  }

  /** Fillers included. */
  noteCount(pool: PoolName): number {
    return this.#shown.notes[pool]
  }

  /** Consecutive entries, up to about `MAX_READ_BYTES`. */
  read(start: number, maxCount: number): StoredEntry[] {
    const end = Math.min(this.size, start + maxCount)
    return this.#cache.guard(() => readEntries((sql) => this.#cache.sql(sql), start, end))
  }

  /** As `read`, but only the ledger's events and the transactions with an action. */
  publicEntries(start: number, maxCount: number): StoredEntry[] {
    return this.#select('kind > 0 AND position >= ? ORDER BY position', start, maxCount)
  }

  /** The transactions below `index`, nearest first. */
  transactionsBefore(index: number, maxCount: number): StoredEntry[] {
    return this.#select(
      `+kind < ${KINDS.event} AND position < ? ORDER BY position DESC`,
      index,
      maxCount,
      Infinity,
    )
  }

  transactionsFrom(index: number, maxCount: number): StoredEntry[] {
    return this.#select(
      `+kind < ${KINDS.event} AND position >= ? ORDER BY position`,
      index,
      maxCount,
      Infinity,
    )
  }

  countTransactions(height: number): number {
    const sql = `SELECT count(*) AS count FROM entries WHERE position >= ? AND position < ? AND +kind < ${KINDS.event}`
    const range = [this.indexAtHeight(height), this.indexAtHeight(height + 1)]
    return this.#cache.guard(() => this.#cache.sql<{ count: number }>(sql).get(...range)!.count)
  }

  /** The first entry at or after that height, or `size` if there is none. */
  indexAtHeight(height: number): number {
    return this.#firstWhere((entry) => entry.height >= height)
  }

  indexAtTime(time: number): number {
    return this.#firstWhere((entry) => entry.time >= time)
  }

  findTransaction(id: Uint8Array): StoredEntry | undefined {
    return this.#lookUp(id, (body) => [body.id])
  }

  /** The transaction that spent the note with this key image. */
  findSpend(keyImage: Uint8Array): StoredEntry | undefined {
    return this.#lookUp(keyImage, (body) => keyImagesOf(body.transaction))
  }

  note(pool: PoolName, index: number): PoolNote {
    if (!Number.isInteger(index) || index < 0 || index >= this.noteCount(pool)) {
      throw new RangeError(`The ${pool} pool has no note ${index}.`)
    }
    if (index < FILLERS) return (this.#fillers[pool] ??= fillerNotes(this.#chainId, pool))[index]!
    const entry = this.#at(this.#firstWhere(({ firstNote }) => firstNote[pool] > index) - 1)
    const { transaction } = transactionOf(entry)!
    const { key, commitment, lock } = transaction[pool]!.outputs[index - entry.firstNote[pool]]!
    return { key, commitment, tag: pool === 'token' ? transaction.token!.tag : undefined, lock }
  }

  /** The hash of a perfect subtree that lies within `size`. */
  subtree({ level, index }: Subtree): Uint8Array {
    const width = 2 ** level
    if (level < LOWEST_STORED_LEVEL) {
      return listRoot(Array.from({ length: width }, (_, i) => this.#at(index * width + i).bytes))
    }
    return this.#cache.guard(() => {
      const sql = 'SELECT hash, checksum FROM subtrees WHERE level = ? AND position = ?'
      const row = this.#cache.sql<{ hash: Buffer; checksum: number }>(sql).get(level, index)
      if (!row || checksum(row.hash, level, index) !== row.checksum) throw cacheDamaged()
      return plainBytes(row.hash)
    })
  }

  /** In the order of their issue. */
  assets(): Asset[] {
    return this.#assets('GROUP BY id ORDER BY min(position)')
  }

  asset(id: Uint8Array): Asset | undefined {
    return this.#assets('AND id = ? GROUP BY id', id)[0]
  }

  /** The validators that were slashed most recently, as they now stand. */
  slashedValidators(maxCount: number): Validator[] {
    const bodies = (end: 'min' | 'max') =>
      this.#positions(
        `SELECT ${end}(position) FROM slashed WHERE position < ? GROUP BY id ORDER BY min(position) DESC LIMIT ?`,
        maxCount,
      ).map(({ bytes }) => decodeEntry(bytes).body)
    const changes = bodies('max')
    return bodies('min').flatMap((slash, i) => {
      if (slash.kind !== 'validator') return []
      const change = changes[i]!
      return change.kind === 'position' ? { ...slash.validator, pool: change.pool } : slash.validator
    })
  }

  /** For workers, which open the file themselves. */
  get path(): string {
    return this.#cache.path
  }

  // The rest is for the light node itself.

  /** The size and root of all that is stored. */
  head() {
    return { size: this.#stored.size, root: rootOfFrontier(this.#stored.frontier) }
  }

  /** Takes in what `storePage` has added. */
  refresh(): void {
    this.#cache.recovering(() => {
      this.#shown = this.#stored = endOf(
        this.#cache.sql<{ bytes: Buffer; checksum: number }>(SELECT_END).get(),
      )
      const size = this.#voidFrom === undefined ? this.size : this.indexAtHeight(this.#voidFrom)
      if (size < this.size) this.#shown = { size, notes: this.#at(size).firstNote }
    })
  }

  /** Hides the entries from this height on. */
  voidFrom(height: number): void {
    this.#voidFrom = height
    this.refresh()
  }

  empty(): void {
    this.#cache.empty()
  }

  close(): void {
    this.#cache.close()
  }

  #select(clause: string, bound: number, maxCount: number, maxBytes = MAX_READ_BYTES): StoredEntry[] {
    return this.#cache.guard(() => {
      const entries: StoredEntry[] = []
      let bytes = 0
      const select = this.#cache.sql<Row>(`SELECT * FROM entries WHERE +position < ? AND ${clause} LIMIT ?`)
      for (const row of select.raw().iterate(this.size, bound, maxCount)) {
        entries.push(entryOf(row, plainBytes(row[7])))
        if ((bytes += row[7].length) >= maxBytes) break
      }
      return entries
    })
  }

  #at(index: number): StoredEntry {
    return this.#cache.guard(() => {
      const row = this.#cache.sql<Row>('SELECT * FROM entries WHERE position = ?').raw().get(index)
      if (!row) throw cacheDamaged()
      return entryOf(row, plainBytes(row[7]))
    })
  }

  #firstWhere(holds: (entry: StoredEntry) => boolean): number {
    let [low, high] = [0, this.size]
    while (low < high) {
      const middle = Math.floor((low + high) / 2)
      if (holds(this.#at(middle))) high = middle
      else low = middle + 1
    }
    return low
  }

  #positions(sql: string, ...parameters: unknown[]): StoredEntry[] {
    const positions = this.#cache.guard(() =>
      this.#cache
        .sql<number>(sql)
        .pluck()
        .all(this.size, ...parameters),
    )
    return positions.map((position) => this.#at(position))
  }

  #lookUp(key: Uint8Array, keysOf: (body: EntryOf<'transaction'>) => Uint8Array[]): StoredEntry | undefined {
    const sql = `SELECT position FROM lookups
      WHERE position < ? AND prefix = ? AND segment IN (SELECT value FROM json_each(?))`
    const segments = Array.from({ length: Math.ceil(this.size / SEGMENT_ENTRIES) }, (_, i) => i)
    return this.#positions(sql, prefixOf(key), JSON.stringify(segments)).find((entry) => {
      const body = transactionOf(entry)
      return body && keysOf(body).some((held) => sameBytes(held, key))
    })
  }

  #assets(clause: string, ...parameters: unknown[]): Asset[] {
    return this.#positions(
      `SELECT max(position) FROM assets WHERE position < ? ${clause}`,
      ...parameters,
    ).flatMap(({ bytes }) => {
      const { body } = decodeEntry(bytes)
      return body.kind === 'asset' ? [body.asset] : []
    })
  }
}
