import { once } from 'node:events'
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'
import { MAX_FILE_BYTES } from '../../../shared/api/fields.ts'
import type { Access } from '../../../shared/api/method.ts'
import { hostAndPort } from '../../../shared/host.ts'
import { VERSION } from '../../../shared/version.ts'
import type { RunningApp } from '../../app/app.ts'
import { listenAt, type ListenAddress } from '../../io/ports.ts'
import { accessOf, checkJsonPost, checkSource, NO_TOKEN, type Refusal } from './guard.ts'
import { answer, failure } from './json-rpc.ts'
import { invoker, serveSocket } from './socket.ts'

/** The largest file in base64, and room for the rest of the request. Read only once the token is good. */
const MAX_REQUEST_BYTES = (MAX_FILE_BYTES / 3) * 4 + 2 ** 20
const MAX_CONNECTIONS = 256

export interface ServerOptions {
  listen: ListenAddress
  tokens: ReadonlyMap<string, Access>
  /** May answer a request before the token is asked for, and says whether it did. */
  pages?: (request: IncomingMessage, response: ServerResponse) => Promise<boolean>
}

export interface RpcServer {
  url: string
  close(): Promise<void>
}

export function sendJson(response: ServerResponse, status: number, body: object, headers = {}): void {
  response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store', ...headers })
  response.end(JSON.stringify(body))
}

export function refuse(response: ServerResponse, { status, ...error }: Refusal): void {
  const challenge = status === NO_TOKEN.status ? { 'www-authenticate': 'Basic realm="Sotto"' } : {}
  sendJson(response, status, failure(null, error), { connection: 'close', ...challenge })
}

/** Gives nothing if the body is longer than the limit. */
export async function readBody(request: IncomingMessage, limit: number): Promise<string | undefined> {
  if (Number(request.headers['content-length']) > limit) return undefined
  const chunks: Buffer[] = []
  let length = 0
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    if ((length += chunk.length) > limit) return undefined
    chunks.push(chunk)
  }
  return new TextDecoder().decode(Buffer.concat(chunks))
}

/** JSON-RPC over HTTP and WebSocket on one port. */
export async function startRpcServer(running: RunningApp, options: ServerOptions): Promise<RpcServer> {
  const { listen, tokens, pages } = options
  const host = 'host' in listen ? listen.host : 'localhost'

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const foreign = checkSource(request, host)
    if (foreign) return refuse(response, foreign)
    if (await pages?.(request, response)) return
    const access = accessOf(request, tokens)
    if (!access) return refuse(response, NO_TOKEN)
    response.setHeader('x-sotto-version', VERSION)
    const malformed = checkJsonPost(request)
    if (malformed) return refuse(response, malformed)
    const body = await readBody(request, MAX_REQUEST_BYTES)
    if (body === undefined) {
      const message = `A request has at most ${MAX_REQUEST_BYTES / 2 ** 20} MiB.`
      return refuse(response, { status: 413, code: 'too_large', message })
    }
    const gone = new AbortController()
    response.on('close', () => response.writableEnded || gone.abort())
    const reply = await answer(body, invoker(running, access, gone.signal))
    if (reply) sendJson(response, 200, reply)
    else response.writeHead(204).end()
  }

  const server = createServer((request, response) =>
    handle(request, response).catch(() => response.destroy()),
  )
  server.maxConnections = MAX_CONNECTIONS
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES })
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy())
    const access = accessOf(request, tokens)
    const refusal = checkSource(request, host)
    if (access && !refusal) {
      return sockets.handleUpgrade(request, stream, head, (socket) => serveSocket(socket, running, access))
    }
    const { status } = refusal ?? NO_TOKEN
    stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () =>
      stream.destroy(),
    )
  })

  await listenAt(server, listen)

  return {
    url: `http://${hostAndPort(host, (server.address() as AddressInfo).port)}`,
    async close() {
      const closed = once(server.close(), 'close')
      for (const socket of sockets.clients) socket.terminate()
      server.closeAllConnections()
      await closed
    },
  }
}
