import { GATEWAY_LIMITS } from './limits.ts'
import type { Allowance } from './throttle.ts'

/** One WebSocket, or one HTTP request. */
export class Client {
  readonly allowance: Allowance
  wantsNotices = false
  isGone = false

  constructor(allowance: Allowance) {
    this.allowance = allowance
  }

  chargeHeavy(): void {
    this.allowance.charge(GATEWAY_LIMITS.heavyUnits)
  }
}
