import { createHash } from 'node:crypto'
import { SottoError } from '../../../shared/errors.ts'
import { damaged, wrongPassword } from './faults.ts'
import {
  freshStretching,
  isAffordable,
  withPasswordKey,
  type PasswordTools,
  type Stretching,
} from './password.ts'
import type { WalletFile } from './wallet-file.ts'

/** The two random keys that seal everything else in a wallet. */
export interface DataKeys {
  viewing: Uint8Array
  spending: Uint8Array
}

/** The data keys as a password wraps them. */
export interface Header extends Stretching, DataKeys {
  hint: string
}

function checksumOf({ salt, passes, memoryBytes, viewing, spending, hint }: Header): Buffer {
  const hex = [salt, viewing, spending].map((bytes) => Buffer.from(bytes).toString('hex'))
  return createHash('sha256')
    .update(JSON.stringify([...hex, passes, memoryBytes, hint]))
    .digest()
}

export function readHeader(file: WalletFile): Header {
  const row = file.get<Header & { checksum: Uint8Array }>(
    `SELECT salt, passes, memory_bytes AS memoryBytes, viewing_key AS viewing, spending_key AS spending,
            hint, checksum FROM header`,
  )
  const isWhole =
    row &&
    [row.salt, row.viewing, row.spending, row.checksum].every((column) => column instanceof Uint8Array) &&
    checksumOf(row).equals(row.checksum) &&
    isAffordable(row)
  if (!isWhole) throw damaged(file.path)
  return row
}

export function writeHeader(file: WalletFile, given: Header): void {
  // SQLite would replace a lone surrogate, and the checksum would then call the file damaged.
  const header = { ...given, hint: given.hint.toWellFormed() }
  const { salt, passes, memoryBytes, viewing, spending, hint } = header
  const sql = 'INSERT OR REPLACE INTO header VALUES (1, ?, ?, ?, ?, ?, ?, ?)'
  file.run(sql, salt, passes, memoryBytes, viewing, spending, hint, checksumOf(header))
}

export function checkHint(hint: string, password: string): void {
  const plain = (text: string) => text.normalize('NFKD').toLowerCase()
  // A password of a few characters may occur in any sentence by chance.
  const isShown =
    password.length < 4 ? plain(hint) === plain(password) : plain(hint).includes(plain(password))
  if (isShown) {
    const message = 'The hint holds the password, and anyone can read a hint. Write another.'
    throw new SottoError('invalid_hint', message, { field: 'hint' })
  }
}

export function wrapKeys(
  keys: DataKeys,
  password: string,
  tools: PasswordTools,
): Promise<Omit<Header, 'hint'>> {
  const stretching = freshStretching(tools.random)
  return withPasswordKey(password, stretching, tools, (key) => ({
    ...stretching,
    viewing: key.seal('header/viewing', stretching.salt, keys.viewing),
    spending: key.seal('header/spending', stretching.salt, keys.spending),
  }))
}

export function unwrapKeys(header: Header, password: string, tools: PasswordTools): Promise<DataKeys> {
  return withPasswordKey(password, header, tools, (key) => {
    const viewing = key.open('header/viewing', header.salt, header.viewing)
    const spending = key.open('header/spending', header.salt, header.spending)
    if (!(viewing instanceof Uint8Array && spending instanceof Uint8Array)) throw wrongPassword('password')
    return { viewing, spending }
  })
}

export function wipeKeys(keys: DataKeys): void {
  keys.viewing.fill(0)
  keys.spending.fill(0)
}
