import { basename } from 'node:path'
import { SottoError } from '../../../shared/errors.ts'

export function damaged(path: string, cause?: unknown): SottoError {
  return new SottoError(
    'wallet_damaged',
    `"${basename(path)}" is damaged or is not a Sotto wallet. It has been left as it is. ` +
      'Import a backup, or restore from the recovery phrase under another name.',
    { cause },
  )
}

export const walletClosed = () =>
  new SottoError('wallet_closed', 'The wallet was closed. Open it and try again.')

export function wrongPassword(field: string, what = 'password'): SottoError {
  return new SottoError('wrong_password', `That ${what} is not right. Check it and try again.`, { field })
}

/** Gives SQLite's complaints about a wallet file their meaning for its owner. */
export function explain(error: unknown, path: string): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : ''
  // The statements are fixed, so a plain error means that a table or column is not as it should be.
  if (/^SQLITE_(CORRUPT|NOTADB|IOERR_SHORT_READ|ERROR)/.test(code)) return damaged(path, error)
  if (code.startsWith('SQLITE_BUSY')) {
    const message = `"${basename(path)}" is open in another Sotto. Close it there and try again.`
    return new SottoError('wallet_in_use', message, { cause: error })
  }
  return error
}
