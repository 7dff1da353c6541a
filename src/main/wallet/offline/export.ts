// The online side of offline signing begins by exporting a plan.
import { SottoError } from '../../../shared/errors.ts'
import type { Wallet } from '../keys/wallet.ts'
import { expiryAfter } from '../plan/expiry.ts'
import { inputsOf } from '../plan/plan.ts'
import { checkUnclaimed, type ReadinessParts, readyStep } from '../plan/readiness.ts'
import type { Reviews } from '../plan/reviews.ts'
import type { Rings } from '../plan/rings.ts'
import type { Scope } from '../scope.ts'
import type { LostPayments } from '../send/lost-payments.ts'
import { MAX_OFFLINE_STEPS, writeOfflineFile } from './offline-file.ts'

interface ExportParts extends ReadinessParts {
  scope: Scope
  wallet: Wallet
  reviews: Pick<Reviews, 'get'>
  rings: Pick<Rings, 'order'>
  lost: Pick<LostPayments, 'noteExported'>
}

/** Time enough to take a file there and back. */
const LIFETIME_MS = 24 * 3_600_000

export function exportPlan(parts: ExportParts, id: string): string {
  const { reviews, rings, lost, light, wallet, scope } = parts
  const plan = reviews.get(id)
  const { asset, steps } = plan
  const chained = steps.findIndex((step) => inputsOf(step).some((coin) => 'changeOf' in coin))
  const possible = Math.min(chained < 0 ? steps.length : chained, MAX_OFFLINE_STEPS)
  if (possible < steps.length) {
    const recipients = steps.slice(0, possible).flatMap((step) => step.payments).length
    const advice =
      recipients > 0
        ? `Pay the first ${recipients} recipients now, and the rest after that.`
        : 'Do it in smaller parts.'
    throw new SottoError(
      'needs_several_rounds',
      `Only ${possible} of its ${steps.length} transactions can be signed in one trip. ${advice}`,
    )
  }
  checkUnclaimed(parts, plan)
  const expiresAt = expiryAfter(scope, LIFETIME_MS)
  const orders = steps.map((step) => rings.order(readyStep(parts, step), expiresAt))
  if (plan.resends) lost.noteExported(plan.resends, steps[0]!, expiresAt)
  const { viewKey } = wallet.keys.get(steps[0]!.account.key)
  return writeOfflineFile(
    'plan',
    { coin: light.nativeAsset(), asset, orders },
    { viewKey, network: light.chainId, random: scope.host.random },
  )
}
