import type { Database } from 'better-sqlite3'
import { runMigrations } from '../../io/migrations.ts'

/** "Sott", in the SQLite header's application id: it tells a wallet from any other database. */
export const APPLICATION_ID = 0x536f7474

/** The tables as they are today. A test holds the migrations to this text. */
export const SCHEMA = `
  -- The one row that can be read without the password.
  CREATE TABLE header (
    id           INTEGER PRIMARY KEY CHECK (id = 1),
    salt         BLOB NOT NULL,    -- Argon2id's inputs, with the next two columns
    passes       INTEGER NOT NULL,
    memory_bytes INTEGER NOT NULL,
    viewing_key  BLOB NOT NULL,    -- the data key of "records", wrapped by the password's key
    spending_key BLOB NOT NULL,    -- the data key of "secrets", likewise
    hint         TEXT NOT NULL,
    checksum     BLOB NOT NULL     -- SHA-256 of the columns above: tells damage from a wrong password
  ) STRICT;

  -- What spending needs: one row for each key entry that is not watch-only.
  CREATE TABLE secrets (
    id     BLOB PRIMARY KEY,       -- keyed hash of the entry's id
    sealed BLOB NOT NULL
  ) STRICT;

  -- Everything else, in named collections.
  CREATE TABLE records (
    position    INTEGER PRIMARY KEY,  -- order of insertion
    collection  INTEGER NOT NULL,     -- keyed hash of the collection's name and network
    id          BLOB NOT NULL UNIQUE, -- keyed hash of the collection and the record's id
    is_history  INTEGER NOT NULL,     -- 1 on what a backup without history leaves out
    sealed      BLOB NOT NULL
  ) STRICT;

  CREATE INDEX records_in_order ON records (collection, position);
`

/** Migration N takes a file from version N to N + 1. Once released, one is never edited. */
const MIGRATIONS = [
  `PRAGMA application_id = ${APPLICATION_ID};
   CREATE TABLE header (
     id INTEGER PRIMARY KEY CHECK (id = 1), salt BLOB NOT NULL, passes INTEGER NOT NULL,
     memory_bytes INTEGER NOT NULL, viewing_key BLOB NOT NULL, spending_key BLOB NOT NULL,
     hint TEXT NOT NULL, checksum BLOB NOT NULL
   ) STRICT;
   CREATE TABLE secrets (id BLOB PRIMARY KEY, sealed BLOB NOT NULL) STRICT;
   CREATE TABLE records (
     position INTEGER PRIMARY KEY, collection INTEGER NOT NULL, id BLOB NOT NULL UNIQUE,
     is_history INTEGER NOT NULL, sealed BLOB NOT NULL
   ) STRICT;
   CREATE INDEX records_in_order ON records (collection, position);`,
]

export const FILE_VERSION = MIGRATIONS.length

export const migrate = (db: Database) =>
  runMigrations(
    db,
    MIGRATIONS.map((sql) => () => db.exec(sql)),
  )
