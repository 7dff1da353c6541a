import type Database from 'better-sqlite3'
import { formatCount } from '../../shared/amount.ts'
import { SottoError } from '../../shared/errors.ts'
import { BlockJson } from '../ledger/consensus/block-json.ts'
import { hashBlock, type HashedBlock } from '../ledger/consensus/block-run.ts'
import { CommitJson } from '../ledger/consensus/json.ts'
import { BlockArchive } from './block-archive.ts'

/** Their transactions are in memory together, and may take a MiB for each. */
const BLOCKS_AT_ONCE = 96

/** Version 1 kept each block less its transactions in CometBFT's JSON. */
interface JsonRow {
  height: number
  header: string
  signatures: string
  rest: string
}

function blockOf({ height, header, signatures, rest }: JsonRow, archive: BlockArchive): HashedBlock {
  const transactions = archive.transactionsAt(height)
  try {
    const block = { ...BlockJson.parse({ header: JSON.parse(header), ...JSON.parse(rest) }), transactions }
    const hashed = hashBlock({ block, commit: CommitJson.parse(JSON.parse(signatures)) })
    // What a page leaves out is worked out again, so it must be what this row holds.
    if (hashed && block.header.height === height) return hashed
    throw new RangeError('Its body does not match its header.')
  } catch (cause) {
    throw new SottoError('ledger_damaged', `Block ${formatCount(height)} cannot be read.`, { cause })
  }
}

function compactBlocks(database: Database.Database): void {
  database.exec(`
    CREATE TABLE block_pages (
      first INTEGER PRIMARY KEY, last INTEGER NOT NULL, votes INTEGER NOT NULL, digest BLOB NOT NULL,
      outlines BLOB NOT NULL
    ) STRICT;
    CREATE TABLE block_hashes (prefix INTEGER, height INTEGER, PRIMARY KEY (prefix, height)) STRICT, WITHOUT ROWID;
  `)
  const archive = new BlockArchive(database)
  const after = database.prepare<[number, number], JsonRow>(
    'SELECT height, header, signatures, rest FROM blocks WHERE height > ? ORDER BY height LIMIT ?',
  )
  for (let rows; (rows = after.all(archive.height, BLOCKS_AT_ONCE)).length > 0;) {
    if (rows.at(-1)!.height !== archive.height + rows.length)
      throw new SottoError('ledger_damaged', 'A block is missing.')
    archive.addAll(rows.map((row) => blockOf(row, archive)))
  }
  database.exec('DROP TABLE blocks')
}

/** The first takes a file of version 1 to version 2, and so on. Each runs in one transaction. */
export const MIGRATIONS = [compactBlocks]
