import { z } from 'zod'
import { keepCopy } from './copies.ts'
import {
  Amount,
  AssetLabel,
  authority,
  Count,
  Done,
  FileContent,
  Id,
  list,
  Name,
  ofWallet,
  onNetwork,
  Percent,
  SavedFile,
  Seconds,
  task,
  Time,
  Url,
} from './fields.ts'
import { RulesStatus } from './governance.ts'
import { read, write } from './method.ts'
import { DhtStatus, inviteReach, InviteReach, shareAnywhere } from './reach.ts'
import { signerStatus } from './signer.ts'
import { acceptOld, SyncCause, TrustOffer } from './trust.ts'

export const Alarm = z.object({
  kind: z.enum(['fork', 'fraud', 'withheld']),
  height: Count,
  message: z.string(),
  hasEvidence: z.boolean().describe('network.evidence gives a file that others can check'),
  canAccept: z
    .boolean()
    .optional()
    .describe('One signer began a second history, and network.acceptHistory can lift the halt'),
})

export const SyncStatus = z.object({
  network: z.string(),
  state: z.enum(['connecting', 'syncing', 'verified', 'stale', 'reconnecting', 'trustExpired', 'halted']),
  reason: z.string().nullable().describe('Why the state is not "verified"'),
  cause: SyncCause.nullable().describe('What is in the way, where the user may have to act'),
  detail: z.string().nullable().describe("The technical words behind the reason, such as a socket's"),
  offer: TrustOffer.nullable().describe('Set while expired trust can be renewed without an invite'),
  height: Count.describe('The last block that is verified with all its payments'),
  blockTime: Time.nullable(),
  checkedAt: Time.nullable().describe('When a provider last proved itself up to date'),
  progress: z.object({ done: Count, total: Count, secondsLeft: Count.nullable() }).nullable(),
  retryAt: Time.nullable(),
  alarm: Alarm.nullable(),
  auditedHeight: Count.nullable().describe('Null while audit mode is off'),
  rules: RulesStatus,
})
export type SyncStatus = z.output<typeof SyncStatus>

export const NetworkSummary = z.object({
  id: z.string().describe('The chain id'),
  name: z.string(),
  asset: AssetLabel,
  fingerprint: z.string().describe('The hash of the genesis'),
  engine: z.enum(['embedded', 'cometbft']),
  fullNode: z.boolean(),
  founder: z.boolean().describe('This home holds the key that signs the blocks of the embedded engine'),
  audit: z.boolean(),
  demo: z.boolean(),
  current: z.boolean(),
})
export type NetworkSummary = z.output<typeof NetworkSummary>

export const Provider = z.object({
  url: z.string(),
  state: z.enum(['connected', 'connecting', 'down', 'banned']),
  role: z.enum(['primary', 'witness']),
  latencyMs: Count.nullable(),
  offences: z.array(z.object({ time: Time, message: z.string() })),
  newer: z
    .boolean()
    .describe('It has answered in a later format than this release reads: look for an update'),
  source: z
    .enum(['own', 'invite', 'added', 'settings', 'founder', 'announced'])
    .nullable()
    .describe('Where it came from; the last two are announcements. Null if an earlier release saved it'),
  lastHeard: Time.nullable().describe('When it last served a verified header'),
})
export type Provider = z.output<typeof Provider>

export const NodeStatus = z.object({
  running: z.boolean(),
  problem: z.string().nullable(),
  url: z.string().nullable().describe('The gateway, as this computer reaches it'),
  sharedAt: z.array(z.string()).describe('Its addresses beyond this computer; empty unless shared'),
  ...DhtStatus.shape,
  height: Count.nullable(),
  peerAddress: z.string().nullable().describe('What other CometBFT nodes dial'),
  ...signerStatus,
})
export type NodeStatus = z.output<typeof NodeStatus>

const Invite = z.object({
  link: z.string(),
  code: z.string().describe('A short code to compare by another channel'),
  ...InviteReach.shape,
})
const link = z.string().min(1).max(16_000).describe('An invite link')
const network = Id.describe("A network's id or name")
const url = Url.describe("The provider's address, such as wss://node.example.org")
const name = Name.describe("The network's name")

export const founding = {
  supply: Amount.describe("What there is to spend at the start. The founders' stake comes on top"),
  ticker: Name.optional().describe(
    "The coin's short name; by default the first three letters of the network's",
  ),
  decimals: Count.default(8).describe('How many digits an amount may have after the point, up to 18'),
  issuance: Percent.optional().describe(
    'New coins for stakers each year, as a percentage of the stake; 5 by default',
  ),
  minimumFeeRate: Amount.optional().describe(
    "The lowest fee per kilobyte; by default a hundred-millionth of the supply, or the coin's smallest unit if that is more",
  ),
  minimumStake: Amount.optional().describe(
    'The least that an operator stakes on their validator; by default a thousandth of the supply',
  ),
  epochSeconds: Seconds.optional().describe('How often rewards are paid; 3600, an hour, by default'),
  unbondingSeconds: Seconds.optional().describe('The wait after unstaking; 1814400, 21 days, by default'),
  trustingSeconds: Seconds.optional().describe(
    'How long a member may stay offline; by default two thirds of the wait after unstaking',
  ),
  heartbeatSeconds: Seconds.optional().describe(
    'The time between blocks when nothing happens; 60 by default',
  ),
  downtimeBlocks: Count.optional().describe(
    'A validator that misses over half of this many busy blocks is jailed; 100 by default',
  ),
}

export const networkMethods = {
  'network.list': read('Lists the networks of this home.', {}, list(NetworkSummary)),
  'network.found': write(
    'Founds a network on this computer. The whole supply goes to the wallet.',
    { name, ...ofWallet, ...founding, ...authority, task },
    NetworkSummary,
  ),
  'network.preview': write(
    'Checks an invite and says what it leads to, without joining.',
    { link, task, acceptOld },
    z.object({
      id: z.string(),
      name: z.string(),
      ticker: z.string(),
      code: z.string(),
      providers: z.array(z.string()),
      known: z.boolean(),
      trusting: z.string().optional().describe('For an old invite: what joining takes on trust'),
    }),
  ),
  'network.join': write(
    'Joins a network, or renews the trust in a known one.',
    { link, task, acceptOld, keepCopy },
    NetworkSummary,
  ),
  'network.renewTrust': write(
    'Carries on past the trusting period, if the same signers still sign and no provider disagrees.',
    {
      offer: Id.describe('The id of the offer in network.status, once the user has agreed to it'),
      ...onNetwork,
      task,
    },
    SyncStatus,
  ),
  'network.demo': write(
    'Starts a local network with funded members and some history, and unlocks its wallet.',
    { task },
    z.object({ network: NetworkSummary, wallet: z.string(), demoPassword: z.string() }),
  ),
  'network.use': write('Makes a network the current one.', { network }, NetworkSummary),
  'network.leave': write(
    'Forgets a network that this computer does not sign for. Wallets keep their keys.',
    { network },
    Done,
  ),
  'network.status': read('Says how far a network is verified, or why it is not.', onNetwork, SyncStatus),
  'network.sync': read(
    'Waits until all that the providers have now is verified.',
    { ...onNetwork, task },
    SyncStatus,
  ),
  'network.invite': read('Makes an invite link.', { ...onNetwork, ...inviteReach }, Invite),
  'network.setAudit': write(
    'Turns audit mode, which re-executes every block, on or off.',
    { enabled: z.boolean().describe('Whether to audit'), ...onNetwork },
    NetworkSummary,
  ),
  'network.supply': read(
    'Accounts for the supply of each asset.',
    onNetwork,
    list(
      z.object({
        asset: AssetLabel,
        total: Amount,
        parts: z.array(z.object({ label: z.string(), amount: Amount })),
      }),
    ).extend({
      audited: z.boolean().describe("True if the figures come from this computer's own re-execution"),
    }),
  ),
  'network.evidence': read(
    'Gives the proof behind the present alarm, or else behind the last accepted history.',
    onNetwork,
    z.object({ file: SavedFile }),
  ),
  'network.traffic': read(
    'Gives the bytes exchanged with providers lately.',
    onNetwork,
    list(z.object({ time: Time, received: Count, sent: Count })),
  ),
  'provider.list': read('Lists the providers.', onNetwork, list(Provider)),
  'provider.add': write('Adds a provider.', { url, ...onNetwork }, list(Provider)),
  'provider.remove': write(
    'Forgets a provider. No announcement brings it back for 30 days.',
    { url, ...onNetwork },
    list(Provider),
  ),
  'provider.ban': write('Stops using a provider.', { url, ...onNetwork }, list(Provider)),
  'provider.unban': write('Uses a banned provider again.', { url, ...onNetwork }, list(Provider)),
  'node.status': read("Describes this computer's full node.", onNetwork, NodeStatus),
  'node.setFull': write(
    'Switches between a light node and a full node that can serve others.',
    { enabled: z.boolean().describe('Whether to be a full node'), ...onNetwork },
    NodeStatus,
  ),
  'node.share': write(
    'Opens the gateway beyond this computer, or closes it again.',
    {
      enabled: z.boolean().describe('Whether other computers can reach the gateway'),
      ...onNetwork,
      ...shareAnywhere,
    },
    NodeStatus,
  ),
  'node.log': read(
    "Gives the last lines of CometBFT's log.",
    onNetwork,
    z.object({ lines: z.array(z.string()) }),
  ),
}

export const cometMethods = {
  'cometbft.find': read(
    'Looks for the CometBFT program.',
    {},
    z.object({ path: z.string().nullable(), version: z.string().nullable(), advice: z.string().nullable() }),
  ),
  'ceremony.request': write(
    "Makes this computer's signed request to be a founding validator.",
    {
      name,
      ...ofWallet,
      validatorName: Name.describe("The name of this computer's validator"),
      commission: Percent.default('5').describe(
        "The percentage of its stakers' rewards that the validator keeps",
      ),
      peerAddress: Url.describe(
        'The host:port that the other validators will dial, where port 0 picks a free one; or "anywhere", to be reached through the DHT',
      ),
      ...authority,
    },
    z.object({ file: SavedFile }),
  ),
  'ceremony.assemble': write(
    "Assembles a genesis from the validators' requests. The whole supply goes to the wallet.",
    {
      name,
      ...ofWallet,
      requests: z.array(FileContent).min(1).max(100),
      ...founding,
      ...authority,
      task,
    },
    z.object({ file: SavedFile, fingerprint: z.string() }),
  ),
  'ceremony.inspect': read(
    'Checks an assembled genesis, and gives the fingerprint that all validators compare.',
    { file: FileContent },
    z.object({
      name: z.string(),
      fingerprint: z.string(),
      supply: Amount,
      validators: z.array(z.object({ name: z.string(), stake: Amount, own: z.boolean() })),
    }),
  ),
  'ceremony.start': write(
    "Starts this computer's validator from an assembled genesis.",
    { file: FileContent },
    NetworkSummary,
  ),
}
