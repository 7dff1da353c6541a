import type Database from 'better-sqlite3'
import { LRUCache } from 'lru-cache'
import { sha256 } from '../crypto/merkle/hash.ts'
import {
  type BlockOutline,
  decodeOutlines,
  encodeOutlines,
  MAX_RUN_VOTES,
  votesIn,
} from '../ledger/consensus/block-outline.ts'
import { hexOf, sameBytes } from '../ledger/fields.ts'
import { damaged } from '../ledger/state/state-store.ts'

/** Reading a block decodes its page. With one validator, 48 idle blocks fill a page of SQLite's. */
const PAGE = { blocks: 48, votes: 1024 }
const CACHED_PAGES = 64

interface PageRow {
  first: number
  last: number
  votes: number
  digest: Uint8Array
  outlines: Uint8Array
}

const votesOf = (outlines: readonly BlockOutline[]) => outlines.reduce((sum, one) => sum + votesIn(one), 0)

/** Evidence is the one part of an outline that can be large, so it ends a page too. */
const isFull = (outlines: readonly BlockOutline[]) =>
  outlines.length >= PAGE.blocks ||
  votesOf(outlines) >= PAGE.votes ||
  Boolean(outlines.at(-1)?.evidence.length)

/** Hashes are worked out from a page, so a changed byte would pass for another block. */
const checked = ({ digest, outlines }: PageRow) =>
  sameBytes(sha256(outlines), digest) ? outlines : damaged()

function prepare(database: Database.Database) {
  return {
    height: database.prepare<[], number>('SELECT last FROM block_pages ORDER BY first DESC LIMIT 1').pluck(),
    page: database.prepare<[number], PageRow>(
      'SELECT * FROM block_pages WHERE first <= ? ORDER BY first DESC LIMIT 1',
    ),
    save: database.prepare('INSERT OR REPLACE INTO block_pages VALUES (?, ?, ?, ?, ?)'),
  }
}

/** The table `block_pages`: the outlines of all blocks, a few dozen to a row. */
export class BlockPages {
  misses = 0
  readonly #sql: ReturnType<typeof prepare>
  /** By digest, so that a write which is rolled back leaves nothing stale. */
  readonly #decoded = new LRUCache<string, readonly BlockOutline[]>({ max: CACHED_PAGES })

  constructor(database: Database.Database) {
    this.#sql = prepare(database)
  }

  get height(): number {
    return this.#sql.height.get() ?? 0
  }

  outline(height: number): BlockOutline | undefined {
    const row = this.#sql.page.get(height)
    return row && height <= row.last ? this.#read(row)[height - row.first] : undefined
  }

  /** Call it within a transaction. */
  append(outlines: readonly BlockOutline[]): void {
    const { height } = this
    if (outlines.some(({ header }, i) => header.height !== height + 1 + i))
      throw new RangeError(`The blocks do not follow block ${height}.`)
    const newest = height === 0 ? [] : this.#read(this.#sql.page.get(height)!)
    let page = isFull(newest) ? [] : [...newest]
    for (const outline of outlines) {
      page.push(outline)
      if (outline !== outlines.at(-1) && !isFull(page)) continue
      this.#write(page)
      page = []
    }
  }

  /**
   * The encoded outlines from `from` on, and the height that they reach: `to`, unless that takes more than
   * `maxBytes` or a run's votes. Whole pages are passed on as they are stored.
   */
  encoded(from: number, to: number, maxBytes: number): { parts: Uint8Array[]; last: number } {
    const parts: Uint8Array[] = []
    let last = from - 1
    for (let bytes = 0, votes = 0; last < to;) {
      const row = this.#sql.page.get(last + 1)
      if (!row || row.last <= last) damaged()
      bytes += row.outlines.length
      votes += row.votes
      if (parts.length > 0 && (bytes > maxBytes || votes > MAX_RUN_VOTES)) break
      const isWhole = row.first > last && row.last <= to
      parts.push(
        isWhole
          ? checked(row)
          : encodeOutlines(this.#read(row).slice(last + 1 - row.first, to + 1 - row.first)),
      )
      last = Math.min(row.last, to)
    }
    return { parts, last }
  }

  #read(row: PageRow): readonly BlockOutline[] {
    const key = hexOf(row.digest)
    if (!this.#decoded.has(key)) {
      this.misses++
      this.#decoded.set(key, decodeOutlines(checked(row)))
    }
    return this.#decoded.get(key)!
  }

  #write(page: readonly BlockOutline[]): void {
    const outlines = encodeOutlines(page)
    const digest = sha256(outlines)
    const first = page[0]!.header.height
    this.#sql.save.run(first, first + page.length - 1, votesOf(page), digest, outlines)
    this.#decoded.set(hexOf(digest), page)
  }
}
