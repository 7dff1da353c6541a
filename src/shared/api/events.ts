import { z } from 'zod'
import { Balance } from './accounts.ts'
import { Amount, Count, Time } from './fields.ts'
import { HistoryRow } from './history.ts'
import { SyncStatus } from './networks.ts'
import { ScanState } from './wallets.ts'

const where = { wallet: z.string(), network: z.string() }

export const EVENTS = {
  block: z.object({ network: z.string(), height: Count, time: Time }).describe('A new block is verified.'),
  sync: SyncStatus.describe("A network's sync state changed."),
  scan: ScanState.extend(where).describe("A wallet's scan moved on."),
  balance: z.object({ ...where, balance: Balance }).describe('A balance changed.'),
  transaction: z
    .object({
      ...where,
      row: HistoryRow,
      cursor: z.string().nullable().describe('Set once the row is confirmed'),
    })
    .describe('A row of the history appeared or changed.'),
  dropped: z
    .object({ ...where, row: HistoryRow })
    .describe(
      'A sent transaction expired, met a conflict or was refused, or a confirmed one was lost with its history.',
    ),
  reward: z
    .object({ ...where, position: z.string(), amount: Amount, height: Count })
    .describe('A stake earned a reward.'),
  progress: z
    .object({ task: z.string(), step: z.string(), done: Count, total: Count })
    .describe('A call with a task name moved on.'),
  changed: z
    .object({ what: z.enum(['wallets', 'networks', 'config']) })
    .describe('A list is out of date; a wallet locked, for instance.'),
}

export type EventName = keyof typeof EVENTS
export type EventData<Name extends EventName> = z.output<(typeof EVENTS)[Name]>
export type AppEvent = { [Name in EventName]: { name: Name; data: EventData<Name> } }[EventName]
