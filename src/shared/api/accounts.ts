import { z } from 'zod'
import {
  account,
  Address,
  Amount,
  AssetLabel,
  Count,
  Id,
  inWallet,
  Label,
  list,
  Name,
  page,
  paging,
  Time,
} from './fields.ts'
import { read, write } from './method.ts'

/** @public The API reference names it. */
export const TokenBalance = z.object({
  asset: AssetLabel,
  spendable: Amount,
  pending: Amount,
  locked: Amount,
  unasked: z.boolean().describe('It arrived although this wallet never issued, requested or accepted it'),
  sharesTicker: z.boolean().describe('Another asset has the same ticker, or one that looks it'),
})

export const notice = z
  .string()
  .optional()
  .describe('Set while a start date hides older payments: says what was skipped, and how to rescan')

export const Balance = z.object({
  spendable: Amount,
  pending: Amount.describe('Change and transfers that wait for confirmation'),
  locked: Amount.describe('Time-locked or frozen'),
  staked: Amount,
  unbonding: Amount,
  total: Amount,
  asset: AssetLabel,
  complete: z
    .boolean()
    .describe(
      'False while a scan is under way or a start date hides older payments, when the figures may be too low or high',
    ),
  height: Count,
  tokens: z.array(TokenBalance),
  reserved: Amount.optional().describe(
    'While payments wait to confirm: the coins in the notes that they spend',
  ),
  reservedUntil: Time.optional().describe('When the last of those payments expires'),
  reservedReason: z.string().optional().describe('The same as sentences, with tokens and change'),
  skippedBefore: Time.nullable().describe(
    'Payments before this time were not looked for; wallet.rescan finds them',
  ),
  notice,
})
export type Balance = z.output<typeof Balance>

export const Account = z.object({
  id: z.string(),
  name: z.string(),
  key: z.string().describe("The key entry's id"),
  watchOnly: z.boolean(),
  needsKeyPassword: z.boolean(),
  address: Address.describe("The account's first address"),
  spendable: Amount,
})
export type Account = z.output<typeof Account>

export const OwnAddress = z.object({
  id: z.string(),
  address: Address,
  account: z.string(),
  label: z.string(),
  payments: Count.describe('How many payments it has received'),
})
export type OwnAddress = z.output<typeof OwnAddress>

export const accountMethods = {
  'balance.get': read('Gives the balance of a wallet, or of one account.', { ...inWallet, account }, Balance),
  'account.list': read("Lists a wallet's accounts.", inWallet, list(Account).extend({ notice })),
  'account.create': write('Adds an account.', { ...inWallet, name: Name, key: Id.optional() }, Account),
  'account.rename': write('Renames an account.', { ...inWallet, account: Id, name: Name }, Account),
  'address.get': read("Gives an account's first address.", { ...inWallet, account }, OwnAddress),
  'address.create': write(
    'Makes a fresh address that links to no other.',
    { ...inWallet, account, label: Label.default('') },
    OwnAddress,
  ),
  'address.list': read(
    'Lists addresses, newest first.',
    { ...inWallet, account, ...paging },
    page(OwnAddress),
  ),
  'address.setLabel': write('Labels an address.', { ...inWallet, id: Id, label: Label }, OwnAddress),
  'address.check': read(
    'Reads an address as it was pasted, or says what is wrong with it.',
    { ...inWallet, address: Address },
    z.object({ address: Address, own: z.boolean(), contact: z.string().nullable() }),
  ),
}
