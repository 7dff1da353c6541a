import { formatAddress } from '../../../shared/address.ts'
import { parsePositiveAmount } from '../../../shared/amount.ts'
import type { AssetLabel, Lock as ApiLock } from '../../../shared/api/fields.ts'
import { SottoError } from '../../../shared/errors.ts'
import { readAddress } from '../../crypto/addresses.ts'
import { encodeMemo } from '../../crypto/memo.ts'
import type { Lock } from '../../ledger/notes.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { StoredAccount } from '../books/accounts.ts'
import type { Tokens } from '../books/assets.ts'
import type { Recipient } from '../books/history/rows.ts'
import type { Notes } from '../books/notes.ts'
import { NATIVE } from '../formats.ts'
import type { Wallet } from '../keys/wallet.ts'
import { purposeOf } from './plan.ts'

interface OrderParts {
  light: LightNode
  wallet: Wallet
  notes: Pick<Notes, 'find'>
  tokens: Pick<Tokens, 'label'>
}

export interface PaymentParams {
  payments: {
    address: string
    amount: string
    memo: string
    lock?: ApiLock
    name?: string
    isRequest?: boolean
  }[]
  asset?: string
  account?: string
  feePayer?: 'sender' | 'receiver'
  notes?: string[]
}

/** A payment that has been read and checked, without a look at the balance. */
export interface PaymentOrder {
  account: StoredAccount
  asset: AssetLabel
  /** To send all, one recipient with no amount yet. */
  recipients: Recipient[]
  isAll: boolean
  receiverPays: boolean
  notes: string[] | undefined
  mustSpend?: string[]
  purpose: string
}

/** The account of the chosen notes, unless another is named. */
export function payingAccount(
  { wallet, notes }: OrderParts,
  params: Pick<PaymentParams, 'account' | 'notes'>,
) {
  if (params.notes?.length === 0)
    throw new SottoError('unusable_note', 'Choose at least one note.', { field: 'notes' })
  return wallet.accounts.get(params.account ?? (params.notes && notes.find(params.notes[0]!)?.account))
}

function lockOf(lock: ApiLock | undefined): Lock | undefined {
  return (
    lock &&
    ('height' in lock
      ? { kind: 'height', height: lock.height }
      : { kind: 'time', time: Date.parse(lock.time) })
  )
}

/** `fieldOf` names the parameter at fault. */
export function readPaymentOrder(
  parts: OrderParts,
  params: PaymentParams,
  fieldOf = (i: number, name: string) => `payments.${i}.${name}`,
): PaymentOrder {
  const asset = parts.tokens.label(params.asset)
  const isAll = params.payments.some(({ amount }) => amount.trim().toLowerCase() === 'all')
  if (isAll && params.payments.length > 1) {
    throw new SottoError('invalid_amount', 'Only a single recipient can be sent everything.', {
      field: 'payments',
    })
  }
  if (params.feePayer === 'receiver' && asset.id !== NATIVE) {
    const message = "A token's fee is paid in the network's coin, so the receiver cannot bear it."
    throw new SottoError('invalid_fee_payer', message, { field: 'feePayer' })
  }
  const recipients = params.payments.map(({ address, amount, memo, lock }, i) => {
    encodeMemo(memo, fieldOf(i, 'memo'))
    return {
      address: formatAddress(readAddress(address, parts.light.chainId, fieldOf(i, 'address'))),
      amount: isAll ? 0n : parsePositiveAmount(amount, asset.decimals, { field: fieldOf(i, 'amount') }),
      memo: memo.toWellFormed(),
      lock: lockOf(lock),
    }
  })
  const asked = recipients.map(({ address, amount, memo, lock }) => [address, String(amount), memo, lock])
  const purpose = purposeOf([asset.id, asked])
  const account = payingAccount(parts, params)
  return {
    account,
    asset,
    recipients,
    isAll,
    receiverPays: params.feePayer === 'receiver',
    notes: params.notes,
    purpose,
  }
}
