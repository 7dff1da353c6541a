import { percentOf } from './amount.ts'
import { LAST_TIME } from './time.ts'

/** A validator's announced rise in commission, as the gateway and the API show it. */
export function commissionRiseView(rise: { to: number; effectiveAt: number } | undefined) {
  if (!rise) return null
  return {
    to: percentOf(rise.to),
    effectiveAt: new Date(Math.min(rise.effectiveAt, LAST_TIME)).toISOString(),
  }
}
