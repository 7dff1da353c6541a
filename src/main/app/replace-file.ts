import { existsSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { syncFolder } from '../io/sync-folder.ts'

/** Writes a private file so that a crash or a full disk leaves either the old content or the new. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const target = existsSync(path) ? realpathSync(path) : path
  const draft = `${target}.${process.pid}.new`
  try {
    writeFileSync(draft, content, { mode: 0o600, flush: true })
    renameSync(draft, target)
  } finally {
    rmSync(draft, { force: true })
  }
  syncFolder(dirname(target))
}
