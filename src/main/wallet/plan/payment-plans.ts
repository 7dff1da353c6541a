import { formatCount } from '../../../shared/amount.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import { MAX_INPUTS, MAX_OUTPUTS } from '../../ledger/limits.ts'
import { isUnlocked } from '../../ledger/notes.ts'
import { YEAR } from '../../ledger/parameters.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Contacts } from '../books/contacts.ts'
import type { Recipient } from '../books/history/rows.ts'
import { NATIVE, sumOf, withTicker } from '../formats.ts'
import type { Scope } from '../scope.ts'
import type { LostPayments } from '../send/lost-payments.ts'
import type { FeeRate } from './fees.ts'
import { type Funds, type FundsParts, tooManyInputs } from './funds.ts'
import { withFunds } from './merging.ts'
import type { PaymentOrder, PaymentParams } from './payment-order.ts'
import { feeOf, inputsOf, type Plan, plannedNote, planOf, type Step } from './plan.ts'
import { type RepeatParts, repeatWarnings } from './repeats.ts'

export interface PaymentParts extends FundsParts {
  scope: Scope
}

interface RecipientParts extends RepeatParts {
  light: LightNode
  contacts: Pick<Contacts, 'nameOf' | 'disagreements'>
  lost: Pick<LostPayments, 'warnings'>
}

/** One output is the change. */
const RECIPIENTS_PER_STEP = MAX_OUTPUTS - 1
const MAX_HEIGHT = 2 ** 48 - 1

function checkLocks(parts: PaymentParts, recipients: Recipient[]): void {
  const at = parts.notes.nextBlock()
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
  { light, scope, outbox }: PaymentParts,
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

/** Whether these people were paid already, and are who the caller says they are. */
export async function recipientWarnings(
  parts: RecipientParts,
  params: PaymentParams,
  { asset, recipients }: PaymentOrder,
  signal: AbortSignal,
) {
  const asked = recipients.map((recipient, i) => {
    const { name = '', isRequest = false } = params.payments[i]!
    return { ...recipient, name: name.trim(), isRequest }
  })
  return [
    ...(await repeatWarnings(parts, asset.id, asked, signal)),
    ...parts.lost.warnings(asset.id, recipients, parts.light.tip().time),
    ...parts.contacts.disagreements(asked.filter(({ name }) => name !== '')),
  ]
}

export function planPayment(parts: PaymentParts, order: PaymentOrder, rate: FeeRate): Plan {
  const { account, asset, notes, mustSpend, purpose } = order
  checkLocks(parts, order.recipients)
  return withFunds(parts, { account, asset, notes, mustSpend, rate }, (funds) => {
    if (order.isAll) addEverything(funds, order.recipients[0]!)
    else addBatch(funds, order)
    return { ...planOf(asset, funds.steps, warningsFor(parts, order, funds.steps)), purpose }
  })
}
