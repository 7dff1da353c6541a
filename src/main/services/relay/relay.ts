import { LRUCache } from 'lru-cache'
import { isDhtNode } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { loadDht, resolveNode } from '../../tunnel/dht-node.ts'
import { BlindRelay } from './blind-relay.ts'
import { BOOTSTRAP_PORTS, startBootstrapNodes } from './bootstrap-nodes.ts'

/** Strangers can make up keys without end, so only so many refusals are reported in a period. */
const REFUSALS = { max: 32, ttl: 10 * 60_000 }

export interface RelayOptions {
  /** The public IPv4 address, or a name for it, and the first UDP port. */
  host: string
  port: number
  /** The Ed25519 seed of the relay's own key. */
  seed: Uint8Array
  /** The gateways whose connections it carries, in hex. */
  keys: string[]
  /** Nodes of a DHT to join, each as `host:port`. With none, the relay is a DHT of its own. */
  bootstrap?: string[]
  onRefusal?(key: string): void
}

export interface Relay {
  /** The value of the setting `dht.relay` that names it. */
  address: string
  /** Replaces the listed keys, and ends what is carried for those that are gone. */
  list(keys: string[]): void
  close(): Promise<void>
}

async function publicEndpoint(node: string) {
  const endpoint = await resolveNode(node).catch(() => undefined)
  if (endpoint && endpoint.host !== '0.0.0.0') return endpoint
  throw new SottoError('usage', 'The host must be the IPv4 address at which others reach this computer.')
}

/** Bootstrap nodes, and a blind relay on the first of them. */
export async function startRelay(options: RelayOptions): Promise<Relay> {
  const { host, port, seed, bootstrap, onRefusal } = options
  const node = `${host.toLowerCase()}:${port}`
  if (!isDhtNode(node) || port + BOOTSTRAP_PORTS > 2 ** 16) {
    throw new SottoError(
      'usage',
      `A relay needs an IPv4 address or a host name, and a port from 1 to ${2 ** 16 - BOOTSTRAP_PORTS}.`,
    )
  }
  const keyPair = (await loadDht()).keyPair(seed)
  const refused = new LRUCache<string, true>({ ...REFUSALS, ttlAutopurge: true })
  let listed = new Set(options.keys)
  const relay = new BlindRelay({
    keyPair,
    isListed: (key) => listed.has(key),
    onRefusal(key) {
      if (refused.has(key) || refused.size >= REFUSALS.max) return
      refused.set(key, true)
      onRefusal?.(key)
    },
  })
  const nodes = await startBootstrapNodes(await publicEndpoint(node), bootstrap)
  await relay.listen(nodes[0]!)
  return {
    address: `${keyPair.publicKey.toString('hex')}@${node}`,
    list(keys) {
      const before = listed
      listed = new Set(keys)
      for (const key of before) if (!listed.has(key)) relay.drop(key)
    },
    close: async () => void (await Promise.all(nodes.map((each) => each.destroy({ force: true })))),
  }
}
