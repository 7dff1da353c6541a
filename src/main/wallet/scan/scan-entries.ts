// The part of scanning that runs in a worker: pure, and ignorant of what the wallet holds already.
import { scanNotes } from '../../crypto/scan.ts'
import { isPositionAction } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { PoolName } from '../../ledger/notes.ts'
import { decodeEntry } from '../../ledger/stream.ts'
import { keyImagesOf, type NewNote, notesOf, type Transaction } from '../../ledger/transaction/transaction.ts'
import { type Finding, findingOf, type Hit, type ScanKey } from './finding.ts'

export interface ScanJob {
  keys: ScanKey[]
  entries: { index: number; bytes: Uint8Array; firstNote: Record<PoolName, number> }[]
  /** Describes every transaction, even one that pays these keys nothing. */
  isThorough?: boolean
}

/** A finding, and where the ledger has it. */
export interface Confirmed extends Finding {
  entry: number
  height: number
  time: number
  firstNote: Record<PoolName, number>
}

export interface Scanned {
  /** The transactions that pay these keys, and all that act on a stake position. */
  findings: Confirmed[]
  /** The inputs of the other transactions. The wallet may have sent one that left it no change. */
  spends: { entry: number; keyImage: string }[]
}

function hitsOf(keys: ScanKey[], notes: NewNote[], time: number): Hit[] {
  return keys.flatMap((key) =>
    key.since !== null && time < key.since
      ? []
      : scanNotes(key.keys, notes).flatMap((received, i) =>
          received ? { key, note: notes[i]!, received } : [],
        ),
  )
}

const outputsOf = (transaction: Transaction) => (transaction.native ? notesOf(transaction) : [])

export function scanEntries({ keys, entries, isThorough }: ScanJob): Scanned {
  const scanned: Scanned = { findings: [], spends: [] }
  for (const { index: entry, bytes, firstNote } of entries) {
    const { height, time, body } = decodeEntry(bytes)
    if (body.kind !== 'transaction') continue
    const notes = outputsOf(body.transaction)
    const hits = hitsOf(keys, notes, time)
    if (isThorough || hits.length > 0 || isPositionAction(body.transaction.action)) {
      scanned.findings.push({ ...findingOf(keys, body, notes, hits), entry, height, time, firstNote })
    } else {
      for (const image of keyImagesOf(body.transaction))
        scanned.spends.push({ entry, keyImage: hexOf(image) })
    }
  }
  return scanned
}

/** What the scan will find in a transaction once the ledger has it. */
export function preview(keys: ScanKey[], signed: { id: Uint8Array; transaction: Transaction }): Finding {
  const notes = outputsOf(signed.transaction)
  return findingOf(keys, signed, notes, hitsOf(keys, notes, Infinity))
}
