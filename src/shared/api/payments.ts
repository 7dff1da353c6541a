import { z } from 'zod'
import {
  account,
  Address,
  Amount,
  asset,
  AssetLabel,
  authority,
  Count,
  FileContent,
  Id,
  inWallet,
  Label,
  list,
  Lock,
  Memo,
  ofWallet,
  onNetwork,
  page,
  paging,
  SavedFile,
  task,
  Time,
} from './fields.ts'
import { TransactionStatus } from './history.ts'
import { read, write } from './method.ts'
import { listChoice, ListColumn, ListTable } from './payment-lists.ts'

export const MAX_RECIPIENTS = 5000

const Speed = z.enum(['low', 'normal', 'priority'])

export const MAX_FEE_MULTIPLE = 2 ** 30
const FeeMultiple = z
  .int()
  .min(1)
  .max(MAX_FEE_MULTIPLE)
  .refine((multiple) => (multiple & (multiple - 1)) === 0, 'Give a power of two, such as 16, 32 or 64.')
  .describe('Pays this many times the minimum fee rate: a power of two; by default the speed chooses')

/** @public The API reference names it. */
export const Recipient = z.strictObject({
  address: Address,
  amount: Amount.describe('A decimal string, or "all" for a single recipient'),
  memo: Memo.default(''),
  lock: Lock.optional(),
  name: Label.optional().describe("Who is meant; the review warns if the wallet's contacts disagree"),
  isRequest: z
    .boolean()
    .optional()
    .describe('It comes from a payment link; the review warns of any earlier payment of that request'),
})

/** Every method that spends first makes a plan, which needs no spend key; payment.confirm signs it. */
export const Plan = z.object({
  plan: z.string().describe('The id to pass to payment.confirm'),
  summary: z.string().describe('One sentence on what signing this does'),
  payments: z.array(
    z.object({
      address: Address,
      amount: Amount,
      memo: z.string(),
      lock: Lock.nullable(),
      label: z.string().nullable(),
    }),
  ),
  asset: AssetLabel,
  amount: Amount.describe('What is paid, staked, issued or burnt in all'),
  fee: Amount.describe('In the native coin, over all transactions'),
  change: Amount,
  inputs: Count,
  size: Count.describe('In bytes, over all transactions'),
  transactions: Count,
  hiddenAmong: Count.describe('The fewest real notes in any ring, the spent one included'),
  needsKeyPassword: z.boolean(),
  watchOnly: z.boolean().describe('This wallet cannot sign; export the plan instead'),
  outbid: z
    .object({ multiple: Count, needed: Count })
    .nullable()
    .describe(
      "Set if a provider says that the next block takes a higher multiple of the minimum fee than the plan's",
    ),
  warnings: z.array(z.string()),
})
export type Plan = z.output<typeof Plan>

export const Payment = z.object({
  id: z.string().describe("The first transaction's id"),
  status: z
    .union([TransactionStatus, z.literal(['paused', 'cancelled', 'partial'])])
    .describe(
      '"paused": a batch waits for payment.resume. "partial": only some of an offline-signed one confirmed',
    ),
  reason: z.string().nullable(),
  asset: AssetLabel,
  amount: Amount,
  fee: Amount,
  recipients: Count,
  paid: Count.describe('Recipients whose transaction is confirmed'),
  transactions: z.array(z.object({ id: z.string(), status: TransactionStatus, height: Count.nullable() })),
  created: Time,
})
export type Payment = z.output<typeof Payment>

export const Note = z.object({
  id: z.string(),
  account: z.string(),
  asset: AssetLabel,
  amount: Amount,
  memo: z.string(),
  state: z.enum(['spendable', 'frozen', 'locked', 'reserved']),
  lock: Lock.nullable(),
  height: Count,
  time: Time,
})
export type Note = z.output<typeof Note>

export const speedAndCap = {
  speed: Speed.default('normal'),
  maxFee: Amount.optional().describe('Refuses the plan if its fee would be higher'),
}
export const feeMultiple = FeeMultiple.optional()
/** A released method with other parameters after its speed and cap takes the two parts apart, to keep their order. */
export const feeChoice = { ...speedAndCap, feeMultiple }
const notes = z.array(Id).max(1000).optional().describe('Spends these notes and no others')
const payments = z.array(Recipient).min(1).max(MAX_RECIPIENTS)
const options = {
  asset,
  account,
  ...speedAndCap,
  feePayer: z.enum(['sender', 'receiver']).default('sender'),
  notes,
}
const listFile = { file: FileContent, asset, ...onNetwork, ...listChoice }
const idempotencyKey = Id.optional().describe('The same key never pays twice, across restarts too')

export const paymentMethods = {
  'payment.fees': read(
    'Gives the three fee rates and their expected waits.',
    onNetwork,
    list(z.object({ speed: Speed, multiple: Count, typicalFee: Amount, waitSeconds: Count })),
  ),
  'payment.readFile': read(
    'Reads a list of payments, and refuses one whose columns or asset are in doubt.',
    listFile,
    z.object({
      payments: z.array(
        z.object({ address: Address, amount: Amount, memo: z.string(), name: z.string().optional() }),
      ),
      total: Amount,
      warnings: z.array(z.string()),
      columns: z.array(ListColumn).describe('How each column was read'),
    }),
  ),
  'payment.previewFile': read(
    'Shows the top of a list of payments as a table, with what is in doubt about it.',
    listFile,
    ListTable,
  ),
  'payment.plan': write(
    'Plans a payment to one or many, and sends nothing.',
    { ...inWallet, payments, ...options, feeMultiple },
    Plan,
  ),
  'payment.planTransfer': write(
    "Plans a transfer between two of the wallet's accounts.",
    { ...inWallet, from: Id, to: Id, amount: Amount, memo: Memo.default(''), asset, ...feeChoice },
    Plan,
  ),
  'payment.planAgain': write(
    'Plans the same as an earlier plan, at another fee.',
    { ...inWallet, plan: Id, feeMultiple: FeeMultiple },
    Plan,
  ),
  'payment.confirm': write(
    'Signs a plan exactly as it was reviewed, saves it, then sends it.',
    { ...inWallet, plan: Id, idempotencyKey, ...authority, task },
    Payment,
  ),
  'payment.send': write(
    'Plans, signs and sends a payment in one step.',
    { ...inWallet, payments, idempotencyKey, ...options, ...authority, task, feeMultiple },
    Payment,
  ),
  'payment.get': read('Says how a payment stands.', { ...inWallet, id: Id }, Payment),
  'payment.list': read(
    'Lists the payments sent from this file, newest first.',
    { ...inWallet, ...paging, unfinished: z.boolean().default(false) },
    page(Payment),
  ),
  'payment.wait': read(
    'Waits until a payment is confirmed, has failed or is paused.',
    { ...inWallet, id: Id, task },
    Payment,
  ),
  'payment.resume': write(
    'Goes on with an interrupted batch, paying nobody twice.',
    { ...inWallet, id: Id, ...authority, task },
    Payment,
  ),
  'payment.cancel': write(
    'Gives up the part of a batch that has not been sent.',
    { ...inWallet, id: Id },
    Payment,
  ),
  'offline.export': write(
    'Writes a plan to a file for an offline wallet to sign.',
    { ...inWallet, plan: Id },
    z.object({ file: SavedFile }),
  ),
  'offline.review': write(
    'Recomputes an exported plan from the keys alone.',
    { ...ofWallet, file: FileContent },
    Plan,
  ),
  'offline.sign': write(
    'Signs an exported plan. Needs no network.',
    { ...ofWallet, file: FileContent, ...authority, task },
    z.object({ file: SavedFile }),
  ),
  'offline.broadcast': write(
    'Sends what the offline wallet signed.',
    { ...inWallet, file: FileContent },
    Payment,
  ),
  'note.list': read(
    'Lists unspent notes, newest first.',
    { ...inWallet, ...paging, account, asset: Id.optional() },
    page(Note),
  ),
  'note.freeze': write(
    'Keeps a note out of payments, or lets it back in.',
    { ...inWallet, id: Id, frozen: z.boolean().default(true) },
    Note,
  ),
  'note.planMerge': write(
    'Plans merging many notes into few.',
    { ...inWallet, notes, asset, account, ...feeChoice },
    Plan,
  ),
}
