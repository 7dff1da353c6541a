import { type Address, formatAddress, sameAddress } from '../../../shared/address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { deriveAddress, locateAddress } from '../../crypto/addresses.ts'
import type { NetworkKeys } from '../../crypto/keys.ts'
import { type OpenedNote, openNote } from '../../crypto/note.ts'
import { scanNotes } from '../../crypto/scan.ts'
import { openRecord } from '../../crypto/sender-record.ts'
import type { PaymentProof } from '../../verifier/kinds/payment.ts'
import { contextOf, type NewNote, notesOf, type Transaction } from '../../ledger/transaction/transaction.ts'
import type { LightNode } from '../../light/light-node.ts'
import { transactionOf } from '../../light/store/stream-store.ts'
import { CHANGE_INDEX } from '../scan/finding.ts'
import type { Scope } from '../scope.ts'
import { anchorFor, entryOfAsset } from './anchoring.ts'

interface ProofParts {
  scope: Scope
  light: LightNode
}

interface Paid {
  note: NewNote
  address: Address
  seed: Uint8Array
  opened: OpenedNote
  isChange: boolean
}

/** A sender can open every output from its record, and a recipient its own. Padding is left out. */
function paidBy(transaction: Transaction, keys: NetworkKeys): Paid[] {
  const notes = notesOf(transaction)
  const known =
    openRecord(keys, contextOf(transaction), transaction.record) ??
    scanNotes(keys, notes).map((own) => own && { address: deriveAddress(keys, own), seed: own.seed })
  return notes.flatMap((note, i) => {
    const entry = known[i]
    const opened = entry && openNote(note, entry.address, entry.seed)
    if (!opened?.amount) return []
    return [
      { note, ...entry!, opened, isChange: locateAddress(keys, entry!.address)?.index === CHANGE_INDEX },
    ]
  })
}

function recipientOf(paid: Paid[]): Address {
  const [first, ...others] = paid.filter(({ isChange }) => !isChange).map(({ address }) => address)
  if (!first) {
    throw new SottoError('no_payment', 'This wallet made and received no payment in that transaction.', {
      field: 'transaction',
    })
  }
  if (others.some((other) => !sameAddress(other, first))) {
    throw new SottoError(
      'address_needed',
      'This transaction paid several addresses. Say which one to prove.',
      {
        field: 'address',
      },
    )
  }
  return first
}

/** Takes only the view key and the ledger, so it works after a restore and in a watch-only wallet. */
export async function provePayment(
  parts: ProofParts,
  request: { transaction: string; address: Address | undefined },
  signal: AbortSignal,
): Promise<PaymentProof> {
  const { light } = parts
  const isId = /^[0-9a-f]{64}$/i.test(request.transaction)
  const stored = isId ? light.stream.findTransaction(Buffer.from(request.transaction, 'hex')) : undefined
  if (!stored) {
    throw new SottoError(
      'unknown_transaction',
      'No confirmed transaction has this id. Wait until it confirms.',
      {
        field: 'transaction',
      },
    )
  }
  const { id, transaction } = transactionOf(stored)!
  const everyKeys = parts.scope.keyring.all().flatMap(({ keys }) => paidBy(transaction, keys))
  const paid = [...new Map(everyKeys.map((each) => [each.note.position, each])).values()]
  const address = request.address ?? recipientOf(paid)
  const notes: PaymentProof['notes'] = []
  for (const { note, seed, opened } of paid.filter((each) => sameAddress(each.address, address))) {
    const { amount, asset } = opened
    const asset_entry = await entryOfAsset(light, asset, signal)
    notes.push({ position: note.position, seed, amount, asset, asset_entry, lock: note.lock ?? null })
  }
  if (notes.length === 0) {
    throw new SottoError(
      'no_payment',
      'This wallet knows of no payment to that address in that transaction.',
      {
        field: 'address',
      },
    )
  }
  notes.sort((a, b) => a.position - b.position)
  const entries = [stored.index, ...notes.flatMap(({ asset_entry }) => asset_entry ?? [])]
  const anchor = await anchorFor(light, { entries }, signal)
  const claim = { transaction: id, address: formatAddress(address), notes, entry: stored.index }
  return { kind: 'payment-proof', version: 1, ...claim, anchor }
}
