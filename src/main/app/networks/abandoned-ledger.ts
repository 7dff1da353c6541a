import { existsSync, mkdirSync, renameSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** Moves a closed full copy out of the way, so that it is fetched anew. It can be repeated after a crash. */
export function setLedgerAside(folder: string, keptPath: (name: string) => string): void {
  for (const name of ['ledger.db', 'ledger.db-wal', 'ledger.db-shm']) {
    if (!existsSync(join(folder, name))) continue
    mkdirSync(dirname(keptPath(name)), { recursive: true, mode: 0o700 })
    renameSync(join(folder, name), keptPath(name))
  }
}
