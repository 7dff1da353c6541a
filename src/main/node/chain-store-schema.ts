import { STATE_SCHEMA } from '../ledger/state/state-store.ts'

/** A new ledger.db. A test holds the migrations to it. */
export const SCHEMA = `${STATE_SCHEMA}
  -- One row. engine_height is the last block that CometBFT committed here, which may be below the last executed.
  CREATE TABLE chain (genesis BLOB NOT NULL, engine_height INTEGER NOT NULL) STRICT;
  -- What executing a block gave. Height 0 is the genesis. A block that left the state as it was has no row once
  -- it is in block_pages.
  CREATE TABLE executions (
    height INTEGER PRIMARY KEY, block_hash BLOB NOT NULL, time INTEGER NOT NULL, app_hash BLOB NOT NULL,
    validator_updates TEXT NOT NULL
  ) STRICT;
  -- An accepted transaction has an id, and a refused one the refusal.
  CREATE TABLE transactions (
    height INTEGER NOT NULL, position INTEGER NOT NULL, id BLOB UNIQUE, refusal TEXT, bytes BLOB NOT NULL,
    UNIQUE (height, position)
  ) STRICT;
  -- The outlines of the signed blocks from first to last, their SHA-256, and the number of votes in them. Only the
  -- newest page grows. Under CometBFT the pages trail the executions.
  CREATE TABLE block_pages (
    first INTEGER PRIMARY KEY, last INTEGER NOT NULL, votes INTEGER NOT NULL, digest BLOB NOT NULL,
    outlines BLOB NOT NULL
  ) STRICT;
  -- The first four bytes of each block's hash. Blocks may share them.
  CREATE TABLE block_hashes (prefix INTEGER, height INTEGER, PRIMARY KEY (prefix, height)) STRICT, WITHOUT ROWID;
  -- The state cannot be iterated, so this lists the tokens in the order of their issue.
  CREATE TABLE assets (position INTEGER PRIMARY KEY, id BLOB NOT NULL UNIQUE) STRICT;
  CREATE TABLE fault_proofs (height INTEGER PRIMARY KEY, id BLOB NOT NULL UNIQUE, file BLOB NOT NULL) STRICT;
`
