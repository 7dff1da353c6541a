// Whether a step can still be signed as it was reviewed.
import { SottoError } from '../../../shared/errors.ts'
import { isPositionAction } from '../../ledger/actions.ts'
import { feeFor } from '../../ledger/fees.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { PoolName } from '../../ledger/notes.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Notes, OwnNote } from '../books/notes.ts'
import type { Positions } from '../books/positions.ts'
import type { Outbox } from '../send/outbox.ts'
import { type Coin, inputsOf, type Plan, plannedNote, type Step } from './plan.ts'

export interface ReadinessParts {
  light: LightNode
  notes: Notes
  outbox: Pick<Outbox, 'inputs' | 'actsOn'>
  positions: Pick<Positions, 'nextSequence'>
}

/** The id of the note that a coin is, as far as that is known yet. */
export type Resolve = (coin: Coin, pool: PoolName) => string | undefined

const stale = (reason: string) =>
  new SottoError(
    'plan_stale',
    `Nothing more was sent, because ${reason} since this was planned. Plan it again.`,
  )

/** Before anything of a plan is signed, all of its notes must still be free. */
export function checkUnclaimed({ notes }: ReadinessParts, { steps, isOvertaken }: Plan): void {
  if (isOvertaken?.()) throw stale('another plan for the same payment has gone ahead')
  const stateOf = notes.states()
  for (const id of steps.flatMap(inputsOf).flatMap((coin) => plannedNote(coin) ?? [])) {
    const note = notes.find(id)
    if (!note || stateOf(note) !== 'spendable') throw stale('one of its notes has been spent or set aside')
  }
}

/** The step with its notes. */
export function readyStep(parts: ReadinessParts, step: Step, resolve: Resolve = plannedNote): Step<OwnNote> {
  const { notes, outbox, positions, light } = parts
  const { action, fee, size } = step
  light.assertCanPay()
  if (fee < feeFor(size, light.parameters().minimumFeeRate)) throw stale('the minimum fee has risen')
  if (isPositionAction(action)) {
    const id = hexOf(action.position)
    if (outbox.actsOn(id) || positions.nextSequence(id) !== action.sequence)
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
