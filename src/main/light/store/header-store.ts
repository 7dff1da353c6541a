import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { hashHeader, type Header } from '../../ledger/consensus/header.ts'
import { LightBlockJson } from '../../ledger/consensus/json.ts'
import { Cache, cacheDamaged, checksum } from './cache.ts'

/** Of the newest light blocks, and again of those at which the validators changed. */
const KEPT_BLOCKS = 256
/** Of each stretch of so many old heights, only the highest known hash is kept. */
export const CHECKPOINT_GAP = 256
/** The hashes of so many of the newest heights are all kept, and so many more may gather between thinnings. */
const KEPT_HASHES = 2048

const SCHEMA = `
  -- The hash of every verified header. One is anchored if signatures or hashes tie it to the trusted header,
  -- which below a hand-over they may not.
  CREATE TABLE hashes (
    height INTEGER PRIMARY KEY, hash BLOB NOT NULL, anchored INTEGER NOT NULL, checksum INTEGER NOT NULL
  ) STRICT;
  CREATE TABLE light_blocks (
    height INTEGER PRIMARY KEY, changes_set INTEGER NOT NULL, json TEXT NOT NULL, checksum INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX light_blocks_by_change ON light_blocks (changes_set, height);
  -- One row: the newest header whose whole stream is stored, and the witness of its public records.
  CREATE TABLE proven_state (
    id INTEGER PRIMARY KEY, json TEXT NOT NULL, witness BLOB NOT NULL, checksum INTEGER NOT NULL
  ) STRICT`

export interface KnownHash {
  height: number
  hash: Uint8Array
  isAnchored: boolean
}

export interface StateProof {
  block: LightBlock
  witness: Uint8Array
}

interface BlockRow {
  json: string
  checksum: number
}

const toJson = (block: LightBlock) => JSON.stringify(LightBlockJson.encode(block))

function blockOf({ json, checksum: stored }: BlockRow, ...covered: number[]): LightBlock {
  if (checksum(json, ...covered) !== stored) throw cacheDamaged()
  return LightBlockJson.parse(JSON.parse(json))
}

/** What has been verified of the chain's headers. */
export class HeaderStore {
  readonly #cache: Cache
  /** Hashes added since the last thinning. The file may hold any number from before. */
  #added = Infinity
  /** The heights of the last `addHashes`, which its caller is about to read. */
  #fresh: number[] = []

  constructor(path: string) {
    this.#cache = new Cache(path, SCHEMA)
  }

  /** The lowest known hash at or above `height`. */
  hashFrom(height: number): KnownHash | undefined {
    type Row = { height: number; hash: Buffer; anchored: number; checksum: number }
    return this.#cache.recovering(() => {
      const row = this.#cache.sql<Row>('SELECT * FROM hashes WHERE height >= ? ORDER BY height').get(height)
      if (!row) return undefined
      if (checksum(row.hash, row.height, row.anchored) !== row.checksum) throw cacheDamaged()
      return { height: row.height, hash: new Uint8Array(row.hash), isAnchored: row.anchored === 1 }
    })
  }

  addHashes(hashes: KnownHash[]): void {
    this.#cache.write(() => hashes.forEach((known) => this.#addHash(known)))
    this.#fresh = hashes.map(({ height }) => height)
  }

  /** No hash leads below a hand-over, so the last that was verified there is kept too. */
  thin(handOver: number | undefined): void {
    if (this.#added < KEPT_HASHES) return
    const sql = `DELETE FROM hashes WHERE height <= (SELECT max(height) FROM hashes) - ${KEPT_HASHES}
      AND height NOT IN (SELECT value FROM json_each(?))
      AND height NOT IN (SELECT max(height) FROM hashes GROUP BY (height - 1) / ${CHECKPOINT_GAP}, height < ?, anchored)`
    this.#cache.write(() => this.#cache.sql(sql).run(JSON.stringify(this.#fresh), handOver ?? 0))
    this.#added = 0
  }

  forgetUnanchored(): void {
    this.#cache.write(() => this.#cache.sql('DELETE FROM hashes WHERE anchored = 0').run())
  }

  block(height: number): LightBlock | undefined {
    return this.#blocks('WHERE height = ?', height)[0]
  }

  newest(): LightBlock | undefined {
    return this.#blocks('ORDER BY height DESC LIMIT 1')[0]
  }

  /** The last blocks below `height` at which the validators had changed, ascending. */
  changesBelow(height: number, count: number): LightBlock[] {
    return this.#blocks(
      'WHERE changes_set = 1 AND height < ? ORDER BY height DESC LIMIT ?',
      height,
      count,
    ).reverse()
  }

  addBlock(block: LightBlock, changesSet: boolean): void {
    const { height } = block.header
    const [json, changes] = [toJson(block), Number(changesSet)]
    this.#cache.write(() => {
      this.#addHash(knownHash(block.header, true))
      this.#cache
        .sql('REPLACE INTO light_blocks VALUES (?, ?, ?, ?)')
        .run(height, changes, json, checksum(json))
      this.#cache
        .sql(
          `DELETE FROM light_blocks WHERE height IN
             (SELECT height FROM light_blocks WHERE changes_set = ? ORDER BY height DESC LIMIT -1 OFFSET ?)`,
        )
        .run(changes, KEPT_BLOCKS)
    })
  }

  stateProof(): StateProof | undefined {
    return this.#cache.recovering(() => {
      const row = this.#cache.sql<BlockRow & { witness: Buffer }>('SELECT * FROM proven_state').get()
      return row && { block: blockOf(row, checksum(row.witness)), witness: new Uint8Array(row.witness) }
    })
  }

  saveStateProof({ block, witness }: StateProof): void {
    const json = toJson(block)
    this.#cache.write(() =>
      this.#cache
        .sql('REPLACE INTO proven_state VALUES (1, ?, ?, ?)')
        .run(json, witness, checksum(json, checksum(witness))),
    )
  }

  close(): void {
    this.#cache.close()
  }

  #addHash({ height, hash, isAnchored }: KnownHash): void {
    const anchored = Number(isAnchored)
    this.#added++
    this.#cache
      .sql(`INSERT OR ${isAnchored ? 'REPLACE' : 'IGNORE'} INTO hashes VALUES (?, ?, ?, ?)`)
      .run(height, hash, anchored, checksum(hash, height, anchored))
  }

  #blocks(clause: string, ...parameters: number[]): LightBlock[] {
    return this.#cache.recovering(() =>
      this.#cache
        .sql<BlockRow>(`SELECT json, checksum FROM light_blocks ${clause}`)
        .all(...parameters)
        .map((row) => blockOf(row)),
    )
  }
}

export const knownHash = (header: Header, isAnchored: boolean): KnownHash => ({
  height: header.height,
  hash: hashHeader(header),
  isAnchored,
})
