import { formatDateTime } from '../../../shared/time.ts'
import type { Scope } from '../scope.ts'

type SkipParts = Pick<Scope, 'wallet' | 'light'>

/**
 * The time before which payments were not looked for: the latest start date among the wallet's keys, or that
 * of one account's key. One from before the network was founded skips nothing.
 */
export function skippedBefore({ wallet, light }: SkipParts, account?: string): number | undefined {
  const keys = account === undefined ? wallet.keys.all() : [wallet.keys.get(wallet.accounts.get(account).key)]
  const latest = Math.max(...keys.map(({ since }) => since ?? -Infinity))
  return latest > light.genesis.charter.time ? latest : undefined
}

/** To be spread into a result that a start date leaves incomplete. */
export function skipNotice(parts: SkipParts, account?: string): { notice?: string } {
  const before = skippedBefore(parts, account)
  if (before === undefined) return {}
  return {
    notice: `Payments from before ${formatDateTime(before)} were skipped, so the balance may be too low. To find them, rescan with no start date: "sotto wallet rescan", or wallet.rescan in the API.`,
  }
}
