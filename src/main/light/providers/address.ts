import { formatDhtAddress, parseDhtAddress } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { GATEWAY_PATH } from '../../ledger/gateway-protocol.ts'

const MAX_URL_LENGTH = 255
const SCHEMES: Record<string, string> = { 'ws:': 'ws:', 'wss:': 'wss:', 'http:': 'ws:', 'https:': 'wss:' }

/** One spelling for each provider, so that a ban cannot be escaped by another. */
export function providerUrl(text: string): string {
  const onDht = parseDhtAddress(text)
  if (onDht) return formatDhtAddress(onDht)
  const url = URL.parse(text.trim())
  const scheme = url && SCHEMES[url.protocol]
  if (!url || !scheme || url.username || url.password || url.search || url.href.length > MAX_URL_LENGTH) {
    throw new SottoError(
      'invalid_provider',
      `A provider's address looks like wss://node.example.org, ws://192.0.2.7:7420 or dht: and a key of 64 digits, with no password or query, in at most ${MAX_URL_LENGTH} characters.`,
      { field: 'url' },
    )
  }
  const path = url.pathname.replace(/\/+$/, '')
  return `${scheme}//${url.host}${path.endsWith(GATEWAY_PATH) ? path.slice(0, -GATEWAY_PATH.length) : path}`
}

/** Always as `socks5h`, by which the proxy resolves names and this computer's DNS sees none. */
export function proxyUrl(text: string): string {
  const url = URL.parse(text.includes('://') ? text.trim() : `socks5://${text.trim()}`)
  if (!url?.hostname || !['socks:', 'socks5:', 'socks5h:'].includes(url.protocol)) {
    throw new SottoError('invalid_proxy', "A proxy's address looks like socks5://127.0.0.1:9050.", {
      field: 'proxy',
    })
  }
  return url.href.replace(/^[^:]+/, 'socks5h')
}
