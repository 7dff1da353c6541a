import * as P from 'micro-packed'
import { Bytes32, Height } from '../../ledger/fields.ts'
import { FILLERS, type PoolName } from '../../ledger/notes.ts'
import { cacheDamaged, checksum } from './cache.ts'

export const STREAM_SCHEMA = `
  -- Heights, times and the indexes of first notes only rise, so they are searched by halving and need no index.
  CREATE TABLE entries (
    position INTEGER PRIMARY KEY, height INTEGER NOT NULL, time INTEGER NOT NULL,
    first_native INTEGER NOT NULL, first_token INTEGER NOT NULL, kind INTEGER NOT NULL,
    checksum INTEGER NOT NULL, bytes BLOB NOT NULL
  ) STRICT;
  CREATE INDEX public_entries ON entries (position) WHERE kind > 0;
  -- Transaction ids and key images, by their first six bytes. The entry itself settles a match.
  -- Each segment of the stream is indexed apart, or every page of a long sync would rewrite the whole index.
  CREATE TABLE lookups (
    segment INTEGER, prefix INTEGER, position INTEGER, PRIMARY KEY (segment, prefix, position)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE assets (id BLOB, position INTEGER, PRIMARY KEY (id, position)) STRICT, WITHOUT ROWID;
  -- The entry that slashed a validator, and each later one that changed its pool.
  CREATE TABLE slashed (id BLOB, position INTEGER, PRIMARY KEY (id, position)) STRICT, WITHOUT ROWID;
  -- The hashes of the larger perfect subtrees, so that proving an entry reads only its neighbours.
  CREATE TABLE subtrees (
    level INTEGER, position INTEGER, checksum INTEGER NOT NULL, hash BLOB NOT NULL, PRIMARY KEY (level, position)
  ) STRICT, WITHOUT ROWID;
  -- One row: where the stored stream ends.
  CREATE TABLE stream_end (id INTEGER PRIMARY KEY, bytes BLOB NOT NULL, checksum INTEGER NOT NULL) STRICT`

export const SEGMENT_ENTRIES = 8192

/** Subtrees of 256 entries and more are stored. */
export const LOWEST_STORED_LEVEL = 8

/** The values of `entries.kind`. An action is a transaction with a public action. */
export const KINDS = { payment: 0, action: 1, event: 2 }

export interface StreamEnd {
  size: number
  /** The size of each pool. */
  notes: Record<PoolName, number>
  frontier: Uint8Array[]
}

export const StreamEnd: P.CoderType<StreamEnd> = P.struct({
  size: Height,
  notes: P.struct({ native: Height, token: Height }),
  frontier: P.array(P.U8, Bytes32),
})

export const SELECT_END = 'SELECT bytes, checksum FROM stream_end'

export function endOf(row: { bytes: Uint8Array; checksum: number } | undefined): StreamEnd {
  if (!row) return { size: 0, notes: { native: FILLERS, token: FILLERS }, frontier: [] }
  if (checksum(row.bytes) !== row.checksum) throw cacheDamaged()
  return StreamEnd.decode(new Uint8Array(row.bytes))
}

export const prefixOf = (key: Uint8Array) =>
  key.subarray(0, 6).reduce((prefix, byte) => prefix * 256 + byte, 0)
