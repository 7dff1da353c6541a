import { GATEWAY_LIMITS } from './limits.ts'
import type { TokenBucket } from './throttle.ts'

/** One WebSocket, or one HTTP request. */
export class Client {
  readonly allowance: TokenBucket
  wantsNotices = false
  isGone = false

  constructor(allowance: TokenBucket) {
    this.allowance = allowance
  }

  /** Charges for the pages that `read` makes the archive decode before it returns or first waits. */
  reading<T>(archive: { misses: number }, read: () => T): T {
    const before = archive.misses
    try {
      return read()
    } finally {
      this.allowance.charge((archive.misses - before) * GATEWAY_LIMITS.pageUnits)
    }
  }

  chargeHeavy(): void {
    this.allowance.charge(GATEWAY_LIMITS.heavyUnits)
  }
}
