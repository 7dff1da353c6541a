import { randomBytes } from 'node:crypto'
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import Database from 'better-sqlite3'
import { SottoError } from '../../shared/errors.ts'
import type { Environment } from './config/layers.ts'
import { replaceFile } from './replace-file.ts'

const MIN_TOKEN_LENGTH = 32
const OWN_ENTRY = /^(wallets|networks|config\.(toml|ya?ml|json))$/

export function defaultHome(environment: Environment): string {
  if (environment.SOTTO_HOME) return environment.SOTTO_HOME
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Sotto')
  if (process.platform === 'win32') return join(environment.LOCALAPPDATA ?? homedir(), 'Sotto')
  return join(environment.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'sotto')
}

export const newToken = () => randomBytes(32).toString('base64url')

/** The folder that holds all that Sotto stores. One process owns it at a time. */
export class Home {
  readonly path: string
  readonly wallets: string
  readonly networks: string
  readonly logs: string
  /** Says how the command line reaches the process that owns the home. */
  readonly controlFile: string

  constructor(path: string) {
    this.path = resolve(path)
    this.wallets = join(this.path, 'wallets')
    this.networks = join(this.path, 'networks')
    this.logs = join(this.path, 'logs')
    this.controlFile = join(this.path, 'control.json')
  }

  /** Nothing is there, or a folder of other things. An empty folder counts as made for the purpose. */
  isAbsent(): boolean {
    const stats = statSync(this.path, { throwIfNoEntry: false })
    if (!stats?.isDirectory()) return stats === undefined
    const entries = readdirSync(this.path)
    return entries.length > 0 && !entries.some((name) => OWN_ENTRY.test(name))
  }

  /**
   * Takes the home, and returns the function that gives it back. The lock is SQLite's, which the operating
   * system releases when a process dies, so there is never a stale one.
   */
  own(): () => void {
    if (statSync(this.path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new SottoError('not_writable', `${this.path} is a file. Choose a folder as the home.`)
    }
    for (const folder of [this.wallets, this.networks, this.logs]) {
      mkdirSync(folder, { recursive: true, mode: 0o700 })
    }
    const lock = new Database(join(this.path, 'lock'), { timeout: 0 })
    try {
      lock.pragma('journal_mode = MEMORY')
      lock.exec('BEGIN EXCLUSIVE')
    } catch (error) {
      lock.close()
      if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error
      throw new SottoError('home_in_use', `Another Sotto is running on ${this.path}. Use it or quit it.`)
    }
    return () => lock.close()
  }

  /** The wallet API's tokens, made on first use. Deleting a file replaces its token at the next start. */
  tokens(): { write: string; read: string } {
    return { write: this.#token('rpc.token'), read: this.#token('rpc-readonly.token') }
  }

  #token(name: string): string {
    const path = join(this.path, name)
    if (!existsSync(path)) replaceFile(path, newToken())
    chmodSync(path, 0o600)
    const token = readFileSync(path, 'utf8').trim()
    if (token.length >= MIN_TOKEN_LENGTH) return token
    throw new SottoError('weak_token', `The token in ${path} is too short. Delete the file to get a new one.`)
  }
}
