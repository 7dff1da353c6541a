const KEY = '[0-9a-f]{64}'
/** The DHT speaks IPv4 only, so a node is named by such an address or by a host name. */
const NODE = /^[a-z0-9](?:[a-z0-9.-]{0,126}[a-z0-9])?:([1-9]\d{0,4})$/
const ADDRESS = new RegExp(`^dht:(${KEY})(?:@(.+))?$`)

/** Where something is served on the DHT. The key is its identity. */
export interface DhtAddress {
  /** An Ed25519 public key, in lower-case hex. */
  key: string
  /** The `host:port` of a relay by which to enter the DHT, in place of the usual bootstrap nodes. */
  via: string | null
}

/** Whether this is the `host:port` of a DHT node, in lower case. */
export const isDhtNode = (text: string): boolean => Number(NODE.exec(text)?.[1]) <= 65535

export function parseDhtAddress(text: string): DhtAddress | undefined {
  const [, key, via = null] = ADDRESS.exec(text.trim().toLowerCase()) ?? []
  return key && (via === null || isDhtNode(via)) ? { key, via } : undefined
}

export const formatDhtAddress = ({ key, via }: DhtAddress): string => `dht:${key}${via ? `@${via}` : ''}`

export const isDhtAddress = (text: string): boolean => parseDhtAddress(text) !== undefined

/** The setting `dht.relay`: the relay's key, `@`, and its `host:port`. */
export function parseRelay(text: string): { key: string; via: string } | undefined {
  const { key, via } = parseDhtAddress(`dht:${text.trim()}`) ?? {}
  return key && via ? { key, via } : undefined
}
