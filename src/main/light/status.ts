import type { SyncStatus } from '../../shared/api/networks.ts'
import type { ErrorData } from '../../shared/errors.ts'

import { describePeriod, trustExpired } from './bisection.ts'
import { timingOf } from './environment.ts'
import type { Parts } from './parts.ts'

/** How the last round went. Undefined until one has ended. */
export type RoundOutcome = { problem: ErrorData | undefined } | undefined

type Standing = Pick<SyncStatus, 'state' | 'reason'>

const iso = (time: number | undefined) => (time === undefined ? null : new Date(time).toISOString())

function afterProblem({ providers }: Parts, { code, message }: ErrorData): Standing {
  if (code === 'cache_damaged') return { state: 'syncing', reason: message }
  const kind = providers.telling()?.problem?.kind
  const isUnreachable = code === 'no_provider' && kind !== 'silent' && kind !== 'later'
  return { state: isUnreachable ? 'reconnecting' : 'stale', reason: message }
}

function byAge({ env, origin }: Parts, time: number): Standing {
  const age = env.now() - time
  if (age <= 2 * origin.genesis.charter.parameters.heartbeatPeriod + timingOf(env).lateness) {
    return { state: 'verified', reason: null }
  }
  const reason = `The newest block is ${describePeriod(age)} old. The network has stopped, its providers are holding blocks back, or this computer's clock is fast.`
  return { state: 'stale', reason }
}

function standingOf(parts: Parts, outcome: RoundOutcome): Standing {
  const { alarms, chain, replica, providers, rules } = parts
  if (alarms.halt) return { state: 'halted', reason: alarms.halt.message }
  const ownNodeMayRenew = providers.usable().some((peer) => providers.isOwn(peer))
  if (chain.isExpired() && !ownNodeMayRenew) return { state: 'trustExpired', reason: trustExpired().message }
  if (rules.error) return { state: 'stale', reason: rules.error.message }
  if (replica.progress()) return { state: 'syncing', reason: 'Downloading and verifying the ledger.' }
  if (!outcome) return { state: 'connecting', reason: 'Connecting to the network.' }
  if (outcome.problem) return afterProblem(parts, outcome.problem)
  return replica.isWhole
    ? byAge(parts, replica.state!.time)
    : { state: 'syncing', reason: 'Fetching the ledger again.' }
}

export function statusOf(
  parts: Parts,
  {
    outcome,
    checkedAt,
    auditedHeight,
  }: { outcome: RoundOutcome; checkedAt?: number; auditedHeight: number | null },
): SyncStatus {
  const { origin, replica, alarms, providers, env } = parts
  const standing = standingOf(parts, outcome)
  const state = replica.isWhole ? replica.state : undefined
  const lastGood = alarms.halt?.kind === 'fraud' ? Math.max(0, alarms.halt.height - 1) : Infinity
  const wait = standing.state === 'reconnecting' ? providers.nextRetry() : Infinity
  return {
    network: origin.chainId,
    ...standing,
    height: Math.min(state?.height ?? 0, lastGood),
    blockTime: iso(state?.time),
    checkedAt: iso(checkedAt),
    progress: replica.progress(),
    retryAt: iso(wait < Infinity ? Math.ceil((env.now() + wait) / 100) * 100 : undefined),
    alarm: alarms.current ?? null,
    auditedHeight,
  }
}
