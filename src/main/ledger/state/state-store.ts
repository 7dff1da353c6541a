import { equalBytes } from '@noble/curves/utils.js'
import { LRUCache } from 'lru-cache'
import { SottoError } from '../../../shared/errors.ts'
import { hashItem, type ListHead } from '../../crypto/merkle/list-tree.ts'
import { Branch, Leaf, type SparseTree } from '../../crypto/merkle/sparse-tree.ts'
import {
  byList,
  EMPTY_SNAPSHOT,
  LIST_NAMES,
  type ListSnapshot,
  type Snapshot,
  summaryCodec,
  summaryOf,
} from './snapshot.ts'
import type { ListName } from './state.ts'

/** The part of a better-sqlite3 handle that the store uses. The caller opens, migrates and closes it. */
export interface SqlDatabase {
  prepare(sql: string): SqlStatement
  transaction(run: () => void): () => void
}

interface SqlStatement {
  get(...parameters: unknown[]): unknown
  run(...parameters: unknown[]): { lastInsertRowid: number | bigint }
}

/** The rings of a thousand usual transactions. */
const CACHED_NOTES = 32_768

const ITEM_TABLES: Record<ListName, string> = {
  nativeNotes: 'state_native_notes',
  tokenNotes: 'state_token_notes',
  stream: 'state_stream',
}

/** For the first migration of a database that holds a state. Rows are only ever added. */
export const STATE_SCHEMA = `
  -- One row for each height that changed the state.
  CREATE TABLE state_versions (height INTEGER PRIMARY KEY, summary BLOB NOT NULL, root_node INTEGER) STRICT;
  -- The sparse tree, copied on write. A leaf has no depth, and holds its key and value in the two blobs;
  -- a branch holds its children's hashes there.
  CREATE TABLE state_nodes (
    id INTEGER PRIMARY KEY, depth INTEGER, left_node INTEGER, right_node INTEGER,
    first BLOB NOT NULL, second BLOB NOT NULL
  ) STRICT;
  -- The perfect subtrees of the lists, from level 1 up.
  CREATE TABLE state_subtrees (
    list INTEGER, level INTEGER, position INTEGER, hash BLOB NOT NULL, PRIMARY KEY (list, level, position)
  ) STRICT, WITHOUT ROWID;
  ${Object.values(ITEM_TABLES)
    .map((table) => `CREATE TABLE ${table} (position INTEGER PRIMARY KEY, item BLOB NOT NULL) STRICT;`)
    .join('\n')}
`

interface VersionRow {
  height: number
  summary: Uint8Array
  root_node: number | null
}

interface NodeRow {
  depth: number | null
  left_node: number
  right_node: number
  first: Uint8Array
  second: Uint8Array
}

/** SQLite returns Buffers, whose `slice` does not copy. */
export const plainBytes = (blob: Uint8Array) => new Uint8Array(blob.buffer, blob.byteOffset, blob.length)

export function damaged(): never {
  throw new SottoError(
    'ledger_damaged',
    'The stored ledger is damaged. Restore it from a backup or sync it again.',
  )
}

class StoredTree implements SparseTree {
  readonly id: number
  readonly hash: Uint8Array
  readonly #select: SqlStatement
  #node: Leaf | Branch | undefined

  constructor(select: SqlStatement, id: number, hash: Uint8Array) {
    this.#select = select
    this.id = id
    this.hash = plainBytes(hash)
  }

  open(): Leaf | Branch {
    return (this.#node ??= this.#load())
  }

  #load(): Leaf | Branch {
    const row = (this.#select.get(this.id) as NodeRow | undefined) ?? damaged()
    const child = (id: number, hash: Uint8Array) => new StoredTree(this.#select, id, hash)
    const node =
      row.depth === null
        ? new Leaf(plainBytes(row.first), plainBytes(row.second))
        : new Branch(row.depth, child(row.left_node, row.first), child(row.right_node, row.second))
    return equalBytes(node.hash, this.hash) ? node : damaged()
  }
}

function prepare(database: SqlDatabase) {
  return {
    version: database.prepare('SELECT * FROM state_versions WHERE height <= ? ORDER BY height DESC LIMIT 1'),
    addVersion: database.prepare('INSERT INTO state_versions VALUES (?, ?, ?)'),
    node: database.prepare(
      'SELECT depth, left_node, right_node, first, second FROM state_nodes WHERE id = ?',
    ),
    addNode: database.prepare('INSERT INTO state_nodes VALUES (NULL, ?, ?, ?, ?, ?)'),
    subtree: database.prepare(
      'SELECT hash FROM state_subtrees WHERE list = ? AND level = ? AND position = ?',
    ),
    addSubtree: database.prepare('INSERT INTO state_subtrees VALUES (?, ?, ?, ?)'),
    item: byList((name) => database.prepare(`SELECT item FROM ${ITEM_TABLES[name]} WHERE position = ?`)),
    addItem: byList((name) => database.prepare(`INSERT INTO ${ITEM_TABLES[name]} VALUES (?, ?)`)),
  }
}

/** The state after every height, in the tables of `STATE_SCHEMA`. */
export class StateStore {
  readonly #database: SqlDatabase
  readonly #sql: ReturnType<typeof prepare>
  /** A ring is read on admission, on selection and on execution, and a saved note never changes. */
  readonly #notes = new LRUCache<number, Uint8Array>({ max: CACHED_NOTES })

  constructor(database: SqlDatabase) {
    this.#database = database
    this.#sql = prepare(database)
  }

  /** The last state saved at or below `height`. It keeps the nodes that it has read, so do not hold it long. */
  at(height: number): Snapshot {
    const row = this.#sql.version.get(height) as VersionRow | undefined
    if (!row) return EMPTY_SNAPSHOT
    const { treeRoot, lists } = summaryCodec.decode(plainBytes(row.summary))
    return {
      tree: row.root_node === null ? undefined : new StoredTree(this.#sql.node, row.root_node, treeRoot),
      lists: byList((name) => this.#list(name, lists[name])),
    }
  }

  latest(): Snapshot {
    return this.at(Number.MAX_SAFE_INTEGER)
  }

  /** Saves a snapshot that was built on `latest()`: atomically, and within the caller's transaction if any. */
  save(height: number, snapshot: Snapshot): void {
    const last = this.#sql.version.get(Number.MAX_SAFE_INTEGER) as VersionRow | undefined
    if (last && last.height >= height) throw new RangeError(`The state at height ${height} is already saved.`)
    const summary = summaryCodec.encode(summaryOf(snapshot))
    if (last && equalBytes(last.summary, summary)) return
    const { lists } = this.latest()
    this.#database.transaction(() => {
      for (const name of LIST_NAMES) this.#saveList(name, lists[name].size, snapshot.lists[name])
      this.#sql.addVersion.run(height, summary, snapshot.tree ? this.#saveTree(snapshot.tree) : null)
    })()
  }

  #list(name: ListName, head: ListHead): ListSnapshot {
    const list = LIST_NAMES.indexOf(name)
    const load = (index: number) => {
      const row = this.#sql.item[name].get(index) as { item: Uint8Array } | undefined
      return plainBytes(row?.item ?? damaged())
    }
    const note = (index: number) => {
      const key = index * LIST_NAMES.length + list
      if (!this.#notes.has(key)) this.#notes.set(key, load(index))
      return this.#notes.get(key)!
    }
    const item = name === 'stream' ? load : note
    return {
      ...head,
      item,
      subtree: ({ level, index }) => {
        if (level === 0) return hashItem(item(index))
        const row = this.#sql.subtree.get(list, level, index) as { hash: Uint8Array } | undefined
        return plainBytes(row?.hash ?? damaged())
      },
    }
  }

  #saveList(name: ListName, savedSize: number, list: ListSnapshot): void {
    for (let index = savedSize; index < list.size; index++)
      this.#sql.addItem[name].run(index, list.item(index))
    for (let level = 1; 2 ** level <= list.size; level++) {
      const complete = Math.floor(list.size / 2 ** level)
      for (let index = Math.floor(savedSize / 2 ** level); index < complete; index++) {
        this.#sql.addSubtree.run(LIST_NAMES.indexOf(name), level, index, list.subtree({ level, index }))
      }
    }
  }

  #saveTree(tree: SparseTree): number {
    if (tree instanceof StoredTree) return tree.id
    const node = tree.open()
    const row =
      node instanceof Leaf
        ? [null, null, null, node.key, node.value]
        : [node.depth, this.#saveTree(node.left), this.#saveTree(node.right), node.left.hash, node.right.hash]
    return Number(this.#sql.addNode.run(...row).lastInsertRowid)
  }
}
