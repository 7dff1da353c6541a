import { z } from 'zod'
import { notice } from './accounts.ts'
import {
  account,
  Address,
  Amount,
  asset,
  AssetLabel,
  Count,
  Id,
  inWallet,
  Label,
  list,
  Lock,
  page,
  paging,
  SavedFile,
  Time,
} from './fields.ts'
import { read, write } from './method.ts'

export const TransactionStatus = z
  .enum(['unknown', 'pending', 'confirmed', 'expired', 'conflict', 'refused', 'lost'])
  .describe(
    '"unknown": no reply came, so it may yet confirm. "refused" is only a provider\'s word, until it expires or the next payment spends one of its notes. "expired" and "conflict" are final. "lost": it was confirmed in a history that has been given up',
  )
export type TransactionStatus = z.output<typeof TransactionStatus>

const HistoryKind = z.enum([
  'received',
  'sent',
  'transfer',
  'genesis',
  'issue',
  'burn',
  'stake',
  'unstake',
  'withdraw',
  'governance',
  'offerSigner',
  'acceptSigner',
])

export const HistoryRow = z.object({
  id: z.string(),
  transaction: z.string(),
  kind: HistoryKind,
  status: TransactionStatus,
  asset: AssetLabel,
  amount: Amount.describe('Negative for money going out; the fee is apart'),
  fee: Amount.describe('What this wallet paid, in the native coin'),
  memo: z.string(),
  note: z.string().describe('A private note, which never leaves this wallet'),
  account: z.string(),
  address: Address.nullable().describe(
    'Where the money went: the recipient, or the own address that was paid',
  ),
  label: z.string().nullable().describe("That address's contact name or label"),
  recipients: z.array(
    z.object({ address: Address, amount: Amount, memo: z.string(), lock: Lock.nullable() }),
  ),
  lock: Lock.nullable(),
  height: Count.nullable(),
  time: Time,
})
export type HistoryRow = z.output<typeof HistoryRow>

const range = {
  from: Time.optional().describe('The start of the period, which is included'),
  to: Time.optional().describe('The end of the period, which is included'),
}

const filters = {
  search: Label.optional().describe('Looks in memos, notes, labels, addresses, amounts and ids'),
  kind: HistoryKind.optional(),
  account,
  asset: Id.optional().describe('"native", or a token\'s id'),
  ...range,
}

export const historyMethods = {
  'history.list': read(
    'Lists payments, newest first.',
    { ...inWallet, ...paging, ...filters },
    page(HistoryRow).extend({ notice }),
  ),
  'history.get': read('Gives one row of the history.', { ...inWallet, id: Id }, HistoryRow),
  'history.setNote': write(
    'Sets the private note of a row.',
    { ...inWallet, id: Id, note: Label },
    HistoryRow,
  ),
  'history.changes': read(
    'Lists the rows that were confirmed after a cursor, oldest first, so that a program misses none.',
    { ...inWallet, cursor: Id.optional().describe('From the start by default'), limit: paging.limit },
    page(z.object({ cursor: z.string(), row: HistoryRow })).extend({
      latest: z.string().describe('The cursor of the present'),
    }),
  ),
  'history.chart': read(
    'Gives the balance over time, in at most 200 points.',
    { ...inWallet, account, asset, ...range },
    list(z.object({ time: Time, balance: Amount })).extend({ notice }),
  ),
  'history.export': read(
    'Exports the history with a running balance, and staking rewards apart from principal.',
    { ...inWallet, format: z.enum(['csv', 'json']).default('csv'), ...filters },
    z.object({ file: SavedFile, notice, warnings: z.array(z.string()) }),
  ),
}
