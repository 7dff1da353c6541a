import { z } from 'zod'
import { Count, FileContent, list, onNetwork, SavedFile, task, Time } from './fields.ts'
import { read, write } from './method.ts'

const signingKey = z.boolean().describe("The backup holds the key that signs this network's blocks")

export const BackedUpNetwork = z.object({ name: z.string(), signingKey })

export const RestoredNetwork = z.object({
  id: z.string(),
  name: z.string(),
  signingKey,
  problem: z.string().nullable().describe('Why it could not be added to this home'),
})
export type RestoredNetwork = z.output<typeof RestoredNetwork>

export const keepCopy = z
  .boolean()
  .default(true)
  .describe('Keeps a full copy of the ledger, if the network is small')

export const HealthCheck = z.object({
  check: z.enum(['signing', 'reachable', 'backup', 'copies', 'alwaysOn']),
  state: z.enum(['good', 'warn', 'bad']),
  summary: z.string(),
  advice: z.string().nullable(),
})
export type HealthCheck = z.output<typeof HealthCheck>

export const LedgerCopy = z.object({
  kind: z.enum(['member', 'file']).describe("On a member's computer by its own word, or saved from this one"),
  height: Count,
  blockTime: Time.describe('When its last block was made'),
})
export type LedgerCopy = z.output<typeof LedgerCopy>

export const Health = list(HealthCheck).extend({ copies: z.array(LedgerCopy).describe('Freshest first') })
export type Health = z.output<typeof Health>

const end = {
  height: Count.describe('The last block of the whole file'),
  blockTime: Time.describe('When that block was made'),
}
const file = FileContent.describe('A saved ledger, or one or more of its parts, in base64')

export const copyMethods = {
  'network.health': read(
    'Lists what a network that this computer signs for needs in order to last, and how each stands.',
    onNetwork,
    Health,
  ),
  'network.saveCopy': write(
    "Saves this computer's full copy of the ledger as a file.",
    {
      ...onNetwork,
      from: Count.min(1).default(1).describe('The "next" of the part before; 1 for the first'),
      to: Count.min(1)
        .optional()
        .describe(
          'The last block to save; the newest by default. For a later part, give the "height" of the first',
        ),
      task,
    },
    z.object({
      file: SavedFile.describe('One part. The file is all of them, end to end'),
      ...end,
      next: Count.nullable().describe('Where the next part begins; null after the last'),
      notice: z.string().nullable().describe('Set if the network has blocks that this copy lacks'),
    }),
  ),
  'network.inspectCopy': read(
    'Says which network a saved ledger is of and where it ends, and keeps nothing.',
    { file },
    z.object({
      id: z.string(),
      name: z.string(),
      ticker: z.string(),
      fingerprint: z.string().describe('The hash of the genesis'),
      ...end,
      known: z.boolean(),
    }),
  ),
  'network.loadCopy': write(
    "Checks every block of a saved ledger that this computer lacks, and adds it to this computer's copy.",
    {
      file,
      ...onNetwork,
      join: z
        .boolean()
        .default(false)
        .describe("Joins the file's network if this home lacks it, as a home with no network always does"),
      task,
    },
    z.object({
      id: z.string(),
      name: z.string(),
      fingerprint: z.string().describe('The hash of the genesis'),
      height: Count.describe("The last block of this computer's copy"),
      added: Count.describe('How many blocks were new to it'),
      complete: z.boolean().describe('False while later parts of the file are still to be given'),
    }),
  ),
}
