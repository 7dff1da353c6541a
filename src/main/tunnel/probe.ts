import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { DIAL_MS, type DhtNode } from './dht-node.ts'
import { noPath, relayDown, relayMisnamed, relayUnlisted } from './failures.ts'
import type { Tunnels } from './tunnels.ts'

export interface Probe {
  /** This computer's router gives each destination another port, so a member behind another such needs a relay. */
  isRouterStrict: boolean
}

const limited = (signal: AbortSignal) => AbortSignal.any([signal, AbortSignal.timeout(DIAL_MS)])

/** Serves a key for the purpose, and calls it through the DHT from a fresh node, as a member would. */
export async function probeDht(
  tunnels: Tunnels,
  via: string | null,
  relayAs: Uint8Array,
  signal: AbortSignal,
): Promise<Probe> {
  const node = await tunnels.openNode(via)
  const service = tunnels.serve({
    seed: randomBytes(32),
    relayAs,
    accept: (tunnel) => tunnel.end('!'),
  })
  try {
    await service.announced(signal)
    const tunnel = await node.dial({ key: service.key, via }, signal)
    await once(tunnel, 'data', { signal: limited(signal) }).catch(() => Promise.reject(noPath()))
    return { isRouterStrict: node.dht.randomized }
  } finally {
    await Promise.all([service.close(), node.close()])
  }
}

/** Asks the relay to join two ends, and sends a byte each way. */
async function relayRoundTrip(node: DhtNode, relayKey: string, via: string, signal: AbortSignal) {
  const { Client, token } = (await import('blind-relay')).default
  const pairing = token()
  const sessions = await Promise.all([node.connect(relayKey, signal), node.connect(relayKey, signal)]).catch(
    async () => Promise.reject((await node.answers(via)) ? relayMisnamed(via) : relayDown(via)),
  )
  const ends = sessions.map(async (session, index) => {
    const end = node.dht.createRawStream().on('error', () => {})
    const request = Client.from(session, { id: session.publicKey }).pair(index === 0, pairing, end)
    const [id] = await once(
      request.on('error', () => {}),
      'data',
      { signal },
    )
    const { socket, remotePort, remoteHost } = session.rawStream
    end.connect(socket, id, remotePort, remoteHost)
    end.write(Uint8Array.of(0))
    await once(end, 'data', { signal })
  })
  await Promise.all(ends).catch(() => Promise.reject(relayUnlisted(via)))
}

/** Throws unless the relay carries connections for the key of this seed. */
export async function probeRelay(
  tunnels: Tunnels,
  { key, via }: { key: string; via: string },
  seed: Uint8Array,
  signal: AbortSignal,
): Promise<void> {
  const node = await tunnels.openNode(via, seed)
  try {
    await node.enter(via)
    await relayRoundTrip(node, key, via, limited(signal))
  } catch (error) {
    signal.throwIfAborted()
    throw error
  } finally {
    await node.close()
  }
}
