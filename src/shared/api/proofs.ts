import { z } from 'zod'
import {
  account,
  Address,
  Amount,
  asset,
  authority,
  FileContent,
  Id,
  inWallet,
  Label,
  list,
  onNetwork,
  SavedFile,
  task,
} from './fields.ts'
import { read, write } from './method.ts'

export const Verdict = z.object({
  valid: z.boolean(),
  kind: z.string(),
  reason: z.string().optional().describe('Why it is false'),
  proves: z.array(z.string()),
  doesNotProve: z.array(z.string()),
  restsOn: z.array(z.string()).describe('Whose word it rests on'),
  facts: z.array(z.object({ label: z.string(), value: z.string() })),
  verdicts: z.array(z.string()).optional().describe('For light-blocks: one for each input'),
})
export type Verdict = z.output<typeof Verdict>

const Made = z.object({ file: SavedFile })
const message = z.string().max(10_000).describe('The text to sign')
const vector = (what: string) =>
  z.array(z.string().max(20)).max(256).describe(`${what}: 64, 128 or 256 whole numbers`)

export const proofMethods = {
  'proof.verify': read(
    'Recognises a proof and checks it. Needs no wallet.',
    { file: FileContent, task },
    Verdict,
  ),
  'proof.verifyMany': read(
    'Checks several proofs, in one batch where their kind allows.',
    { files: z.array(FileContent).min(1).max(256), task },
    list(Verdict),
  ),
  'proof.payment': write(
    'Proves that a transaction paid an address.',
    {
      ...inWallet,
      transaction: Id.describe("The transaction's id"),
      address: Address.optional().describe('The address that was paid; needed if there were several'),
    },
    Made,
  ),
  'proof.reserve': write(
    'Proves holding at least an amount. It reveals the notes used, and so when they are spent.',
    {
      ...inWallet,
      amount: Amount.describe('How much to prove'),
      challenge: Label.describe("The asker's own words"),
      asset,
      account,
      ...authority,
      task,
    },
    Made,
  ),
  'proof.message': write(
    'Signs a message for one of your addresses.',
    {
      ...inWallet,
      message,
      address: Address.optional().describe("One of the wallet's addresses; the first by default"),
      ...authority,
    },
    Made,
  ),
  'proof.ring': write(
    'Signs a message as one of a list of addresses. Two signatures by one address on a topic can be linked.',
    {
      ...inWallet,
      message,
      addresses: z.array(Address).min(2).max(256).describe('From 2 to 256 addresses, with one of your own'),
      topic: Label.default('').describe('What the message is about, such as the name of a vote'),
      ...authority,
      task,
    },
    Made,
  ),
  'proof.rewards': write(
    'Proves that a reward is the inner product of a private activity and a public policy.',
    { activity: vector('What stays private'), policy: vector('The public weights'), task },
    Made,
  ),
  'proof.state': write(
    'Fetches a proof that a key is, or is not, in the state. The provider sees the key.',
    { key: z.string().max(400).describe('A key of the state, in hex'), ...onNetwork },
    Made,
  ),
}
