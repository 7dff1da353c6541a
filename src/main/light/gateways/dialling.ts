// Which of the addresses that others announce this computer will dial. These functions touch no network.
import { formatDhtAddress, parseDhtAddress } from '../../../shared/dht-address.ts'
import { hasCode } from '../../../shared/errors.ts'
import type { Announcement } from '../../ledger/announcement.ts'
import { hexOf } from '../../ledger/fields.ts'
import { providerUrl } from '../providers/address.ts'
import { type Scope, scopeOf } from './scope.ts'

/** How this computer already takes part in the network. An announcement opens no new way. */
export interface Bounds {
  /** It shares the network at a private address, or has reached a provider at one. */
  isOnLan: boolean
  /** The ways into the DHT that the user has chosen: a relay, or null for the bootstrap nodes. */
  dhtEntries: (string | null)[]
  hasProxy: boolean
}

/** Undefined for an address on the DHT. */
export const scopeOfUrl = (url: string): Scope | undefined =>
  parseDhtAddress(url) ? undefined : scopeOf(new URL(url).hostname)

/** In its one spelling. Undefined for what this release cannot read, which a later one may have written. */
export function canonicalUrl(text: string): string | undefined {
  try {
    const url = providerUrl(text)
    // One that is spelt otherwise a second time could be neither removed nor banned by its name.
    return providerUrl(url) === url ? url : undefined
  } catch (error) {
    if (hasCode(error, 'invalid_provider')) return undefined
    throw error
  }
}

const mayDial = (scope: Scope, { isOnLan }: Bounds) => scope === 'public' || (scope === 'private' && isOnLan)

type Announcer = Pick<Announcement, 'key' | 'founder'>

function onDht(url: string, { key, founder }: Announcer, bounds: Bounds): string | undefined {
  const address = parseDhtAddress(url)!
  const { via } = address
  if (bounds.hasProxy || bounds.dhtEntries.length === 0 || address.key !== hexOf(key)) return undefined
  const isFoundersChoice = founder && (via === null || mayDial(scopeOf(via.split(':')[0]!), bounds))
  if (isFoundersChoice || bounds.dhtEntries.includes(via)) return url
  return formatDhtAddress({ ...address, via: bounds.dhtEntries[0]! })
}

/** The address to dial for an announced one, if any. */
export function dialledAs(text: string, announcer: Announcer, bounds: Bounds): string | undefined {
  const url = canonicalUrl(text)
  if (!url) return undefined
  const scope = scopeOfUrl(url)
  if (!scope) return onDht(url, announcer, bounds)
  const { hostname, pathname } = new URL(url)
  if (!mayDial(scope, bounds)) return undefined
  // Without Tor, looking an onion name up would only tell the name server about it.
  if (/\.onion\.*$/.test(hostname) && !bounds.hasProxy) return undefined
  // A path of a stranger's choice could be a command to a device nearby.
  return scope === 'public' || pathname === '/' ? url : undefined
}
