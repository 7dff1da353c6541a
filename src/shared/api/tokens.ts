import { z } from 'zod'
import {
  account,
  Amount,
  AssetLabel,
  Count,
  Done,
  Id,
  inWallet,
  Name,
  onNetwork,
  page,
  paging,
} from './fields.ts'
import { read, write } from './method.ts'
import { feeChoice, Plan } from './payments.ts'

/** @public The API reference names it. */
export const Asset = AssetLabel.extend({ supply: Amount, sharesTicker: z.boolean() })
export type Asset = z.output<typeof Asset>

const asset = Id.describe("A token's id")

export const tokenMethods = {
  'token.list': read(
    'Lists the tokens of a network, newest first.',
    { ...onNetwork, ...paging },
    page(Asset),
  ),
  'token.planIssue': write(
    'Plans issuing a token, whose whole supply goes to this wallet.',
    {
      ...inWallet,
      name: Name,
      ticker: Name.describe('Its short name, in capital letters and digits'),
      decimals: Count.describe('How many digits an amount may have after the point, up to 18'),
      supply: Amount.describe('How much of it there is; no more can be made'),
      account,
      ...feeChoice,
    },
    Plan,
  ),
  'token.planBurn': write(
    'Plans destroying tokens. The token and amount become public.',
    { ...inWallet, asset, amount: Amount.describe('How much to destroy'), account, ...feeChoice },
    Plan,
  ),
  'token.accept': write('Takes the "unasked" mark off a token.', { ...inWallet, asset }, Done),
}
