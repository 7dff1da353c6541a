import { z } from 'zod'
import { Amount, Count, Id, onNetwork, page, paging, Time } from './fields.ts'
import { read } from './method.ts'

export const BlockSummary = z.object({
  id: z.string().describe('The height'),
  height: Count,
  hash: z.string(),
  time: Time,
  proposer: z.string(),
  transactions: Count,
})
export type BlockSummary = z.output<typeof BlockSummary>

export const PublicTransaction = z.object({
  id: z.string(),
  height: Count.nullable().describe("Null in the mempool, where it is only the provider's word"),
  time: Time.nullable(),
  fee: Amount,
  inputs: Count,
  outputs: Count,
  hasTokens: z.boolean(),
  action: z.string().nullable(),
})
export type PublicTransaction = z.output<typeof PublicTransaction>

export const explorerMethods = {
  'explorer.blocks': read(
    'Lists verified blocks, newest first.',
    { ...onNetwork, ...paging },
    page(BlockSummary),
  ),
  'explorer.block': read(
    'Gives one verified block.',
    { height: Count.describe("The block's number"), ...onNetwork },
    z.object({ block: BlockSummary, appHash: z.string(), transactions: z.array(PublicTransaction) }),
  ),
  'explorer.transactions': read(
    'Lists verified transactions, newest first.',
    { ...onNetwork, ...paging },
    page(PublicTransaction),
  ),
  'explorer.transaction': read(
    "Gives one transaction, from this computer's own copy of the stream.",
    { id: Id.describe("The transaction's id"), ...onNetwork },
    PublicTransaction,
  ),
  'explorer.mempool': read(
    'Lists what a provider says is waiting. Unverified.',
    { ...onNetwork, ...paging },
    page(PublicTransaction),
  ),
}
