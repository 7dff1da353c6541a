import { z } from 'zod'
import { formatCount, groupAmount } from '../../../shared/amount.ts'
import { formatDateTime, isoTime } from '../../../shared/time.ts'
import { openNote } from '../../crypto/note.ts'
import { Hash } from '../../ledger/consensus/json-fields.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { MAX_OUTPUTS } from '../../ledger/limits.ts'
import type { Lock } from '../../ledger/notes.ts'
import { notesOf } from '../../ledger/transaction/transaction.ts'
import { Anchor, currencyIn, entryIn, openAnchor } from '../anchor.ts'
import { addressIn, AddressText, heading, Index, refute, tidyAddress, Units } from '../proof-fields.ts'
import { readProof } from '../proof-file.ts'
import { checkedAlone } from '../proof-kind.ts'
import { anchoredFindings, facts, type Findings, money } from '../report.ts'

const LockJson = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('height'), height: Index }),
  z.object({ kind: z.literal('time'), time: Index }),
])

const PaidNote = z.object({
  position: Index,
  seed: Hash,
  amount: Units,
  asset: Hash,
  asset_entry: Index.nullable(),
  lock: LockJson.nullable(),
})

export const PaymentProof = z.object({
  ...heading('payment-proof'),
  transaction: Hash,
  address: AddressText,
  /** By ascending position. */
  notes: z
    .array(PaidNote)
    .min(1)
    .max(2 * MAX_OUTPUTS),
  /** The transaction's index in the stream. */
  entry: Index,
  anchor: Anchor,
})
export type PaymentProof = z.output<typeof PaymentProof>

const lockText = (lock: Lock | null | undefined) =>
  lock ? `${lock.kind} ${lock.kind === 'height' ? lock.height : lock.time}` : 'none'

/** It opens each note by the very steps of the recipient's scan, so it passes only what they were credited. */
export function checkPayment(proof: PaymentProof) {
  const anchored = openAnchor(proof.anchor)
  const { chainId } = anchored.header
  const address = addressIn(proof.address, chainId)
  const { id, transaction, at } = entryIn(anchored, proof.entry, 'transaction')
  if (!sameBytes(id, proof.transaction)) refute('It shows another transaction than the one that it names.')
  const outputs = notesOf(transaction)
  const payments = proof.notes.map((claim, i) => {
    if (i > 0 && claim.position <= proof.notes[i - 1]!.position)
      refute('It counts a note twice, or out of order.')
    const note = outputs[claim.position]
    const opened = note && openNote(note, address, claim.seed)
    if (!opened) refute('The transaction does not pay this address with that note.')
    if (opened.amount !== claim.amount || !sameBytes(opened.asset, claim.asset)) {
      refute('The note holds another amount or asset than it states.')
    }
    if (lockText(note.lock) !== lockText(claim.lock)) refute('The note has another time lock than it states.')
    const currency = currencyIn(anchored, opened.asset, claim.asset_entry)
    return { amount: opened.amount, currency, memo: opened.memo, lock: note.lock }
  })
  return { anchored, id, at, address: tidyAddress(proof.address, chainId), payments }
}

function lockInWords(lock: Lock | undefined): string {
  if (!lock) return 'with no time lock'
  return `locked until ${lock.kind === 'height' ? `block ${formatCount(lock.height)}` : formatDateTime(lock.time)}`
}

function paymentFindings(json: unknown): Findings {
  const { anchored, id, at, address, payments } = checkPayment(readProof(PaymentProof, json))
  return anchoredFindings(anchored, {
    needsHeader: false,
    proves: payments.map(
      ({ amount, currency, lock }) =>
        `A transaction in block ${formatCount(at.height)} paid ${groupAmount(money(amount, currency))} to the address below, ${lockInWords(lock)}.`,
    ),
    doesNotProve: [
      'Who paid: anyone who has seen this file can show it again.',
      'Whose address it is, or whether the money has been spent since.',
    ],
    facts: [
      ...facts({ Address: address, Transaction: hexOf(id), Time: isoTime(at.time) }),
      ...payments.flatMap(({ amount, currency, memo }) =>
        facts({ Amount: money(amount, currency), "The sender's memo": memo || undefined }),
      ),
    ],
  })
}

export const paymentKind = checkedAlone('payment-proof', paymentFindings)
