// The part of scanning that runs in a worker, ignorant of what the wallet holds already.
import { matchViewTags, scanNotes } from '../../crypto/scan.ts'
import { isPositionAction } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { PoolName } from '../../ledger/notes.ts'
import { decodeEntry } from '../../ledger/stream.ts'
import {
  bundlesOf,
  keyImagesOf,
  type NewNote,
  notesOf,
  type Transaction,
} from '../../ledger/transaction/transaction.ts'
import { type StoredEntry, type Stretch, withStretch } from '../../light/store/stream-reader.ts'
import type { ScanKey } from '../keys/keyring.ts'
import { type Finding, findingOf, type Hit } from './finding.ts'

export interface ScanJob {
  keys: ScanKey[]
  entries: Iterable<Pick<StoredEntry, 'index' | 'bytes' | 'firstNote'>>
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
  /** The transactions that pay these keys, and all that act on a position. */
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

/** The view tags rule out nearly every transaction, before its context has to be hashed. */
function mayPay(keys: ScanKey[], transaction: Transaction): boolean {
  return bundlesOf(transaction).some(({ outputs }) =>
    keys.some((key) => matchViewTags(key.keys, outputs).some(Boolean)),
  )
}

export function scanEntries({ keys, entries, isThorough }: ScanJob): Scanned {
  const scanned: Scanned = { findings: [], spends: [] }
  for (const { index: entry, bytes, firstNote } of entries) {
    const { height, time, body } = decodeEntry(bytes)
    if (body.kind !== 'transaction') continue
    const isWanted = isThorough || isPositionAction(body.transaction.action)
    const notes = isWanted || mayPay(keys, body.transaction) ? outputsOf(body.transaction) : []
    const hits = notes.length > 0 ? hitsOf(keys, notes, time) : []
    if (isWanted || hits.length > 0) {
      scanned.findings.push({ ...findingOf(keys, body, notes, hits), entry, height, time, firstNote })
    } else {
      for (const image of keyImagesOf(body.transaction))
        scanned.spends.push({ entry, keyImage: hexOf(image) })
    }
  }
  return scanned
}

/** Reads the entries too, which spares the main thread all of a long scan's bytes. Nothing if it cannot. */
export const scanStretch = ({ keys, stretch }: { keys: ScanKey[]; stretch: Stretch }) =>
  withStretch(stretch, (entries) => scanEntries({ keys, entries }))

/** What the scan will find in a transaction once the ledger has it. */
export function preview(keys: ScanKey[], signed: { id: Uint8Array; transaction: Transaction }): Finding {
  const notes = outputsOf(signed.transaction)
  return findingOf(keys, signed, notes, hitsOf(keys, notes, Infinity))
}
