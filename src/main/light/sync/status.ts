import type { SyncStatus } from '../../../shared/api/networks.ts'
import type { ErrorData } from '../../../shared/errors.ts'
import { COMPUTER_OFF } from '../../../shared/sync-words.ts'
import { timingOf } from '../environment.ts'
import { trustExpired } from '../headers/bisection.ts'
import type { Parts } from '../parts.ts'
import { describePeriod } from '../period.ts'
import type { Renewal } from '../renewal/renewal.ts'
import { rulesStatus } from './rules-status.ts'
import { SyncError } from './sync-error.ts'
import type { RoundOutcome } from './sync-loop.ts'

type StatusParts = Pick<Parts, 'env' | 'origin' | 'replica' | 'providers' | 'alarms' | 'rules'>

interface Observed {
  outcome: RoundOutcome
  renewal: Renewal
  checkedAt?: number
  auditedHeight: number | null
}

type Condition = Pick<SyncStatus, 'state' | 'reason'> &
  Partial<Pick<SyncStatus, 'cause' | 'detail' | 'offer'>>

const iso = (time: number | undefined) => (time === undefined ? null : new Date(time).toISOString())

function conditionFrom(state: Condition['state'], { kind, message, hints }: SyncError): Condition {
  const { detail = null, offer = null } = hints
  return { state, reason: message, cause: kind, detail, offer }
}

function afterProblem(
  { providers }: Pick<Parts, 'providers'>,
  { code, message }: ErrorData,
  error: unknown,
): Condition {
  if (code === 'cache_damaged') return { state: 'syncing', reason: message }
  if (!(error instanceof SyncError)) return { state: 'stale', reason: message, cause: 'failure' }
  const kind = providers.peerToReport()?.problem?.kind
  return conditionFrom(
    code === 'no_provider' && kind !== 'silent' && kind !== 'later' ? 'reconnecting' : 'stale',
    error,
  )
}

function byAge(
  { env, origin, providers }: Pick<Parts, 'env' | 'origin' | 'providers'>,
  time: number,
): Condition {
  const age = env.now() - time
  if (age <= 2 * origin.genesis.charter.parameters.heartbeatPeriod + timingOf(env).lateness) {
    return { state: 'verified', reason: null }
  }
  const isSigner = providers.store.primary && providers.isOwn(providers.store.primary)
  const why = isSigner
    ? 'No payment can confirm until blocks are signed again.'
    : `${COMPUTER_OFF}, unless its providers are holding blocks back or this computer's clock is fast.`
  return {
    state: 'stale',
    reason: `The newest block is ${describePeriod(age)} old. ${why}`,
    cause: 'stopped',
  }
}

function whileExpired({ outcome, renewal }: Observed): Condition {
  if (renewal.isReplaying) return { state: 'syncing', reason: "This computer's full node is catching up." }
  if (outcome?.error instanceof SyncError) return conditionFrom('trustExpired', outcome.error)
  if (outcome?.problem) return { state: 'trustExpired', reason: outcome.problem.message, cause: 'failure' }
  return renewal.hasOwnLedger
    ? { state: 'connecting', reason: 'Connecting to the network.' }
    : { state: 'trustExpired', reason: trustExpired().message }
}

function conditionOf(parts: StatusParts, observed: Observed): Condition {
  const { alarms, replica, rules } = parts
  const { outcome, renewal } = observed
  if (alarms.halt) return { state: 'halted', reason: alarms.halt.message }
  if (renewal.isNeeded) return whileExpired(observed)
  if (rules.error) return { state: 'stale', reason: rules.error.message, cause: 'update' }
  if (replica.progress()) return { state: 'syncing', reason: 'Downloading and verifying the ledger.' }
  // A round that found the trust expired says nothing once it is renewed.
  if (!outcome || outcome.problem?.code === 'trust_expired') {
    return { state: 'connecting', reason: 'Connecting to the network.' }
  }
  if (outcome.problem) return afterProblem(parts, outcome.problem, outcome.error)
  return replica.isWhole
    ? byAge(parts, replica.state!.time)
    : { state: 'syncing', reason: 'Fetching the ledger again.' }
}

export function statusOf(parts: StatusParts, observed: Observed): SyncStatus {
  const { checkedAt, auditedHeight } = observed
  const { origin, replica, alarms, providers, env } = parts
  const condition = conditionOf(parts, observed)
  const state = replica.isWhole ? replica.state : undefined
  const lastGood = alarms.halt?.kind === 'fraud' ? Math.max(0, alarms.halt.height - 1) : Infinity
  const wait = condition.state === 'reconnecting' ? providers.nextRetry() : Infinity
  return {
    network: origin.chainId,
    ...condition,
    cause: condition.cause ?? null,
    detail: condition.detail ?? null,
    offer: condition.offer ?? null,
    height: Math.min(state?.height ?? 0, lastGood),
    blockTime: iso(state?.time),
    checkedAt: iso(checkedAt),
    progress: replica.progress(),
    retryAt: iso(wait < Infinity ? Math.ceil((env.now() + wait) / 100) * 100 : undefined),
    alarm: alarms.current ?? null,
    auditedHeight,
    rules: rulesStatus(replica.state, parts.rules.lackedVersion),
  }
}
