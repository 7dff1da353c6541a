import type { Call } from '../../../shared/api/method.ts'
import { type Plan, purposeOf } from '../../wallet/pay/plan.ts'
import { type FeeWish, makePlan } from '../../wallet/pay/planning.ts'
import type { Session } from '../../wallet/session.ts'
import type { App } from '../context.ts'

type PlanParams = FeeWish & { wallet: string; network?: string }

/**
 * Makes the handler of a method that plans, and leaves the plan for payment.confirm. `warn` adds what only a
 * person who reviews it needs to hear.
 */
export function planner<Params>(
  app: App,
  build: (session: Session, params: Params, rate: bigint) => Plan,
  warn?: (session: Session, params: Params, signal: AbortSignal) => Promise<string[]>,
) {
  return async (params: Params & PlanParams, { signal }: Call) => {
    const session = app.wallets.session(params)
    const plan = await makePlan(session, params, signal, (rate) => build(session, params, rate))
    const { wallet, network, speed, maxFee, ...wish } = params
    return session.reviews.offer({
      purpose: purposeOf([plan.steps[0]!.action?.kind, wish]),
      ...plan,
      warnings: [...((await warn?.(session, params, signal)) ?? []), ...plan.warnings],
    })
  }
}
