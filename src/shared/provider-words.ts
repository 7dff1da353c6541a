import type { Provider } from './api/networks.ts'
import { parseDhtAddress } from './dht-address.ts'
import { formatAgo } from './time.ts'

const SOURCES: Record<NonNullable<Provider['source']>, string> = {
  own: "This computer's own node",
  invite: 'From an invite',
  added: 'Added by you',
  settings: 'From the settings',
  founder: 'Announced by a founder',
  announced: 'Announced by itself',
}

/** What to call a provider. A key on the DHT is too long to read, so its start stands for it. */
export function providerName(url: string): string {
  const key = parseDhtAddress(url)?.key.toUpperCase()
  return key ? `Computer ${key.slice(0, 4)}-${key.slice(4, 8)}, reached from anywhere` : url
}

/** Where it came from, and when it was last heard unless it is being heard now. */
export function providerStory({ source, state, lastHeard }: Provider, now: number): string[] {
  const heard = lastHeard ? `Last heard ${formatAgo(lastHeard, now)}` : 'Not heard from yet'
  return [...(source ? [SOURCES[source]] : []), ...(state === 'connected' ? [] : [heard])]
}
