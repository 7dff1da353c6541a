import { formatAddress } from '../../../shared/address.ts'
import { formatCount, parsePositiveAmount } from '../../../shared/amount.ts'
import type { AssetLabel, Lock as ApiLock } from '../../../shared/api/fields.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import { readAddress } from '../../crypto/addresses.ts'
import { encodeMemo } from '../../crypto/memo.ts'
import { MAX_INPUTS, MAX_OUTPUTS } from '../../ledger/limits.ts'
import { isUnlocked, type Lock } from '../../ledger/notes.ts'
import { YEAR } from '../../ledger/parameters.ts'
import type { StoredAccount } from '../books/accounts.ts'
import { NATIVE, sumOf, withTicker } from '../formats.ts'
import type { Recipient } from '../books/history/rows.ts'
import type { Session } from '../session.ts'
import { type Funds, tooManyInputs } from './funds.ts'
import { feeOf, inputsOf, type Plan, purposeOf, type Step } from './plan.ts'
import { planOf, withFunds } from './planning.ts'
import { plannedNote } from './readiness.ts'
import { repeatWarnings } from './repeats.ts'

/** One output is the change. */
const RECIPIENTS_PER_STEP = MAX_OUTPUTS - 1
const MAX_HEIGHT = 2 ** 48 - 1

interface PaymentWish {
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

/** A wish that has been read and checked, without a look at the balance. */
interface PaymentOrder {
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
export function payingAccount({ wallet, notes }: Session, wish: Pick<PaymentWish, 'account' | 'notes'>) {
  if (wish.notes?.length === 0)
    throw new SottoError('unusable_note', 'Choose at least one note.', { field: 'notes' })
  return wallet.accounts.get(wish.account ?? (wish.notes && notes.find(wish.notes[0]!)?.account))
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
export function readPaymentWish(
  session: Session,
  wish: PaymentWish,
  fieldOf = (i: number, name: string) => `payments.${i}.${name}`,
): PaymentOrder {
  const asset = session.tokens.label(wish.asset)
  const isAll = wish.payments.some(({ amount }) => amount.trim().toLowerCase() === 'all')
  if (isAll && wish.payments.length > 1) {
    throw new SottoError('invalid_amount', 'Only a single recipient can be sent everything.', {
      field: 'payments',
    })
  }
  if (wish.feePayer === 'receiver' && asset.id !== NATIVE) {
    const message = "A token's fee is paid in the network's coin, so the receiver cannot bear it."
    throw new SottoError('invalid_fee_payer', message, { field: 'feePayer' })
  }
  const recipients = wish.payments.map(({ address, amount, memo, lock }, i) => {
    encodeMemo(memo, fieldOf(i, 'memo'))
    return {
      address: formatAddress(readAddress(address, session.light.chainId, fieldOf(i, 'address'))),
      amount: isAll ? 0n : parsePositiveAmount(amount, asset.decimals, { field: fieldOf(i, 'amount') }),
      memo: memo.toWellFormed(),
      lock: lockOf(lock),
    }
  })
  const asked = recipients.map(({ address, amount, memo, lock }) => [address, String(amount), memo, lock])
  const purpose = purposeOf([asset.id, asked])
  const account = payingAccount(session, wish)
  return {
    account,
    asset,
    recipients,
    isAll,
    receiverPays: wish.feePayer === 'receiver',
    notes: wish.notes,
    purpose,
  }
}

function checkLocks(session: Session, recipients: Recipient[]): void {
  const at = session.notes.nextBlock()
  const place = recipients.findIndex(
    ({ lock }) => lock && (isUnlocked(lock, at) || (lock.kind === 'height' && lock.height > MAX_HEIGHT)),
  )
  if (place < 0) return
  throw new SottoError(
    'invalid_lock',
    `Lock it until a date in the future, or a block from ${formatCount(at.height + 1)} to ${formatCount(MAX_HEIGHT)}.`,
    {
      field: `payments.${place}.lock`,
    },
  )
}

/** In equal parts; the first recipients bear what does not divide. */
function chargeReceivers(step: Step, coin: AssetLabel): void {
  const shares = BigInt(step.payments.length)
  step.payments = step.payments.map((payment, i) => {
    const share = step.fee / shares + (BigInt(i) < step.fee % shares ? 1n : 0n)
    if (payment.amount > share) return { ...payment, amount: payment.amount - share }
    const message = `${withTicker(payment.amount, coin)} does not cover its fee of ${withTicker(share, coin)}. Send more.`
    throw new SottoError('amount_below_fee', message, { field: 'amount' })
  })
}

function addEverything(funds: Funds, recipient: Recipient): void {
  const { asset } = funds.source
  const inputs = funds.worthSpending()
  if (inputs.length === 0) throw funds.lack(asset.id === NATIVE ? funds.feeOf({}, 1) + 1n : 1n)
  if (inputs.length > MAX_INPUTS) throw tooManyInputs(inputs.length)
  const isFeeIncluded = asset.id === NATIVE
  const step = funds.add({ payments: [{ ...recipient, amount: sumOf(inputs) }], inputs, isFeeIncluded })
  if (isFeeIncluded) chargeReceivers(step, asset)
}

/** Fills each transaction, or half fills it where the notes are too small for more. */
function addBatch(funds: Funds, { recipients, receiverPays }: PaymentOrder): void {
  funds.require(sumOf(recipients))
  let [done, room] = [0, RECIPIENTS_PER_STEP]
  while (done < recipients.length) {
    const payments = recipients.slice(done, done + room)
    try {
      const step = funds.add({ payments, isFeeIncluded: receiverPays })
      if (receiverPays) chargeReceivers(step, funds.source.asset)
      done += payments.length
      room = RECIPIENTS_PER_STEP
    } catch (error) {
      if (!hasCode(error, 'too_many_inputs') || payments.length === 1) throw error
      room = Math.floor(payments.length / 2)
    }
  }
}

function warningsFor(
  { light, scope, outbox }: Session,
  { asset, recipients }: PaymentOrder,
  steps: Step[],
): string[] {
  const distinct = new Set(recipients.map(({ address, amount, memo }) => `${address} ${amount} ${memo}`))
  const farAway = {
    height: light.tip().height + YEAR / light.parameters().heartbeatPeriod,
    time: scope.host.now() + YEAR,
  }
  const paid = sumOf(steps.flatMap((step) => step.payments))
  const spentFirst = new Set(inputsOf(steps[0]!).map(plannedNote))
  const spendsChange = (step: Step) => inputsOf(step).some((coin) => 'changeOf' in coin)
  const restsOnFirst = steps.slice(1).every(spendsChange)
  const warnings = [
    [...outbox.contested()].some((note) => !spentFirst.has(note) || !restsOnFirst) &&
      'A payment that a provider refused has not expired yet. It spends other notes, so both could confirm.',
    distinct.size < recipients.length &&
      'The list pays an address the same amount twice, with the same memo.',
    asset.id === NATIVE && feeOf(steps) > paid && 'The fee is more than the amount.',
    asset.distinctTicker !== undefined &&
      `Another asset is also called ${asset.ticker}, or nearly so. This one's id begins with ${asset.id.slice(0, 8)}.`,
    recipients.some(({ lock }) => !isUnlocked(lock, farAway)) &&
      'A lock may last for over a year, and nobody can lift it.',
    steps.some(spendsChange) &&
      'Some transactions spend the change of earlier ones. Keep the wallet open until all are sent.',
  ]
  return warnings.filter((warning) => warning !== false)
}

/** Whether these people were paid already, and are who the wish says they are. */
export async function recipientWarnings(
  session: Session,
  wish: PaymentWish,
  { asset, recipients }: PaymentOrder,
  signal: AbortSignal,
) {
  const asked = recipients.map((recipient, i) => {
    const { name = '', isRequest = false } = wish.payments[i]!
    return { ...recipient, name: name.trim(), isRequest }
  })
  return [
    ...(await repeatWarnings(session, asset.id, asked, signal)),
    ...session.lost.warnings(asset.id, recipients, session.light.tip().time),
    ...session.contacts.disagreements(asked.filter(({ name }) => name !== '')),
  ]
}

export function planPayment(session: Session, order: PaymentOrder, rate: bigint): Plan {
  const { account, asset, notes, mustSpend, purpose } = order
  checkLocks(session, order.recipients)
  return withFunds(session, { account, asset, notes, mustSpend, rate }, (funds) => {
    if (order.isAll) addEverything(funds, order.recipients[0]!)
    else addBatch(funds, order)
    return { ...planOf(asset, funds.steps, warningsFor(session, order, funds.steps)), purpose }
  })
}
