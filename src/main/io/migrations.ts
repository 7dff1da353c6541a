import type { Database } from 'better-sqlite3'

export type Migration = (database: Database) => void

/** Zero for a new file. */
export const versionOf = (database: Database) => database.pragma('user_version', { simple: true }) as number

/** Makes a change and records the version that it gives, in one transaction. */
export function migrateTo(database: Database, version: number, migration: Migration): void {
  database.transaction(() => {
    migration(database)
    database.pragma(`user_version = ${version}`)
  })()
}

/** Runs the migrations that the file lacks. The first of the list applies to a file of version `from`. */
export function runMigrations(database: Database, migrations: readonly Migration[], from = 0): void {
  const found = versionOf(database)
  for (const [i, migration] of migrations.entries())
    if (from + i >= found) migrateTo(database, from + i + 1, migration)
}
