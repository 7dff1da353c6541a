// What the states and kinds of the API are called on screen.
import { formatCount } from '../../shared/amount.ts'
import type { Lock } from '../../shared/api/fields.ts'
import type { HistoryRow } from '../../shared/api/history.ts'
import type { Payment } from '../../shared/api/payments.ts'
import { formatDateTime } from '../../shared/time.ts'
import { plural, shorten } from '../format.ts'
import type { Tone } from '../tone.ts'

export const KINDS: Record<HistoryRow['kind'], string> = {
  received: 'Received',
  sent: 'Sent',
  transfer: 'Transfer',
  genesis: 'Founding supply',
  issue: 'Token issued',
  burn: 'Token burnt',
  stake: 'Staked',
  unstake: 'Unstaked',
  withdraw: 'Stake withdrawn',
  governance: 'Validator action',
  offerSigner: 'Offer of the signing',
  acceptSigner: 'Signing taken over',
}

export const STATUSES: Record<Payment['status'], { tone: Tone; label: string; meaning: string }> = {
  confirmed: { tone: 'good', label: 'Confirmed', meaning: 'This computer has verified it. It is final.' },
  pending: {
    tone: 'info',
    label: 'Waiting for confirmation',
    meaning: 'It has been sent. You can close this; it will show under Activity.',
  },
  unknown: {
    tone: 'warn',
    label: 'Sent, no reply yet',
    meaning:
      'It may still confirm, so do not pay again. Its money is set aside until it confirms or expires.',
  },
  paused: {
    tone: 'warn',
    label: 'Paused',
    meaning: 'Part of it has not been sent. Resuming pays nobody twice.',
  },
  cancelled: {
    tone: 'neutral',
    label: 'Cancelled',
    meaning: 'The part that had not been sent never will be.',
  },
  partial: { tone: 'warn', label: 'Partly paid', meaning: 'Some of it is final, and the rest was not paid.' },
  expired: { tone: 'bad', label: 'Expired', meaning: 'It was not confirmed in time, and now cannot be.' },
  conflict: { tone: 'bad', label: 'Conflict', meaning: 'Another payment spent the same money first.' },
  lost: {
    tone: 'bad',
    label: 'Lost',
    meaning: 'It was confirmed in a history that the network has given up, and counts no more.',
  },
  refused: { tone: 'bad', label: 'Refused', meaning: 'The providers would not take it.' },
}

export function titleOf({ kind, label, address, recipients }: HistoryRow): string {
  if (kind === 'received') return label ? `Received · ${label}` : KINDS.received
  if (kind !== 'sent') return KINDS[kind]
  if (recipients.length > 1) return `To ${plural(recipients.length, 'recipient')}`
  return address ? `To ${label ?? shorten(address)}` : KINDS.sent
}

export const isUnderWay = (status: Payment['status']) => status === 'pending' || status === 'unknown'

/** Completes "Available …". */
export const lockEnd = (lock: Lock) =>
  'height' in lock ? `at block ${formatCount(lock.height)}` : `on ${formatDateTime(lock.time)}`
