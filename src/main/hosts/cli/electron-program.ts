// Finds Electron's binary without loading its package, which would download it with no time limit.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const DOWNLOAD_MS = 300_000

export const hasDisplay = () =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)

/** Editors that are built on Electron set this variable, which would turn our Electron into plain Node. */
export const electronEnvironment = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) => name.toUpperCase() !== 'ELECTRON_RUN_AS_NODE'),
  )

function electronFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'))
  } catch {
    return undefined
  }
}

/** Looks where Electron's package looks. */
export function installedElectron(): string | undefined {
  const folder = electronFolder()
  if (!folder) return undefined
  const record = join(folder, 'path.txt')
  const name = existsSync(record) ? readFileSync(record, 'utf8').trim() : undefined
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH
  const program = override ? join(override, name ?? 'electron') : name && join(folder, 'dist', name)
  return program && existsSync(program) ? program : undefined
}

/** The binary comes from GitHub on first use, and not every computer can reach that. */
export async function provideElectron(tell: (text: string) => void): Promise<string | undefined> {
  const folder = electronFolder()
  if (folder && !installedElectron() && !process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) {
    tell("Downloading Electron's binary…")
    await once(
      spawn(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_MS }),
      'exit',
    )
  }
  return installedElectron()
}
