import { z } from 'zod'
import { onNetwork, task } from './fields.ts'
import { write } from './method.ts'

export const Reach = z
  .enum(['computer', 'lan', 'anywhere'])
  .describe('From where it works: this computer alone, the local network, or anywhere')
export type Reach = z.output<typeof Reach>

/** What `node.status` says of the DHT. */
export const DhtStatus = z.object({
  anywhere: z.boolean().describe('Whether the gateway is shared on the DHT too'),
  dhtAddress: z.string().nullable(),
  dhtProblem: z.string().nullable().describe('Why it cannot be found there now'),
  gatewayKey: z.string().nullable().describe("What a relay's owner lists; null without a full node"),
})
export type DhtStatus = z.output<typeof DhtStatus>

export const shareAnywhere = {
  anywhere: z
    .boolean()
    .optional()
    .describe(
      "Serves it on the DHT too, whose nodes then see this computer's IP address; unchanged by default",
    ),
}

export const inviteReach = {
  reach: z
    .enum(['lan', 'anywhere'])
    .optional()
    .describe('Where the new member is; by default as far as the network is shared'),
}
export const InviteReach = z.object({
  reach: Reach,
  leadsHere: z.boolean().describe("It names this computer's gateway, which node.checkReach tries"),
  warnings: z.array(z.string()),
})

export const ReachCheck = z.object({
  reach: Reach.describe('How far the gateway is shared'),
  ok: z.boolean().describe('Whether the check got through, which it cannot while nothing is shared'),
  message: z.string(),
  warnings: z.array(z.string()),
})
export type ReachCheck = z.output<typeof ReachCheck>

export const reachMethods = {
  'node.checkReach': write(
    "Tries to reach this computer's gateway by the way that its invites name.",
    { ...onNetwork, ...inviteReach, task },
    ReachCheck,
  ),
}
