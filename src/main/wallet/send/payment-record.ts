import { formatAmount } from '../../../shared/amount.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import type { Payment } from '../../../shared/api/payments.ts'
import { isoTime } from '../../../shared/time.ts'
import { isUnderWay, type Outbox, type Sent } from './outbox.ts'
import { feeOf, type Step } from '../plan/plan.ts'

/** One transaction of a payment. All its attempts spend the same notes, so at most one can confirm. */
export interface Part {
  /** Unset for one that was signed elsewhere. */
  step?: Step
  fee: bigint
  recipients: number
  /** Transaction ids, oldest first. */
  attempts: string[]
}

export interface PaymentRecord {
  id: string
  created: number
  asset: AssetLabel
  amount: bigint
  parts: Part[]
  isCancelled: boolean
  /** The lost transaction that it sent again. */
  resends?: string
}

/** The attempt that confirmed, or else the last. Nothing if the part was never signed. */
export function outcomeOf({ attempts }: Part, outbox: Outbox): (Sent & { id: string }) | undefined {
  const outcomes = attempts.map((id) => ({ id, ...outbox.get(id)! }))
  return outcomes.find(({ status }) => status === 'confirmed' || status === 'lost') ?? outcomes.at(-1)
}

/** Never signed, or failed. What was lost is sent again by itself, and not by resuming its batch. */
export const isOutstanding = (outcome: Sent | undefined) =>
  outcome?.status !== 'confirmed' && outcome?.status !== 'lost' && !isUnderWay(outcome?.status)

/** Only a batch goes on after a failure. A single payment that failed is planned afresh. */
export const isBatch = ({ parts }: PaymentRecord) => parts.length > 1 && parts.every(({ step }) => step)

type Standing = Pick<Payment, 'status' | 'reason'>

/** A failure speaks for the whole payment only if none of it has confirmed, or still may. */
function standingOf(sent: Sent[]): Standing {
  const having = (wanted: Sent['status']) => sent.filter(({ status }) => status === wanted)
  const [underWay] = [...having('unknown'), ...having('pending')]
  const failed = sent.find(isOutstanding) ?? having('lost')[0]
  const confirmed = having('confirmed').length
  if (underWay || !failed || confirmed === 0) return underWay ?? sent[0]!
  const reason = `Only ${confirmed} of its ${sent.length} transactions confirmed. See in the history who was paid, and pay only the others.`
  return { status: 'partial', reason }
}

export function paymentView(
  record: PaymentRecord,
  {
    outbox,
    coin,
    isRunning,
    fault,
  }: { outbox: Outbox; coin: AssetLabel; isRunning: boolean; fault?: string },
): Payment {
  const { id, asset, parts, isCancelled } = record
  const outcomes = parts.map((part) => outcomeOf(part, outbox))
  const sent = outcomes.filter((outcome) => outcome !== undefined)
  const isHeld = isBatch(record) && outcomes.some(isOutstanding)
  const pause = fault ?? sent.find(isOutstanding)?.reason ?? 'It was interrupted. Resume it to send the rest.'
  const held = isCancelled ? 'cancelled' : isRunning ? 'pending' : 'paused'
  const standing: Standing = isHeld
    ? { status: held, reason: held === 'paused' ? pause : null }
    : standingOf(sent)
  const recipientsOf = (some: Part[]) => some.reduce((sum, { recipients }) => sum + recipients, 0)
  return {
    id,
    status: standing.status,
    reason: standing.reason,
    asset,
    amount: formatAmount(record.amount, asset.decimals),
    fee: formatAmount(feeOf(parts), coin.decimals),
    recipients: recipientsOf(parts),
    paid: recipientsOf(parts.filter((_, i) => outcomes[i]?.status === 'confirmed')),
    transactions: sent.map(({ id, status, height }) => ({ id, status, height })),
    created: isoTime(record.created),
  }
}
