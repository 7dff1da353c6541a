import type { Call } from '../../../shared/api/method.ts'
import type { Plan as PlanView } from '../../../shared/api/payments.ts'
import type { FeeRate } from '../../wallet/plan/fees.ts'
import { type Plan, purposeOf } from '../../wallet/plan/plan.ts'
import { type FeeOptions, makePlan } from '../../wallet/plan/planning.ts'
import type { Session } from '../../wallet/session.ts'
import type { App } from '../context.ts'

type PlanParams = FeeOptions & { wallet: string; network?: string }

/** `warn` gives what only a person who reviews the plan needs to hear. */
type Built = Plan & { warn?(signal: AbortSignal): Promise<string[]> }

/**
 * Makes the handler of a method that plans, and leaves the plan for payment.confirm. `check` runs before each plan,
 * one that is made again included, and `build` gets what it found.
 */
export function planner<Params, Found = undefined>(
  app: App,
  build: (session: Session, params: Params, rate: FeeRate, found: Found) => Built,
  check?: (params: PlanParams, call: Call) => Promise<Found>,
) {
  async function offer(params: Params & PlanParams, call: Call, key?: string): Promise<PlanView> {
    const { signal } = call
    const found = (await check?.(params, call)) as Found
    const session = app.wallets.session(params)
    const { warn, ...plan } = await makePlan(session, params, signal, (rate) =>
      build(session, params, rate, found),
    )
    const { wallet, network, speed, feeMultiple, maxFee, ...asked } = params
    return session.reviews.offer({
      purpose: purposeOf([plan.steps[0]!.action?.kind, asked]),
      key,
      ...plan,
      warnings: [...((await warn?.(signal)) ?? []), ...plan.warnings],
      again: (multiple, shared, later) => offer({ ...params, feeMultiple: multiple }, later, shared),
    })
  }
  return (params: Params & PlanParams, call: Call) => offer(params, call)
}
