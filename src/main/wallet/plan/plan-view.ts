import { formatAmount } from '../../../shared/amount.ts'
import type { AssetLabel } from '../../../shared/api/fields.ts'
import type { Plan as PlanView } from '../../../shared/api/payments.ts'
import type { Holdings } from '../books/holdings.ts'
import { featureOf, handlerOf } from '../features/table.ts'
import { lockView, NATIVE, withTicker } from '../formats.ts'
import { isWatchOnly, type StoredKey } from '../keys/key-entries.ts'
import { count, shortAddress } from '../words.ts'
import { feeOf, inputsOf, type Plan } from './plan.ts'

/** What a review needs beyond the plan. */
interface ReviewContext {
  coin: AssetLabel
  key: StoredKey
  hiddenAmong: number
  labelOf(address: string): string | undefined
  /** Unset on an offline computer. */
  holdings?: Pick<Holdings, 'of'>
}

function summarisePayment({ asset, amount, steps }: Plan<object>, { labelOf }: ReviewContext): string {
  const payments = steps.flatMap((step) => step.payments)
  const total = withTicker(amount, asset)
  if (payments.length > 1) return `Pay ${total} to ${count(payments.length, 'recipient')}.`
  const [payment] = payments
  if (payment) return `Pay ${total} to ${labelOf(payment.address) ?? shortAddress(payment.address)}.`
  const merged = steps.flatMap(({ token, native }) => (token ?? native)?.inputs ?? [])
  return `Merge ${count(merged.length, 'note')} into ${steps.length}.`
}

/** One sentence, from the steps alone, so that an offline wallet can write it for itself. */
function summarise(plan: Plan<object>, context: ReviewContext): string {
  const { action } = plan.steps[0]!
  if (!action) return summarisePayment(plan, context)
  return handlerOf(action).summary(action, {
    total: withTicker(plan.amount, plan.asset),
    coin: context.coin,
    transactions: plan.steps.length,
    held: context.holdings?.of(featureOf(action)),
  })
}

/** The change of the plan's asset that no later step spends. */
function changeOf({ asset, steps }: Plan<object>): bigint {
  const pool = asset.id === NATIVE ? 'native' : 'token'
  const respent = new Set(
    steps.flatMap((step) => (step[pool]?.inputs ?? []).map((coin) => 'changeOf' in coin && coin.changeOf)),
  )
  return steps.reduce(
    (sum, step, i) => (respent.has(i) || !step[pool]?.inputs.length ? sum : sum + step[pool].change),
    0n,
  )
}

export function planView(id: string, plan: Plan<object>, context: ReviewContext): PlanView {
  const { asset, steps, warnings } = plan
  const { coin, key, hiddenAmong, labelOf } = context
  const inAsset = (units: bigint) => formatAmount(units, asset.decimals)
  return {
    plan: id,
    summary: summarise(plan, context),
    payments: steps
      .flatMap((step) => step.payments)
      .map(({ address, amount, memo, lock }) => ({
        address,
        amount: inAsset(amount),
        memo,
        lock: lockView(lock),
        label: labelOf(address) ?? null,
      })),
    asset,
    amount: inAsset(plan.amount),
    fee: formatAmount(feeOf(steps), coin.decimals),
    change: inAsset(changeOf(plan)),
    inputs: steps.flatMap(inputsOf).length,
    size: steps.reduce((sum, { size }) => sum + size, 0),
    transactions: steps.length,
    hiddenAmong,
    needsKeyPassword: key.hasSecondPassword,
    watchOnly: isWatchOnly(key),
    outbid: plan.outbid ?? null,
    warnings,
  }
}
