import { once } from 'node:events'
import { createServer } from 'node:http'
import type { Socket } from 'node:net'
import type { Duplex } from 'node:stream'
import { getRequestListener } from '@hono/node-server'
import type { Log } from '../../../shared/log.ts'
import { listenOn } from '../../io/ports.ts'
import { Queries } from '../queries.ts'
import type { ServedNode } from '../served-node.ts'
import { httpRoutes } from './http.ts'
import { JsonRpc } from './json-rpc.ts'
import { GATEWAY_LIMITS as LIMITS } from './limits.ts'
import { Metrics } from './metrics.ts'
import { serveSockets } from './sockets.ts'
import { Throttle } from './throttle.ts'

export interface Gateway {
  host: string
  port: number
  /** Serves a connection that came through the DHT as it would one to its port. */
  accept(tunnel: Duplex & { remoteAddress: string }): void
  close(): Promise<void>
}

/** A full node's public face, on one port. It is the same under every engine. */
export async function startGateway(
  node: ServedNode,
  { host, port, log }: { host: string; port: number; log: Log },
): Promise<Gateway> {
  const metrics = new Metrics(node)
  const throttle = new Throttle()
  const queries = new Queries(node, () => metrics.connections)
  const { archive } = node.application
  const parts = { archive, queries, metrics, throttle, log, jsonRpc: new JsonRpc(node, { log, metrics }) }

  const timeouts = {
    headersTimeout: LIMITS.requestMs,
    requestTimeout: LIMITS.requestMs,
    connectionsCheckingInterval: 5000,
  }
  const server = createServer(
    timeouts,
    getRequestListener(httpRoutes(parts).fetch, { overrideGlobalObjects: false }),
  )
  server.maxConnections = LIMITS.connections
  const tunnels = new Set<Duplex>()
  server.prependListener('connection', (socket) => {
    metrics.connections++
    socket.once('close', () => metrics.connections--)
    // A tunnel's address may be only the DHT's word, so it claims neither loopback's freedom nor another's allowance.
    throttle.admit(socket, tunnels.has(socket) ? `dht ${socket.remoteAddress}` : undefined)
  })
  const bound = await listenOn(server, host, port)
  const sockets = serveSockets(node.application, parts)
  server.on('upgrade', sockets.upgrade)
  server.on('error', (error) => log.warn({ err: error }, 'The gateway could not accept a connection'))

  return {
    host,
    port: bound,
    accept(tunnel) {
      if (!server.listening || tunnels.size >= LIMITS.tunnels) return void tunnel.destroy()
      tunnels.add(tunnel.once('close', () => tunnels.delete(tunnel)))
      server.emit('connection', tunnel as Socket)
    },
    async close() {
      const closed = once(server.close(), 'close')
      sockets.close()
      server.closeAllConnections()
      await closed
    },
  }
}
