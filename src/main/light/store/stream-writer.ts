import type Database from 'better-sqlite3'
import { SottoError } from '../../../shared/errors.ts'
import { type ListHead, type Page, type Subtree, verifyPage } from '../../crypto/merkle/list-tree.ts'
import { StreamPage } from '../../ledger/gateway-protocol.ts'
import { decodeEntry, type Entry } from '../../ledger/stream.ts'
import { keyImagesOf } from '../../ledger/transaction/transaction.ts'
import { checksum, withCache } from './cache.ts'
import { extendFrontier } from './frontier.ts'
import {
  endOf,
  KINDS,
  LOWEST_STORED_LEVEL,
  prefixOf,
  SEGMENT_ENTRIES,
  SELECT_END,
  STREAM_SCHEMA,
  StreamEnd,
} from './stream-schema.ts'

/**
 * `false`: the page fails its proof. `rewritten`: it passes, but the stored entries do not come before it, so
 * the validators have changed the past. `misplaced`: the store does not end where the page starts.
 */
export type PageOutcome = 'stored' | 'false' | 'rewritten' | 'misplaced'

function decodePage(base64: string): Page | undefined {
  const bytes = Buffer.from(base64, 'base64')
  try {
    return StreamPage.decode(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length))
  } catch {
    return undefined
  }
}

function readEntry(bytes: Uint8Array, position: number): Entry {
  try {
    return decodeEntry(bytes)
  } catch (cause) {
    const message = `The validators signed entry ${position} of the ledger in a form that this release cannot read. Update Sotto.`
    throw new SottoError('unreadable_stream', message, { cause })
  }
}

function append(database: Database.Database, end: StreamEnd, items: Uint8Array[]): void {
  const addEntry = database.prepare('INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?)')
  const addAsset = database.prepare('INSERT INTO assets VALUES (?, ?)')
  const addSlashed = database.prepare('INSERT INTO slashed VALUES (?, ?)')
  const isSlashed = database.prepare('SELECT 1 FROM slashed WHERE id = ?')
  const lookups: [prefix: number, position: number][] = []
  for (const bytes of items) {
    const position = end.size++
    const { height, time, body } = readEntry(bytes, position)
    const kind =
      body.kind !== 'transaction' ? KINDS.event : body.transaction.action ? KINDS.action : KINDS.payment
    const columns = [position, height, time, end.notes.native, end.notes.token, kind]
    addEntry.run(...columns, checksum(bytes, ...columns), bytes)
    if (body.kind === 'asset') addAsset.run(body.asset.id, position)
    if (body.kind === 'validator' && body.validator.slash) addSlashed.run(body.validator.id, position)
    if (body.kind === 'position' && isSlashed.get(body.position.validator))
      addSlashed.run(body.position.validator, position)
    if (body.kind !== 'transaction') continue
    for (const key of [body.id, ...keyImagesOf(body.transaction)]) lookups.push([prefixOf(key), position])
    end.notes.native += body.transaction.native?.outputs.length ?? 0
    end.notes.token += body.transaction.token?.outputs.length ?? 0
  }
  const rows = `SELECT (value ->> 1) / ${SEGMENT_ENTRIES}, value ->> 0, value ->> 1 FROM json_each(?)`
  database.prepare(`INSERT OR IGNORE INTO lookups ${rows}`).run(JSON.stringify(lookups))
  const bytes = StreamEnd.encode(end)
  database.prepare('REPLACE INTO stream_end VALUES (1, ?, ?)').run(bytes, checksum(bytes))
}

/** Checks a page against the signed `head` and stores it, all or nothing. No other code writes the stream. */
export function storePage(input: { path: string; page: string; head: ListHead }): PageOutcome {
  const page = decodePage(input.page)
  if (!page || page.items.length === 0) return 'false'
  return withCache(input.path, STREAM_SCHEMA, (database) => {
    const end = endOf(database.prepare<[], { bytes: Buffer; checksum: number }>(SELECT_END).get())
    if (page.start !== end.size) return 'misplaced'
    const subtrees: (Subtree & { hash: Uint8Array })[] = []
    const frontier = extendFrontier(end.frontier, page, input.head, (last, completed) => {
      for (let level = LOWEST_STORED_LEVEL; level < completed.length; level++) {
        subtrees.push({ level, index: Math.floor(last / 2 ** level), hash: completed[level]! })
      }
    })
    if (!frontier) return verifyPage(input.head, page) ? 'rewritten' : 'false'
    const addSubtree = database.prepare('INSERT INTO subtrees VALUES (?, ?, ?, ?)')
    database.transaction(() => {
      append(database, { ...end, frontier }, page.items)
      for (const { level, index, hash } of subtrees)
        addSubtree.run(level, index, checksum(hash, level, index), hash)
    })()
    return 'stored'
  })
}
