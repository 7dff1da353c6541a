import { z } from 'zod'
import {
  account,
  Address,
  Amount,
  asset,
  AssetLabel,
  Done,
  Id,
  inWallet,
  Label,
  Memo,
  Name,
  onNetwork,
  page,
  paging,
  Time,
} from './fields.ts'
import { read, write } from './method.ts'

export const Contact = z.object({
  id: z.string(),
  name: z.string(),
  address: Address,
  note: z.string(),
  label: z.string().describe('The name, with what tells it from another contact of that name'),
})
export type Contact = z.output<typeof Contact>

export const PaymentRequest = z.object({
  id: z.string(),
  link: z.string(),
  address: Address.describe('Made for this request alone'),
  asset: AssetLabel,
  amount: Amount.nullable(),
  memo: z.string(),
  received: Amount.describe('Time-locked notes do not count'),
  overpaid: Amount.describe('What was received above the amount; the status is then still "paid"'),
  status: z.enum(['open', 'partial', 'paid']),
  created: Time,
})
export type PaymentRequest = z.output<typeof PaymentRequest>

export const contactMethods = {
  'contact.list': read(
    'Lists contacts by name.',
    { ...inWallet, ...paging, search: Label.optional() },
    page(Contact),
  ),
  'contact.save': write(
    'Adds a contact or, given an id, changes one.',
    { ...inWallet, name: Name, address: Address, note: Label.default(''), id: Id.optional() },
    Contact,
  ),
  'contact.remove': write('Removes a contact.', { ...inWallet, id: Id }, Done),
  'request.create': write(
    'Makes a payment request with a fresh address.',
    { ...inWallet, amount: Amount.optional(), memo: Memo.default(''), asset, account },
    PaymentRequest,
  ),
  'request.list': read(
    'Lists payment requests, newest first.',
    { ...inWallet, ...paging },
    page(PaymentRequest),
  ),
  'request.get': read('Gives one payment request.', { ...inWallet, id: Id }, PaymentRequest),
  'request.remove': write(
    'Forgets a payment request. Its address keeps working.',
    { ...inWallet, id: Id },
    Done,
  ),
  'request.read': read(
    'Reads a sotto: payment link.',
    { link: z.string().max(4000), ...onNetwork },
    z.object({ address: Address, asset: AssetLabel, amount: Amount.nullable(), memo: z.string() }),
  ),
}
