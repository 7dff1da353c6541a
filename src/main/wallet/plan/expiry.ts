import type { Scope } from '../scope.ts'

/** A transaction is valid for this many heartbeats, which is an hour by default, and at least a minute. */
export const LIFETIME_HEARTBEATS = 60
const MIN_LIFETIME_MS = 60_000

type Clocks = Pick<Scope, 'light' | 'host'>

/** Rounded up to a heartbeat, so that it says little about this computer's clock. */
export function expiryAfter({ light, host }: Clocks, lifetime: number): number {
  const { heartbeatPeriod } = light.parameters()
  const now = Math.max(host.now(), light.tip().time)
  return Math.ceil((now + lifetime) / heartbeatPeriod) * heartbeatPeriod
}

/** When a payment that is signed now would expire. */
export const paymentExpiry = (clocks: Clocks) =>
  expiryAfter(
    clocks,
    Math.max(MIN_LIFETIME_MS, LIFETIME_HEARTBEATS * clocks.light.parameters().heartbeatPeriod),
  )
