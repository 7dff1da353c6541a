import { z } from 'zod'
import { authority, Count, inWallet, Name, onNetwork, task, Time } from './fields.ts'
import { read, write } from './method.ts'

/** A member's node tries a silent provider every 30 s at the longest. */
export const MEMBERS_RETURN_SECONDS = 35

export const Hold = z.object({
  reason: z.enum(['copy', 'recovered', 'behind', 'overtaken', 'forked', 'standby', 'clock']),
  message: z.string().describe('Why it signs nothing'),
  height: Count.describe("The last block of this computer's ledger"),
  blockTime: Time.describe('When that block was made'),
  laterHeight: Count.nullable().describe(
    'A block that this key is known to have signed, and the ledger lacks',
  ),
  members: Count.describe("How many members' nodes are connected"),
})
export type Hold = z.output<typeof Hold>

/** What `node.status` says of a computer that signs blocks. */
export const signerStatus = {
  signing: z.boolean().describe("This computer signs the network's blocks now"),
  hold: Hold.nullable().describe('Set while this computer must not sign; network.recover is the way out'),
  clockWarning: z.string().nullable().describe("Why this signer's clock is in doubt"),
}

export const Recovery = z.object({
  signing: signerStatus.signing,
  height: Count.describe("The last block of this computer's ledger"),
  hold: signerStatus.hold.describe('What still keeps it from signing'),
})
export type Recovery = z.output<typeof Recovery>

export const signerMethods = {
  'network.recover': write(
    "Makes this computer the network's signer again: takes the key from its operator's wallet if it lacks it, fetches what members hold, and signs on your word.",
    {
      wallet: Name.optional().describe(
        'The wallet of the founder, or of whoever took the signing over, if this computer lacks the signing key; none by default',
      ),
      ...onNetwork,
      waitSeconds: Count.max(3600).default(MEMBERS_RETURN_SECONDS).meta({
        unit: 'seconds',
        description: 'How long members get to connect, from the start of the node',
      }),
      confirm: z
        .boolean()
        .default(false)
        .describe(
          'Your word that no later ledger exists and no other computer signs or, if the clock holds it, that the clock is right',
        ),
      reason: Hold.shape.reason
        .optional()
        .describe('The hold that your word answers; by default the one that stands'),
      abandon: z
        .boolean()
        .default(false)
        .describe(
          'Signs whatever this key has signed elsewhere, giving up those blocks and the payments in them',
        ),
      ...authority,
      task,
    },
    Recovery,
  ),
  'network.canRecover': read(
    'Says whether this wallet founded the network, or has taken its signing over, while this computer lacks the signing key, and whether another computer seems to sign.',
    inWallet,
    z.object({ canRecover: z.boolean(), isSignedElsewhere: z.boolean().describe("Only providers' word") }),
  ),
  'node.standBy': write(
    'Stops this computer signing blocks, so that another can take over.',
    onNetwork,
    Recovery,
  ),
}
