// A signed header is dated after now, so one of two clocks is wrong. Neither says which, but the chain often does.
import { formatDateTime } from '../../../shared/time.ts'
import type { Header } from '../../ledger/consensus/header.ts'
import { fromMilliseconds, type Nanoseconds, toMilliseconds } from '../../ledger/consensus/time.ts'
import type { Trusted } from '../../ledger/consensus/verifier.ts'
import type { NetworkClock } from '../origin.ts'
import { describePeriod } from '../period.ts'
import { SyncError } from '../sync/sync-error.ts'

/** The most by which a wrong time zone puts a clock out. */
const TIME_ZONES = fromMilliseconds(26 * 3_600_000)

function isOwnClockSlow(head: Header, trusted: Trusted, { now, drift, heartbeat }: NetworkClock): boolean {
  const hasGoneBack = trusted.time >= now + drift
  const lead: Nanoseconds = head.time - now
  // Since the genesis a signer may often have been off, so gaps in that stretch say nothing.
  if (!trusted.hash) return hasGoneBack || lead <= TIME_ZONES
  // A signer whose clock leaps leaves a stretch of time with no heartbeats in it.
  const gap = head.time - trusted.time - BigInt(head.height - trusted.height) * heartbeat
  return hasGoneBack || 2n * gap < lead
}

/** Names the clock that is more likely wrong, and shows this computer's so that the member can judge. */
export function clockWrong(head: Header, trusted: Trusted, clock: NetworkClock): SyncError {
  const lead = describePeriod(toMilliseconds(head.time - clock.now))
  const [dated, shown] = [head.time, clock.now].map((time) => formatDateTime(toMilliseconds(time)))
  if (isOwnClockSlow(head, trusted, clock)) {
    const message = `This computer's clock seems to be about ${lead} slow: it shows ${shown}, and the newest block is dated ${dated}. Correct the clock. If it is right, the signer's has been ahead: tell whoever runs the network.`
    return new SyncError('ownClock', 'clock_wrong', message)
  }
  const doubt = head.time - clock.now <= TIME_ZONES ? ' If that is not the time, set it here first.' : ''
  const message = `The signer's clock has run about ${lead} ahead: it dated the newest block ${dated}, and it is now ${shown}.${doubt} Sotto cannot verify a block before its date, so no payment confirms. Tell whoever runs the network.`
  return new SyncError('signerClock', 'clock_wrong', message)
}
