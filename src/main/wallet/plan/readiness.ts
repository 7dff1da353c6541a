// Whether a step can still be signed as it was reviewed.
import { SottoError } from '../../../shared/errors.ts'
import { isPositionAction } from '../../ledger/actions.ts'
import { feeFor } from '../../ledger/fees.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { PoolName } from '../../ledger/notes.ts'
import type { OwnNote } from '../books/notes.ts'
import type { Session } from '../session.ts'
import { type Coin, inputsOf, type Plan, type Step } from './plan.ts'

/** A transaction is valid for this many heartbeats, which is an hour by default, and at least a minute. */
export const LIFETIME_HEARTBEATS = 60
const MIN_LIFETIME_MS = 60_000

/** The id of the note that a coin is, as far as that is known yet. */
export type Resolve = (coin: Coin, pool: PoolName) => string | undefined

export const stale = (reason: string) =>
  new SottoError(
    'plan_stale',
    `Nothing more was sent, because ${reason} since this was planned. Plan it again.`,
  )

export const plannedNote = (coin: Coin) => ('note' in coin ? coin.note : undefined)

/** Before anything of a plan is signed, all of its notes must still be free. */
export function checkUnclaimed({ notes }: Session, { steps, isOvertaken }: Plan): void {
  if (isOvertaken?.()) throw stale('another plan for the same payment has gone ahead')
  const stateOf = notes.states()
  for (const id of steps.flatMap(inputsOf).flatMap((coin) => plannedNote(coin) ?? [])) {
    const note = notes.find(id)
    if (!note || stateOf(note) !== 'spendable') throw stale('one of its notes has been spent or set aside')
  }
}

/** The step with its notes. */
export function readyStep(session: Session, step: Step, resolve: Resolve = plannedNote): Step<OwnNote> {
  const { notes, outbox, stakes, light } = session
  const { action, fee, size } = step
  light.assertCanPay()
  if (fee < feeFor(size, light.parameters().minimumFeeRate)) throw stale('the minimum fee has risen')
  if (isPositionAction(action)) {
    const id = hexOf(action.position)
    if (outbox.actsOn(id) || (stakes.find(id)?.position.sequence ?? 0) !== action.sequence)
      throw stale('the position has changed')
  }
  const sent = outbox.inputs()
  const side = (pool: PoolName) =>
    step[pool] && {
      change: step[pool].change,
      inputs: step[pool].inputs.map((coin) => {
        const note = notes.find(resolve(coin, pool) ?? '')
        if (note?.amount !== coin.amount || sent.has(note.id)) throw stale('one of its notes has been spent')
        return note
      }),
    }
  return { ...step, native: side('native'), token: side('token') }
}

/** Rounded up to a heartbeat, so that it says little about this computer's clock. */
export function expiryAfter({ light, scope }: Session, lifetime: number): number {
  const { heartbeatPeriod } = light.parameters()
  const now = Math.max(scope.host.now(), light.tip().time)
  return Math.ceil((now + lifetime) / heartbeatPeriod) * heartbeatPeriod
}

/** When a payment that is signed now would expire. */
export const paymentExpiry = (session: Session) =>
  expiryAfter(
    session,
    Math.max(MIN_LIFETIME_MS, LIFETIME_HEARTBEATS * session.light.parameters().heartbeatPeriod),
  )
