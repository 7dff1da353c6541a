import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import { WebSocketServer, type WebSocket } from 'ws'
import { VERSION } from '../../../shared/version.ts'
import type { SignedBlock } from '../../ledger/consensus/block.ts'
import { GATEWAY_PATH, MAX_REQUEST_BYTES, NOTICES } from '../../ledger/gateway-protocol.ts'
import type { Application } from '../application.ts'
import { Client } from './client.ts'
import type { HttpParts } from './http.ts'
import { GATEWAY_LIMITS as LIMITS } from './limits.ts'

const EVENTS_PATH = '/v1/events'
const PING_MS = 30_000
/** Events are small, so a reader that is this far behind has stopped. */
const MAX_UNREAD_EVENT_BYTES = 2 ** 20
/** A peer that goes on this long after being told to wait is closed. */
const MAX_DEBT_UNITS = LIMITS.burstUnits

/** The gateway's WebSockets: JSON-RPC for light nodes, and the feed of events. */
export function serveSockets(application: Application, { jsonRpc, queries, throttle }: HttpParts) {
  const server = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_REQUEST_BYTES,
    allowSynchronousEvents: false,
  })
  server.on('headers', (headers) => headers.push(`X-Sotto-Version: ${VERSION}`))
  const callers = new Map<WebSocket, Client>()
  const listeners = new Set<WebSocket>()
  const unanswered = new WeakSet<WebSocket>()

  function send(socket: WebSocket, text: string, mostUnread: number): void {
    if (socket.bufferedAmount > mostUnread) socket.terminate()
    else socket.send(text)
  }

  function serveCalls(socket: WebSocket, client: Client): void {
    let open = 0
    callers.set(socket, client)
    socket.on('message', async (data) => {
      if (client.allowance.debt > MAX_DEBT_UNITS) return socket.terminate()
      const answer = await jsonRpc.answer(String(data), client, ++open > LIMITS.openRequests)
      open--
      send(socket, answer, LIMITS.unreadBytes)
    })
  }

  function accept(socket: WebSocket, path: string, client: Client): void {
    socket.on('error', () => socket.terminate())
    socket.on('pong', () => unanswered.delete(socket))
    socket.on('close', () => {
      client.isGone = true
      callers.delete(socket)
      listeners.delete(socket)
    })
    if (path === GATEWAY_PATH) return serveCalls(socket, client)
    listeners.add(socket)
    socket.on('message', () => socket.terminate())
  }

  function notice(method: string): void {
    const text = JSON.stringify({ jsonrpc: '2.0', method })
    for (const [socket, client] of callers) if (client.wantsNotices) send(socket, text, LIMITS.unreadBytes)
  }

  function publish(event: string, data: () => unknown): void {
    if (listeners.size === 0) return
    const text = JSON.stringify({ event, data: data() })
    for (const socket of listeners) send(socket, text, MAX_UNREAD_EVENT_BYTES)
  }

  const handlers = {
    block(last: SignedBlock, first = last.block.header.height) {
      notice(NOTICES.newBlock)
      for (let height = first; height <= last.block.header.height; height++)
        publish('block.accepted', () => queries.block(`${height}`))
    },
    faultProof: () => notice(NOTICES.newFaultProof),
    included: (id: string) => publish('transaction.included', () => ({ id })),
    executed: (id: string, height: number) => publish('transaction.executed', () => ({ id, height })),
    removed: (id: string, reason: string) => publish('transaction.removed', () => ({ id, reason })),
  }
  const entries = Object.entries(handlers) as ['faultProof', () => void][]
  for (const [name, handler] of entries) application.on(name, handler)

  const pinging = setInterval(() => {
    for (const socket of server.clients) {
      if (unanswered.has(socket) && socket.bufferedAmount === 0) socket.terminate()
      unanswered.add(socket)
      socket.ping()
    }
  }, PING_MS).unref()

  return {
    upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
      stream.on('error', () => stream.destroy())
      const path = request.url!.split('?')[0]!
      const client = new Client(throttle.allowanceOf(request.socket))
      const refuse = (status: string) => void stream.end(`HTTP/1.1 ${status}\r\n\r\n`, () => stream.destroy())
      if (!client.allowance.take()) return refuse('429 Too Many Requests')
      if (request.headers.origin !== undefined) return refuse('403 Forbidden')
      if (path !== GATEWAY_PATH && path !== EVENTS_PATH) return refuse('404 Not Found')
      server.handleUpgrade(request, stream, head, (socket) => accept(socket, path, client))
    },
    close(): void {
      clearInterval(pinging)
      for (const [name, handler] of entries) application.off(name, handler)
      for (const socket of server.clients) socket.terminate()
    },
  }
}
