// What every kind of plan begins and ends with.
import { parseAmount } from '../../../shared/amount.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import { MAX_INPUTS } from '../../ledger/limits.ts'
import { withTicker } from '../formats.ts'
import type { Session } from '../session.ts'
import { scanIncomplete } from '../waiting.ts'
import { currentFees, type Speed } from './fees.ts'
import { Funds, type Source } from './funds.ts'
import { amountOf, feeOf, type Plan, type Step } from './plan.ts'
import { count } from './summary.ts'

/** A scan that is this near its end is waited for. */
const SHORT_SCAN = 10_000
const MAX_MERGED = 1024

export interface FeeWish {
  speed: Speed
  maxFee?: string
}

/** Brings the wallet up to date, has `build` plan at the chosen rate, and holds the result to the fee cap. */
export async function makePlan<Made extends Plan>(
  session: Session,
  { speed, maxFee }: FeeWish,
  signal: AbortSignal,
  build: (rate: bigint) => Made,
): Promise<Made> {
  const { light } = session
  const coin = light.nativeAsset()
  const cap = maxFee === undefined ? undefined : parseAmount(maxFee, coin.decimals, { field: 'maxFee' })
  light.assertCanPay()
  const { rate } = (await currentFees(light, signal))[speed]
  const { scanned, total } = session.scanState()
  if (total - scanned > SHORT_SCAN || scanned > light.stream.size) throw scanIncomplete()
  await unlessAborted(session.scan(), signal)
  const plan = build(rate)
  const fee = feeOf(plan.steps)
  if (cap !== undefined && fee > cap) {
    throw new SottoError(
      'fee_above_cap',
      `The fee would be ${withTicker(fee, coin)}, above your cap of ${withTicker(cap, coin)}. Raise the cap or choose a lower speed.`,
      { field: 'maxFee' },
    )
  }
  return plan
}

export function planOf(asset: Plan['asset'], steps: Step[], warnings: string[] = []): Plan {
  return { asset, steps, warnings, amount: steps.reduce((sum, step) => sum + amountOf(step), 0n) }
}

/** Sixteen notes at a time become one. */
export function planMerge(session: Session, source: Source): Plan {
  const funds = new Funds(session, source)
  const coins = funds.worthSpending().slice(0, MAX_MERGED)
  if (coins.length < 2) {
    throw new SottoError('nothing_to_merge', 'There are fewer than two notes that are worth merging.', {
      field: 'notes',
    })
  }
  for (let start = 0; start + 1 < coins.length; start += MAX_INPUTS)
    funds.add({ inputs: coins.slice(start, start + MAX_INPUTS) })
  return planOf(source.asset, funds.steps, [
    'Someone who paid you several of these notes may guess that they have one owner.',
  ])
}

/** Runs `build` on an account's funds. If they are in too many notes, the refusal says what merging would take. */
export function withFunds(session: Session, source: Source, build: (funds: Funds) => Plan): Plan {
  try {
    return build(new Funds(session, source))
  } catch (error) {
    if (!hasCode(error, 'too_many_inputs')) throw error
    const { steps } = planMerge(session, source)
    const fee = withTicker(feeOf(steps), session.light.nativeAsset())
    const advice = `Merge the notes first: that takes ${count(steps.length, 'transaction')} and ${fee} in fees.`
    throw new SottoError(error.code, `${error.message} ${advice}`, { field: error.field })
  }
}
