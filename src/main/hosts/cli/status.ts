import { setTimeout as pause } from 'node:timers/promises'
import type { Command } from 'commander'
import { formatCount } from '../../../shared/amount.ts'
import type { Provider } from '../../../shared/api/networks.ts'
import type { Result } from '../../../shared/api/table.ts'
import type { WalletSummary } from '../../../shared/api/wallets.ts'
import { describeRules } from '../../../shared/rules-words.ts'
import { describeSync } from '../../../shared/sync-words.ts'
import { formatAgo, formatDateTime } from '../../../shared/time.ts'
import { action, type Invocation } from './invocation.ts'
import { align, inert } from './readable.ts'

/** How long the providers get to answer. The summary then says how far the networks have come. */
const PATIENCE_MS = 10_000
const STOPPED = {
  running: false,
  signing: false,
  url: null,
  sharedAt: [],
  dhtAddress: null,
  peerAddress: null,
}

/** `running`: an app or node runs on the home, besides this command. */
type Status = Result<'app.status'> & { running: boolean }
type Network = Status['networks'][number]
type Fact = [name: string, lines: (string | false | null)[]]

async function statusOf(invocation: Invocation): Promise<Status> {
  const { api } = invocation
  if (!(await invocation.connection()).local) return { running: true, ...(await api('app.status', {})) }
  const { data } = await api('network.list', {})
  const syncing = Promise.allSettled(data.map(({ id }) => api('network.sync', { network: id })))
  await Promise.race([syncing, pause(PATIENCE_MS, undefined, { ref: false })])
  const status = await api('app.status', {})
  // All that this command started stops with it: nothing will retry, and a full node serves nobody.
  const networks = status.networks.map(({ sync, providers, node, ...network }) => ({
    ...network,
    sync: { ...sync, retryAt: null },
    providers: providers.filter(({ url }) => url !== node.url),
    node: { ...node, ...STOPPED },
  }))
  return { running: false, ...status, networks }
}

function providerLine({ url, state, role, latencyMs }: Provider): string {
  const details = [state, state === 'connected' && role, latencyMs !== null && `${formatCount(latencyMs)} ms`]
  return `${url} (${details.filter(Boolean).join(', ')})`
}

function nodeLine({ fullNode, founder, node: { running, url, sharedAt, dhtAddress } }: Network): string {
  if (!fullNode) return 'A light node, which serves nobody'
  const node = founder ? "A full node that makes the network's blocks" : 'A full node'
  if (!running) return `${node}, not running`
  const addresses = [dhtAddress ?? [], sharedAt].flat()
  return addresses.length > 0
    ? `${node}, shared at ${addresses.join(', ')}`
    : `${node}, at ${url} for this computer alone`
}

function networkFacts(network: Network, isMarked: boolean, now: number): Fact[] {
  const { name, asset, id, sync, providers, node } = network
  const { blockTime, alarm, reason, auditedHeight } = sync
  return [
    ['Network', [`${name} (${asset.ticker}, ${id}${isMarked ? ', the current one' : ''})`]],
    [
      'Ledger',
      [
        describeSync(sync, now).text,
        auditedHeight !== null && `Audited to block ${formatCount(auditedHeight)}`,
      ],
    ],
    ['Details', [sync.detail && 'Run "sotto network status".']],
    ['Alarm', [alarm && alarm.message !== reason && alarm.message]],
    ['Rules', describeRules(sync.rules)],
    ['Last block', [blockTime && `${formatDateTime(blockTime)} (${formatAgo(blockTime, now)})`]],
    ['Providers', providers.length > 0 ? providers.map(providerLine) : ['None']],
    ['Own node', [nodeLine(network), node.problem, node.clockWarning]],
  ]
}

const walletLine = ({ name, state, watchOnly }: WalletSummary) =>
  `${name} (${state}${watchOnly ? ', watch-only' : ''})`

function describeStatus({ home, running, wallets, networks, unopened }: Status, now: number): string {
  const advice = networks.length > 0 ? '; "sotto node run" or "sotto app" starts it' : ''
  const groups: Fact[][] = [
    [
      ['Home', [home]],
      ['Sotto', [running ? 'Running' : `Not running${advice}`]],
      [
        'Wallets',
        wallets.length > 0 ? wallets.map(walletLine) : ['None. Make one with "sotto wallet create NAME".'],
      ],
    ],
    ...networks.map((network) => networkFacts(network, network.current && networks.length > 1, now)),
    ...unopened.map(({ id, problem }): Fact[] => [['Network', [`${id} could not be opened`, problem]]]),
  ]
  if (groups.length === 1) {
    groups[0]!.push([
      'Network',
      ['None. Join one with "sotto network join LINK", or see "sotto network found --help".'],
    ])
  }
  const rowsOf = ([name, lines]: Fact) =>
    lines
      .filter((line) => typeof line === 'string')
      .map((line, i) => [i === 0 ? `${name}:` : '', inert(line)])
  return align(groups.flatMap((facts) => [['', ''], ...facts.flatMap(rowsOf)]).slice(1)).join('\n')
}

export function defineStatus(command: Command): Command {
  return command.description('Sums up this home: its wallets and networks. Needs no password.').action(
    action(async (invocation) => {
      const status = await statusOf(invocation)
      invocation.print(status, () => describeStatus(status, Date.now()))
    }),
  )
}
