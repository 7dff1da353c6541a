import { z } from 'zod'
import { Amount, Count, Id, inWallet, onNetwork, page, paging, Percent, Time } from './fields.ts'
import { read, write } from './method.ts'
import { feeChoice, feeMultiple, Plan } from './payments.ts'
import { operated } from './staking.ts'

const parameterChange = {
  minimumFeeRate: Amount.optional().describe('The lowest fee per kilobyte; unchanged by default'),
  minimumStake: Amount.optional().describe(
    'The least that an operator stakes on their validator; unchanged by default',
  ),
  setSize: Count.optional().describe('The most validators that are active at once; unchanged by default'),
  issuance: Percent.optional().describe(
    'New coins for stakers, as a yearly percentage of the stake, from rules 2 on; unchanged by default',
  ),
}

export const Proposal = z.object({
  id: z.string(),
  proposer: z.string(),
  change: z.object({ ...parameterChange, rulesVersion: Count.optional() }),
  support: Percent,
  voters: z.array(z.string()),
  objectors: z.array(z.string()).describe('The validators that want it called off, after it has passed'),
  objection: Percent.describe("The objectors' share of the power. A third calls it off"),
  status: z.enum(['open', 'passed', 'applied', 'lapsed', 'calledOff']),
  effectiveAt: Time.nullable(),
})
export type Proposal = z.output<typeof Proposal>

export const RulesStatus = z.object({
  version: Count.nullable().describe('The version of the rules in force. Null until the network is verified'),
  latest: Count.describe('The latest version that this release knows'),
  upgrade: Proposal.pick({ support: true, voters: true, objectors: true })
    .extend({
      proposal: z.string(),
      version: Count,
      status: z.enum(['open', 'passed']),
      closesAt: Time.nullable().describe('While it is open: when voting ends'),
      effectiveAt: Time.nullable().describe(
        'Once it has passed: the first epoch to end from then on applies it',
      ),
    })
    .nullable()
    .describe('A proposal of later rules. Of several, one that has passed comes first'),
})
export type RulesStatus = z.output<typeof RulesStatus>

const proposal = Id.describe("A proposal's id")

export const governanceMethods = {
  'proposal.list': read(
    'Lists proposed parameter changes, newest first.',
    { ...onNetwork, ...paging },
    page(Proposal),
  ),
  'proposal.planCreate': write(
    'Plans proposing a parameter change.',
    { ...operated, ...parameterChange, feeMultiple },
    Plan,
  ),
  'proposal.planVote': write('Plans voting for a proposal.', { ...operated, proposal, feeMultiple }, Plan),
  'proposal.planCallOff': write(
    "Plans withdrawing one's own open proposal, or objecting to one that has passed. It needs rules 2.",
    {
      ...inWallet,
      proposal,
      validator: Id.optional().describe("A validator's id; by default the wallet's active validators"),
      ...feeChoice,
    },
    Plan,
  ),
  'network.planUpgrade': write(
    "Plans proposing the latest rules, or voting for them if they are proposed, with the wallet's active validators.",
    {
      ...inWallet,
      callOff: z.boolean().default(false).describe('Calls the pending upgrade off instead, from rules 2 on'),
      ...feeChoice,
    },
    Plan,
  ),
}
