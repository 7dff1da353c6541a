import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { SottoError } from '../../../shared/errors.ts'
import { readHeader } from './header.ts'
import { WalletFile } from './wallet-file.ts'

const EXTENSION = '.wallet'
const MAX_NAME_BYTES = 200
/** What some file system forbids or gives a meaning to. A wallet should copy to any of them. */
const UNPORTABLE =
  /[\\/:*?"<>|\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]|^\.|\.$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu

/** Windows and macOS ignore case and composition in file names, so Sotto does too. */
const fold = (name: string) => name.normalize('NFC').toLowerCase()

/** The wallet files of a home. A wallet's name is its file's. */
export class WalletFolder {
  readonly #path: string

  constructor(path: string) {
    this.#path = path
  }

  names(): string[] {
    return readdirSync(this.#path)
      .filter((file) => file.endsWith(EXTENSION) && !file.startsWith('.'))
      .map((file) => file.slice(0, -EXTENSION.length))
      .sort((a, b) => a.localeCompare(b))
  }

  /** The name as its file spells it. */
  find(name: string): string {
    const names = this.names()
    const found = names.includes(name) ? name : names.find((other) => fold(other) === fold(name))
    if (found !== undefined) return found
    const advice =
      names.length > 0 ? `There is: ${names.slice(0, 10).join(', ')}.` : 'Create or restore one first.'
    throw new SottoError('unknown_wallet', `No wallet is named "${name}". ${advice}`, { field: 'wallet' })
  }

  /** Refuses a name that no file can have, or that a wallet other than `own` has. */
  checkFree(name: string, own?: string): void {
    if (UNPORTABLE.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES) {
      throw new SottoError(
        'invalid_name',
        'That cannot be the name of a file. Keep it short, leave out \\ / : * ? " < > |, and do not begin or end with a dot.',
        { field: 'name' },
      )
    }
    const taken = this.names().find((other) => other !== own && fold(other) === fold(name))
    if (taken !== undefined) {
      throw new SottoError(
        'wallet_exists',
        `A wallet named "${taken}" exists already. Choose another name.`,
        {
          field: 'name',
        },
      )
    }
  }

  pathOf(name: string): string {
    return join(this.#path, name + EXTENSION)
  }

  /** A file that cannot be read has no hint; opening it says why. */
  hintOf(name: string): string {
    try {
      return WalletFile.inspect(this.pathOf(name), (file) => readHeader(file).hint)
    } catch {
      return ''
    }
  }

  /** Removes the drafts of wallets whose creation was cut short. */
  sweep(): void {
    for (const file of readdirSync(this.#path)) {
      if (/^\.[0-9a-f]+\.partial$/.test(file)) rmSync(join(this.#path, file), { force: true })
    }
  }
}
