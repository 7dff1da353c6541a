import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import type HyperDHT from 'hyperdht'
import type { Endpoint } from 'hyperdht'
import { SottoError } from '../../../shared/errors.ts'
import { loadDht } from '../../tunnel/dht-node.ts'
import { bindHostFor } from '../../tunnel/entry.ts'

/** A computer learns what its router does to ports from four nodes, and without that it cannot be met directly. */
export const BOOTSTRAP_PORTS = 4

/** HyperDHT leaves a watcher running when it cannot bind, so the port is tried first. */
async function checkUdpPort(host: string, port: number): Promise<void> {
  const socket = createSocket('udp4')
  try {
    await once(socket.bind(port, host), 'listening')
  } catch (cause) {
    const message = `UDP port ${port} is taken or not allowed. A relay needs ${BOOTSTRAP_PORTS} ports in a row: choose another first one.`
    throw new SottoError('port_unavailable', message, { cause })
  } finally {
    await once(socket.close(), 'close')
  }
}

/** A whole DHT on one public address, from `port` upwards. It joins that of `others`, and never the public one unasked. */
export async function startBootstrapNodes(
  { host, port }: Endpoint,
  others: string[] = [],
): Promise<HyperDHT[]> {
  const Dht = await loadDht()
  const ports = Array.from({ length: BOOTSTRAP_PORTS }, (_, index) => port + index)
  const bind = bindHostFor([`${host}:${port}`])
  for (const each of ports) await checkUdpPort(bind, each)
  const nodes: HyperDHT[] = []
  for (const each of ports) {
    const bootstrap = [...ports.filter((earlier) => earlier < each).map((at) => `${host}:${at}`), ...others]
    const node = Dht.bootstrapper(each, host, { bootstrap, host: bind })
    nodes.push(node)
    await node.fullyBootstrapped()
  }
  return nodes
}
