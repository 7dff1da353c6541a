import { formatAddress } from '../../../shared/address.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import { deriveAddress } from '../../crypto/addresses.ts'
import { openNote } from '../../crypto/note.ts'
import type { ReceivedNote } from '../../crypto/scan.ts'
import { openRecord } from '../../crypto/sender-record.ts'
import type { Action } from '../../ledger/actions.ts'
import { assetIdOf } from '../../ledger/features/tokens/records.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { Lock } from '../../ledger/notes.ts'
import {
  bundlesOf,
  contextOf,
  keyImagesOf,
  type NewNote,
  type Transaction,
} from '../../ledger/transaction/transaction.ts'
import { tokenCreatedBy } from '../features/table.ts'
import { assetIdText } from '../formats.ts'
import type { ScanKey } from '../keys/keyring.ts'

/** Each account's change goes to this address index, which is never shown. */
export const CHANGE_INDEX = 2 ** 32 - 1

interface Contents {
  /** Among the outputs of its transaction. */
  position: number
  address: string
  asset: string
  amount: bigint
  memo: string
  lock: Lock | undefined
}

export interface Incoming extends Contents {
  keyImage: string
  key: string
  accountNumber: number
  index: number
}

/** All that a wallet's keys can read in one transaction. Whether the wallet sent it, its key images decide. */
export interface Finding {
  id: string
  fee: bigint
  expiresAt: number
  action: Action | undefined
  issued: AssetLabel | undefined
  keyImages: string[]
  /** One for each key image. */
  rings: number[][]
  nativeOutputs: number
  incoming: Incoming[]
  /** From the sender's record, if one of the keys opens it: all outputs but change and padding. */
  outgoing: Contents[]
}

export interface Hit {
  key: ScanKey
  note: NewNote
  received: ReceivedNote
}

function incomingOf({ key, note, received }: Hit): Incoming {
  const { account, index, amount, memo } = received
  return {
    position: note.position,
    address: index === CHANGE_INDEX ? '' : formatAddress(deriveAddress(key.keys, received)),
    asset: assetIdText(received.asset),
    amount,
    memo,
    lock: note.lock,
    keyImage: hexOf(received.keyImage),
    key: key.id,
    accountNumber: account,
    index,
  }
}

function outgoingOf(
  keys: ScanKey[],
  { record }: Transaction,
  notes: NewNote[],
  incoming: Incoming[],
): Contents[] {
  const entries = notes[0] && keys.map((key) => openRecord(key.keys, notes[0]!.context, record)).find(Boolean)
  return (entries ?? []).flatMap(({ address, seed }, position) => {
    if (incoming.some((own) => own.position === position && own.index === CHANGE_INDEX)) return []
    const note = notes[position]
    const opened = note && openNote(note, address, seed)
    if (!opened || (opened.amount === 0n && opened.memo === '')) return []
    const { asset, amount, memo } = opened
    return {
      position,
      address: formatAddress(address),
      asset: assetIdText(asset),
      amount,
      memo,
      lock: note.lock,
    }
  })
}

function issuedBy(transaction: Transaction): AssetLabel | undefined {
  const token = tokenCreatedBy(transaction.action)
  if (!token) return undefined
  const { name, ticker, decimals } = token
  return { id: hexOf(assetIdOf(contextOf(transaction))), name, ticker, decimals }
}

export function findingOf(
  keys: ScanKey[],
  { id, transaction }: { id: Uint8Array; transaction: Transaction },
  notes: NewNote[],
  hits: Hit[],
): Finding {
  const incoming = hits.map(incomingOf).sort((a, b) => a.position - b.position)
  return {
    id: hexOf(id),
    fee: transaction.fee,
    expiresAt: transaction.expiresAt,
    action: transaction.action,
    issued: issuedBy(transaction),
    keyImages: keyImagesOf(transaction).map(hexOf),
    rings: bundlesOf(transaction).flatMap(({ inputs }) => inputs.map(({ ring }) => ring)),
    nativeOutputs: transaction.native?.outputs.length ?? 0,
    incoming,
    outgoing: outgoingOf(keys, transaction, notes, incoming),
  }
}
