import { setImmediate } from 'node:timers/promises'
import { MAX_FILE_BYTES } from '../../../shared/api/fields.ts'
import { SottoError } from '../../../shared/errors.ts'
import { isSavedLedger } from '../../../shared/ledger-parts.ts'
import { damaged } from './faults.ts'
import { readHeader, writeHeader } from './header.ts'
import { Keystore, type Opened } from './keystore.ts'
import type { PasswordTools } from './password.ts'
import { WalletFile } from './wallet-file.ts'

// A backup is a wallet file of its own, made row by row, so that it carries no free pages.

const SLICE = 500

interface RecordRow {
  position: number
  collection: number
  id: Uint8Array
  isHistory: number
  sealed: Uint8Array
}

const RECORDS = 'SELECT position, collection, id, is_history AS isHistory, sealed FROM records'

function copyKeys(from: WalletFile, to: WalletFile): void {
  writeHeader(to, readHeader(from))
  for (const { id, sealed } of from.all<RecordRow>('SELECT id, sealed FROM secrets')) {
    to.run('INSERT INTO secrets VALUES (?, ?)', id, sealed)
  }
}

function copyRecords(rows: RecordRow[], to: WalletFile): void {
  to.write(() => {
    for (const { position, collection, id, isHistory, sealed } of rows) {
      to.run('INSERT INTO records VALUES (?, ?, ?, ?, ?)', position, collection, id, isHistory, sealed)
    }
  })
}

function checkSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return
  throw new SottoError(
    'backup_too_large',
    `With its history this backup would pass ${MAX_FILE_BYTES / 2 ** 20} MB. Leave the history out; a scan brings it back.`,
    { field: 'history' },
  )
}

/** Runs in one turn of the event loop, so that it shows the wallet at one moment. */
export function makeBackup(file: WalletFile, withHistory: boolean): Uint8Array {
  const chosen = withHistory ? '' : 'WHERE is_history = 0'
  checkSize(
    file.get<{ size: number }>(`SELECT total(length(sealed)) AS size FROM records ${chosen}`)?.size ?? 0,
  )
  const copy = WalletFile.draft(file.path)
  try {
    copyKeys(file, copy)
    copyRecords(file.all<RecordRow>(`${RECORDS} ${chosen}`), copy)
    const bytes = copy.toBytes()
    checkSize(bytes.length)
    return bytes
  } finally {
    copy.close()
  }
}

/** Checks the password and every record, and only then writes the wallet. `check` may refuse it too. */
export async function importBackup(
  { bytes, password, path }: { bytes: Uint8Array; password: string; path: string },
  tools: PasswordTools,
  check: (opened: Opened) => void,
): Promise<void> {
  if (isSavedLedger(bytes)) {
    const message =
      'This is a saved ledger, which holds no wallet. Restore the wallet first, then open the ledger.'
    throw new SottoError('not_a_backup', message, { field: 'file' })
  }
  const source = WalletFile.fromBytes('The backup', bytes)
  const opened = await Keystore.open(source, password, tools)
  const copy = WalletFile.draft(source.path)
  try {
    source.checkIntegrity()
    check(opened)
    copyKeys(source, copy)
    for (let after = 0; ; await setImmediate()) {
      const rows = source.all<RecordRow>(
        `${RECORDS} WHERE position > ? ORDER BY position LIMIT ?`,
        after,
        SLICE,
      )
      if (rows.length === 0) break
      if (!rows.every((row) => opened.keystore.isAuthentic(row))) throw damaged(source.path)
      copyRecords(rows, copy)
      after = rows.at(-1)!.position
    }
    copy.saveAs(path)
  } finally {
    opened.secrets.wipe()
    opened.keystore.close()
    copy.close()
  }
}
