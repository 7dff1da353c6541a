import { setImmediate } from 'node:timers/promises'
import type { PageRequest } from '../../../shared/api/paging.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { DataKey } from './data-key.ts'
import { damaged } from './faults.ts'
import type { WalletFile } from './wallet-file.ts'

interface StoredRow {
  position: number
  id: Uint8Array
  sealed: Uint8Array
}

export interface CollectionName {
  name: string
  /** Unset for what holds on every network. */
  chainId?: string
  /** A backup without history leaves it out. */
  isHistory?: boolean
}

interface Positioned<T> {
  position: number
  value: T
}

/** Where a walk starts, exclusive, and which way it goes. Without `from` it starts at that way's end. */
interface Walk {
  direction: 'forward' | 'backward'
  from?: number
  limit: number
}

/** About five milliseconds of unsealing. */
const SLICE = 250

const SELECT = 'SELECT position, id, sealed FROM records WHERE'
const WALKS = {
  forward: `${SELECT} collection = ? AND position > ? ORDER BY position LIMIT ?`,
  backward: `${SELECT} collection = ? AND position < ? ORDER BY position DESC LIMIT ?`,
}

export function unknownCursor(before: string | undefined): SottoError {
  const field = before === undefined ? 'starting_after' : 'ending_before'
  return new SottoError('unknown_cursor', 'No row of this list has that id.', { field })
}

/**
 * Sealed records by id, in order of first insertion. `T` is plain data, bigints and bytes included.
 * Nothing is cached, so reads inside a write see that write, and a failed one leaves no trace.
 */
export class Collection<T> {
  readonly #file: WalletFile
  readonly #key: DataKey
  readonly #tag: number
  readonly #isHistory: number

  constructor(file: WalletFile, key: DataKey, { name, chainId, isHistory }: CollectionName) {
    this.#file = file
    this.#key = key
    this.#tag = key.blind(JSON.stringify([name, chainId ?? null])).readUIntBE(0, 6)
    this.#isHistory = isHistory ? 1 : 0
  }

  get(id: string): T | undefined {
    const row = this.#file.get<StoredRow>(`${SELECT} id = ?`, this.#blind(id))
    return row && this.#open(row)
  }

  has(id: string): boolean {
    return this.positionOf(id) !== undefined
  }

  positionOf(id: string): number | undefined {
    return this.#file.get<StoredRow>('SELECT position FROM records WHERE id = ?', this.#blind(id))?.position
  }

  /** A record that is replaced keeps its place. */
  put(id: string, value: T): void {
    const blinded = this.#blind(id)
    this.#file.run(
      `INSERT INTO records (collection, id, is_history, sealed) VALUES (?, ?, ?, ?)
       ON CONFLICT (id) DO UPDATE SET sealed = excluded.sealed`,
      this.#tag,
      blinded,
      this.#isHistory,
      this.#key.seal(`records/${this.#tag}`, blinded, value),
    )
  }

  delete(id: string): void {
    this.#file.run('DELETE FROM records WHERE id = ?', this.#blind(id))
  }

  clear(): void {
    this.#file.run('DELETE FROM records WHERE collection = ?', this.#tag)
  }

  values(): T[] {
    return this.walk({ direction: 'forward', limit: -1 }).map((row) => row.value)
  }

  walk({ direction, from, limit }: Walk): Positioned<T>[] {
    const start = from ?? (direction === 'forward' ? 0 : Number.MAX_SAFE_INTEGER)
    return this.#file
      .all<StoredRow>(WALKS[direction], this.#tag, start, limit)
      .map((row) => ({ position: row.position, value: this.#open(row) }))
  }

  /** One page of the API's lists, which unseals that page alone. */
  newestFirst({ limit, starting_after: after, ending_before: before }: PageRequest) {
    const cursor = before ?? after
    const from = cursor === undefined ? undefined : this.positionOf(cursor)
    if (cursor !== undefined && from === undefined) throw unknownCursor(before)
    const rows = this.walk({
      direction: before === undefined ? 'backward' : 'forward',
      from,
      limit: limit + 1,
    })
    const data = rows.slice(0, limit).map((row) => row.value)
    return { data: before === undefined ? data : data.reverse(), hasMore: rows.length > limit }
  }

  /** Walks a collection of any size, and lets the event loop run between slices. */
  async *slices(direction: Walk['direction'], from?: number): AsyncGenerator<T[]> {
    for (;;) {
      const rows = this.walk({ direction, from, limit: SLICE })
      yield rows.map((row) => row.value)
      if (rows.length < SLICE) return
      from = rows.at(-1)?.position
      await setImmediate()
    }
  }

  #blind(id: string): Uint8Array {
    return this.#key.blind(`${this.#tag}/${id}`)
  }

  #open(row: StoredRow): T {
    const value = this.#key.open(`records/${this.#tag}`, row.id, row.sealed)
    if (value === undefined) throw damaged(this.#file.path)
    return value as T
  }
}
