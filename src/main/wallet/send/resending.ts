// Whoever kept a lost transaction can offer it to the new history, so sending it again must rule it out.
import type { LostPayment } from '../../../shared/api/second-history.ts'
import { SottoError } from '../../../shared/errors.ts'
import { formatDateTime } from '../../../shared/time.ts'
import { hexOf } from '../../ledger/fields.ts'
import { isUnlocked } from '../../ledger/notes.ts'
import type { LightNode } from '../../light/light-node.ts'
import { transactionOf } from '../../light/store/stream-store.ts'
import type { Tokens } from '../books/assets.ts'
import type { History } from '../books/history/history.ts'
import type { Row } from '../books/history/rows.ts'
import type { Notes } from '../books/notes.ts'
import { NATIVE } from '../formats.ts'
import type { FeeRate } from '../plan/fees.ts'
import { type PaymentParts, planPayment } from '../plan/payment-plans.ts'
import { inputsOf, type Plan, plannedNote, purposeOf } from '../plan/plan.ts'
import { type RepeatParts, repeatWarnings } from '../plan/repeats.ts'
import type { Scope } from '../scope.ts'
import type { LostPayments, Spend } from './lost-payments.ts'
import type { Outbox } from './outbox.ts'
import type { Payments } from './payments.ts'

interface ResendParts extends PaymentParts, RepeatParts {
  scope: Scope
  light: LightNode
  notes: Notes
  outbox: Outbox
  tokens: Tokens
  history: History
  payments: Payments
  lost: LostPayments
}

type Prospect = Pick<LostPayment, 'state' | 'advice'> & { resentAs?: string; mustSpend?: string[] }

const waiting = (advice: string): Prospect => ({ state: 'waiting', advice })
const resent = (resentAs: string): Prospect => ({
  state: 'resent',
  advice: 'It has been sent again.',
  resentAs,
})
const READY: Prospect = { state: 'unsent', advice: 'Send it again. Only one of the two can ever confirm.' }

const payeesOf = ({ asset, recipients }: Row) =>
  purposeOf([asset, recipients.map(({ address, amount, memo }) => `${address} ${amount} ${memo}`).sort()])

/** Each attempt claims an idempotency key, so two reviews of one attempt make one payment. */
function attemptOf({ payments }: ResendParts, { transaction }: Row): { key: string; payment?: string } {
  for (let attempt = 0; ; attempt++) {
    const key = `resend/${transaction}/${attempt}`
    const payment = payments.madeWith([key], undefined)
    if (!payment || !['expired', 'conflict', 'refused'].includes(payments.get(payment).status))
      return { key, payment }
  }
}

function spenderOf({ light }: ResendParts, note: string): string | undefined {
  const entry = light.stream.findSpend(Buffer.from(note, 'hex'))
  return entry && hexOf(transactionOf(entry)!.id)
}

/** A transaction that spent one of its notes on the same payees: signed offline, by another copy, or by hand. */
function replacementOf(parts: ResendParts, row: Row): string | undefined {
  const { lost, history } = parts
  const isAnothers = (id: string) => lost.rows().some((other) => attemptOf(parts, other).payment === id)
  return lost
    .versionsOf(row)
    .flatMap(({ inputs }) => inputs)
    .flatMap(({ id }) => spenderOf(parts, id) ?? [])
    .find((id) => {
      const spender = history.rows.find(id)
      return spender && payeesOf(spender) === payeesOf(row) && !isAnothers(id)
    })
}

/** Its notes, then those of the lost transactions that made them: it cannot confirm unless all of these do. */
function notesBehind({ lost }: ResendParts, { inputs }: Spend): Set<string> {
  const spends = lost.rows().map((each) => lost.spendOf(each))
  const makers = new Map(spends.flatMap((spend) => spend.outputs.map((id) => [id, spend])))
  const notes = new Set(inputs.map(({ id }) => id))
  for (const note of notes) for (const { id } of makers.get(note)?.inputs ?? []) notes.add(id)
  return notes
}

/** How a new payment of `row` can rule that version of it out. */
function prospectAgainst(parts: ResendParts, row: Row, version: Spend): Prospect {
  const { notes, light } = parts
  const behind = [...notesBehind(parts, version)]
  const held = behind
    .flatMap((id) => notes.find(id) ?? [])
    .filter(({ account, asset }) => account === row.account && (asset === row.asset || asset === NATIVE))
  const stateOf = notes.states()
  const free = held.find((note) => stateOf(note) === 'spendable')
  if (free) return { ...READY, mustSpend: [free.id] }
  if (held.some((note) => stateOf(note) === 'reserved'))
    return waiting('A payment under way spends the same money. Wait until it has confirmed.')
  const { expiresAt } = version
  if (light.tip().time > expiresAt || behind.some((id) => spenderOf(parts, id))) return READY
  if (held.some((note) => stateOf(note) === 'frozen'))
    return waiting('The note that it spent is frozen. Unfreeze it first.')
  return waiting(
    `The first could still confirm until ${formatDateTime(expiresAt)}. Send it again after that.`,
  )
}

function prospectOf(parts: ResendParts, row: Row): Prospect {
  const { lost, light } = parts
  if (row.kind === 'received') return { state: 'received', advice: 'Ask its sender to send it again.' }
  if (row.recipients.length === 0) return { state: 'other', advice: 'Do it again if you still want it.' }
  const isInLedger = ({ transaction }: Row) => light.stream.findTransaction(Buffer.from(transaction, 'hex'))
  const paid = lost.lineOf(row).find(isInLedger)
  if (paid) return { ...resent(paid.transaction), advice: 'The first payment has confirmed after all.' }
  // One that was signed offline has claimed no key, and once it is lost too, no note tells of it.
  const successor = () => lost.rows().find((other) => lost.lineOf(other)[1]?.transaction === row.transaction)
  const replacement = attemptOf(parts, row).payment ?? replacementOf(parts, row) ?? successor()?.transaction
  if (replacement) return resent(replacement)
  if (!parts.scanning.state().complete) return waiting('Wait until the wallet has caught up.')

  const prospects = lost.versionsOf(row).map((version) => prospectAgainst(parts, row, version))
  const mustSpend = prospects.flatMap((prospect) => prospect.mustSpend ?? [])
  return prospects.find(({ state }) => state === 'waiting') ?? { ...READY, mustSpend }
}

export function lostView(parts: ResendParts, row: Row): LostPayment {
  const { state, advice, resentAs = null } = prospectOf(parts, row)
  return { ...parts.history.view(row), state, advice, resentAs }
}

/** A plan that is signed offline claims no key, so plans that were made before it left are held against its notes. */
function asResend(parts: ResendParts, row: Row, plan: Plan): Plan {
  const { key } = attemptOf(parts, row)
  const exports = () => parts.lost.exportsOf(row.transaction)
  const known = exports().length
  const spent = inputsOf(plan.steps[0]!).map(plannedNote)
  const isApart = ({ inputs }: Spend) => !inputs.some(({ id }) => spent.includes(id))
  const isOvertaken = () =>
    parts.payments.madeWith([key], undefined) !== undefined || exports().slice(known).some(isApart)
  return { ...plan, key, resends: row.transaction, isOvertaken }
}

export function planResend(parts: ResendParts, id: string, rate: FeeRate) {
  const row = parts.lost.row(id)
  const { state, advice, mustSpend } = prospectOf(parts, row)
  if (state === 'resent') throw new SottoError('already_resent', advice, { field: 'id' })
  if (state !== 'unsent')
    throw new SottoError('cannot_resend', `This cannot be sent again from here now. ${advice}`, {
      field: 'id',
    })
  const at = parts.notes.nextBlock()
  const recipients = row.recipients.map(({ lock, ...recipient }) => ({
    ...recipient,
    lock: isUnlocked(lock, at) ? undefined : lock,
  }))
  const order = {
    account: parts.wallet.accounts.get(row.account),
    asset: parts.tokens.label(row.asset),
    recipients,
    isAll: false,
    receiverPays: false,
    notes: undefined,
    mustSpend,
    purpose: purposeOf(['resend', row.transaction]),
  }
  const plan = asResend(parts, row, planPayment(parts, order, rate))
  const asked = recipients.map((recipient) => ({ ...recipient, isRequest: false }))
  return { ...plan, warn: (signal: AbortSignal) => repeatWarnings(parts, row.asset, asked, signal) }
}
