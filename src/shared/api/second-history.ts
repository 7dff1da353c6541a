import { z } from 'zod'
import { Count, Done, Id, inWallet, onNetwork, page, paging, task, Time } from './fields.ts'
import { HistoryRow } from './history.ts'
import { read, write } from './method.ts'
import { SyncStatus } from './networks.ts'
import { feeChoice, Plan } from './payments.ts'

const link = z.string().min(1).max(16_000).optional()
const id = Id.describe("The lost payment's id")

export const HistoryReview = page(HistoryRow).extend({
  height: Count.describe('The block of the new history up to which it was compared'),
  blockTime: Time,
  lacking: Count.describe("How many rows of the wallet's history it lacks in all"),
})
export type HistoryReview = z.output<typeof HistoryReview>

export const LostPayment = HistoryRow.extend({
  state: z
    .enum(['unsent', 'waiting', 'resent', 'received', 'other'])
    .describe(
      '"unsent": payment.planResend sends it again. "waiting": it cannot be sent again yet. "received": only its sender can. "other": it paid nobody',
    ),
  advice: z.string().describe('What to do about it'),
  resentAs: z.string().nullable().describe('The transaction that took its place'),
})
export type LostPayment = z.output<typeof LostPayment>

export const secondHistoryMethods = {
  'network.reviewHistory': write(
    "Lists the wallet's payments that a second history lacks, newest first, and accepts nothing.",
    {
      ...inWallet,
      link: link.describe("The founder's new invite; by default the history that was signed last"),
      ...paging,
      task,
    },
    HistoryReview,
  ),
  'network.acceptHistory': write(
    "Carries on with the history of the founder's new invite, after a halt for a second history.",
    {
      link: link.describe("The founder's new invite; none on the computer that signs, which keeps its own"),
      code: z
        .string()
        .max(100)
        .optional()
        .describe("That invite's code, as the founder reads it to you; none without an invite"),
      ...onNetwork,
      task,
    },
    SyncStatus,
  ),
  'payment.lost': read(
    'Lists the payments that an accepted history lacks, newest first.',
    {
      ...inWallet,
      ...paging,
      all: z.boolean().default(false).describe('Also gives those that were sent again or dismissed'),
    },
    page(LostPayment).extend({ total: Count }),
  ),
  'payment.planResend': write(
    'Plans sending a lost payment again, so that only one of the two can ever confirm.',
    { ...inWallet, id, ...feeChoice },
    Plan,
  ),
  'payment.dismissLost': write(
    'Takes a lost payment off the list. It stays in the history.',
    { ...inWallet, id },
    Done,
  ),
}
