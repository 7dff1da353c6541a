import { formatDateTime } from '../../../shared/time.ts'
import type { Session } from '../session.ts'

/**
 * The time before which payments were not looked for: the latest start date among the wallet's keys, or that
 * of one account's key. One from before the network was founded skips nothing.
 */
export function skippedBefore({ wallet, light }: Session, account?: string): number | undefined {
  const keys = account === undefined ? wallet.keys.all() : [wallet.keys.get(wallet.accounts.get(account).key)]
  const latest = Math.max(...keys.map(({ since }) => since ?? -Infinity))
  return latest > light.genesis.charter.time ? latest : undefined
}

/** To be spread into a result that a start date leaves incomplete. */
export function skipNotice(session: Session, account?: string): { notice?: string } {
  const before = skippedBefore(session, account)
  if (before === undefined) return {}
  return {
    notice: `Payments from before ${formatDateTime(before)} were skipped, so the balance may be too low. To find them, rescan with no start date: "sotto wallet rescan", or wallet.rescan in the API.`,
  }
}
