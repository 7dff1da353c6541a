import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import './no-public-dht.ts'

const folders = []
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })))
// The test runner ends its processes by this signal, which would skip the exit handlers.
if (process.env.VITEST) process.once('SIGTERM', () => process.exit())

/** An empty folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sotto-'))
  folders.push(folder)
  return folder
}

const ignore = () => {}
export const silentLog = { debug: ignore, info: ignore, warn: ignore, error: ignore }
