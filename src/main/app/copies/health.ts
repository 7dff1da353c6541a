// What a network needs from the computer that signs for it, and how each need stands.
import { formatCount } from '../../../shared/amount.ts'
import type { Health, HealthCheck, LedgerCopy } from '../../../shared/api/copies.ts'
import type { NodeStatus } from '../../../shared/api/networks.ts'
import { SottoError } from '../../../shared/errors.ts'
import { formatAgo, formatDate, formatDuration } from '../../../shared/time.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import type { BlockArchive } from '../../node/block-archive.ts'
import type { App } from '../context.ts'
import type { Network } from '../networks/network.ts'
import { hasKey } from '../networks/recovery.ts'
import { doesPhraseGiveKeys } from '../networks/signer-keys.ts'
import { downtimeOf } from './downtime.ts'

const HOUR_MS = 3_600_000
const DAY_MS = 24 * HOUR_MS
const WEEK_MS = 7 * DAY_MS

export type Finding = Omit<HealthCheck, 'check'>

export const good = (summary: string): Finding => ({ state: 'good', summary, advice: null })
export const warn = (summary: string, advice: string): Finding => ({ state: 'warn', summary, advice })
export const bad = (summary: string, advice: string | null): Finding => ({ state: 'bad', summary, advice })

function signs({ hold, problem, clockWarning, signing }: NodeStatus): Finding {
  if (hold) return bad(hold.message, 'Use the banner in the window, or run "sotto network recover".')
  if (problem || !signing) return bad(problem ?? 'This computer is not signing blocks at the moment.', null)
  return clockWarning
    ? warn('This computer signs blocks.', clockWarning)
    : good('This computer signs blocks.')
}

function reachable(status: NodeStatus, publicUrl: string | null): Finding {
  const advice = 'Invite a member, and choose "Anywhere".'
  if (status.dhtProblem) return bad('Members in other places cannot find this computer.', status.dhtProblem)
  if (status.anywhere) return good('Members can look this computer up from anywhere.')
  if (publicUrl && status.sharedAt.includes(publicUrl)) return good(`Members are sent to ${publicUrl}.`)
  return status.sharedAt.length > 0
    ? warn('Only computers on the same local network can reach this one.', advice)
    : warn('No other computer can reach this one.', advice)
}

export function backupFinding(network: Network): Finding {
  const { copies } = network
  const advice = 'Back up the wallet that runs this network, and keep the file away from this computer.'
  if (copies.backupAt !== null)
    return good(`A backup with the signing key was made on ${formatDate(copies.backupAt)}.`)
  return doesPhraseGiveKeys(network)
    ? warn(
        'No backup yet. Your recovery phrase gives the signing key back, but not where members find you.',
        advice,
      )
    : bad(
        'The signing key may exist only on this computer: no backup holds it, and no phrase gives it back.',
        advice,
      )
}

function ledgerCopies(copies: LedgerCopy[], { now, age }: { now: number; age: number }): Finding {
  const advice =
    'Ask a member to open Sotto with "Run a full node" on, or save a copy and keep it away from this computer.'
  const [freshest] = copies
  if (!freshest) {
    const summary = 'No other copy is known. If this disk fails, all the money is lost.'
    return age < DAY_MS ? warn(summary, advice) : bad(summary, advice)
  }
  const members = copies.filter(({ kind }) => kind === 'member').length
  const kinds = [
    members > 0 && (members === 1 ? "1 member's computer" : `${formatCount(members)} members' computers`),
    members < copies.length && '1 saved file',
  ]
  const which = copies.length === 1 ? 'Its last block is from' : 'The freshest is from'
  const summary = `${kinds.filter(Boolean).join(' and ')}. ${which} ${formatAgo(freshest.blockTime, now)}.`
  const ageOf = ({ blockTime }: LedgerCopy) => now - Date.parse(blockTime)
  if (copies.some((copy) => copy.kind === 'member' && ageOf(copy) < DAY_MS)) return good(summary)
  const risk = `If this disk fails, every later payment is lost. ${advice}`
  return ageOf(freshest) < WEEK_MS ? warn(summary, risk) : bad(summary, risk)
}

function alwaysOn({ downtime, age }: { downtime: number; age: number }): Finding {
  const advice =
    'Nobody can pay while this computer is off or asleep. Set it never to sleep and leave Sotto open, or move the network to a small computer that stays on and runs "sotto node run".'
  if (downtime > 0)
    return warn(`The network stood still for ${formatDuration(downtime / 1000)} in the last 7 days.`, advice)
  if (age < DAY_MS) return warn('The network is less than a day old.', advice)
  return good(`No long break ${age < WEEK_MS ? 'since it was founded' : 'in the last 7 days'}.`)
}

/** Measuring reads a week of blocks, so it is done once for each hour that has any. */
const measured = new WeakMap<BlockArchive, { hour: number; downtime: number }>()

function lastWeeksDowntime({ light }: Network, archive: BlockArchive, now: number): number {
  const timeAt = (height: number) =>
    height === 0 ? light.genesis.charter.time : toMilliseconds(archive.meta(height)!.header.time)
  const hour = Math.floor(timeAt(archive.height) / HOUR_MS)
  if (measured.get(archive)?.hour !== hour) {
    const gap = Math.max(HOUR_MS, 2 * light.parameters().heartbeatPeriod)
    const downtime = downtimeOf({ height: archive.height, timeAt }, { since: now - WEEK_MS, gap })
    measured.set(archive, { hour, downtime })
  }
  return measured.get(archive)!.downtime
}

export function healthOf(app: App, network: Network): Health {
  const { light, node } = network
  const status = network.nodeStatus()
  if (!node || !hasKey(network)) {
    const message = "This computer does not sign this network's blocks."
    throw new SottoError('not_a_signer', node ? message : (status.problem ?? message))
  }
  const now = app.now()
  const age = now - light.genesis.charter.time
  const copies = network.copies.list(node.archive)
  const downtime = lastWeeksDowntime(network, node.archive, now)
  const findings: Record<HealthCheck['check'], Finding> = {
    signing: signs(status),
    reachable: reachable(status, app.config.values['node.publicUrl']),
    backup: backupFinding(network),
    copies: ledgerCopies(copies, { now, age }),
    alwaysOn: alwaysOn({ downtime, age }),
  }
  const data = Object.entries(findings).map(([check, finding]) => ({ check, ...finding }) as HealthCheck)
  return { data, copies }
}
