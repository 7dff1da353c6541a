import { z } from 'zod'
import { Count, Time } from './fields.ts'

/** What stands between a light node and "verified", where waiting may not be enough. */
export const SyncCause = z.enum([
  'unreachable',
  'providers',
  'stopped',
  'ownClock',
  'signerClock',
  'update',
  'renewable',
  'validatorsChanged',
  'disputed',
  'failure',
])
export type SyncCause = z.output<typeof SyncCause>

export const TrustOffer = z.object({
  id: z.string().describe('What network.renewTrust takes. It names the header that would be trusted'),
  statement: z.string().describe('What carrying on takes on trust. Show it before asking'),
  height: Count,
  time: Time,
})
export type TrustOffer = z.output<typeof TrustOffer>

export const acceptOld = z
  .boolean()
  .default(false)
  .describe(
    'Takes an invite that is older than the trusting period, if its signers still sign and no provider disagrees',
  )
