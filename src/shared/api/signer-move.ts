import { z } from 'zod'
import { HealthCheck } from './copies.ts'
import { authority, inWallet, ofWallet, onNetwork, task } from './fields.ts'
import { read, write } from './method.ts'
import { feeChoice, Plan } from './payments.ts'

export const MoveParty = z.object({
  id: z.string().describe("The validator's id"),
  name: z.string().describe("The validator's own claim"),
  code: z.string().describe('The start of its id, for two people to compare'),
  position: z.string().describe("The position that holds its operator's own stake"),
  own: z.boolean().describe('The wallet that was named operates it'),
  here: z.boolean().describe("This computer's full node has its consensus key"),
})
export type MoveParty = z.output<typeof MoveParty>

export const MoveCheck = HealthCheck.extend({ check: z.enum(['node', 'key', 'reachable', 'backup']) })
export type MoveCheck = z.output<typeof MoveCheck>

export const SignerMove = z.object({
  obstacle: z
    .object({ code: z.enum(['upgrade_needed', 'not_embedded']), message: z.string() })
    .nullable()
    .describe("Why this network's signer cannot be moved"),
  signer: MoveParty.nullable().describe('Null on CometBFT'),
  offer: MoveParty.extend({ accepted: z.boolean() })
    .nullable()
    .describe('Whom the signing is offered to. Once accepted, it moves within a few blocks'),
  candidates: z.array(MoveParty).describe('The waiting validators'),
  prepared: z
    .boolean()
    .describe("This computer's full node has a key that is registered, or that signer.prepare made"),
  checks: z
    .array(MoveCheck)
    .describe(
      'Whether this computer can take over, if it is a candidate. A bad one refuses signer.planAccept',
    ),
  switchOff: z
    .object({ safe: z.boolean(), message: z.string() })
    .nullable()
    .describe("On a former signer's computer: whether the network can do without it"),
})
export type SignerMove = z.output<typeof SignerMove>

export const signerMoveMethods = {
  'signer.status': read(
    "Says who signs an embedded network's blocks, and how a move of the signing to another operator stands.",
    {
      ...onNetwork,
      wallet: ofWallet.wallet
        .optional()
        .describe('A wallet whose own validators are marked; none by default'),
    },
    SignerMove,
  ),
  'signer.prepare': write(
    "Readies this computer to take the signing over: runs a full node, with keys that the wallet's recovery phrase gives back. Register a validator next.",
    { ...inWallet, ...authority },
    SignerMove,
  ),
  'signer.planOffer': write(
    'Plans offering the signing to a waiting validator, in place of any earlier offer.',
    {
      ...inWallet,
      to: z.string().min(1).max(200).describe("A waiting validator's name, code or id"),
      ...feeChoice,
    },
    Plan,
  ),
  'signer.planWithdraw': write(
    'Plans withdrawing the offer of the signing.',
    { ...inWallet, ...feeChoice },
    Plan,
  ),
  'signer.planAccept': write(
    'Plans taking the signing over on this computer, once it has passed the checks of signer.status.',
    { ...inWallet, ...feeChoice, task },
    Plan,
  ),
}
