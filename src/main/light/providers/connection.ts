import type { LookupFunction, Socket } from 'node:net'
import { setTimeout as pause } from 'node:timers/promises'
import { SocksProxyAgent } from 'socks-proxy-agent'
import { WebSocket } from 'ws'
import { z } from 'zod'
import { isDhtAddress } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { bareHost } from '../../../shared/host.ts'
import { FIRST_ISSUE, parseJson } from '../../../shared/json.ts'
import {
  GATEWAY_ERRORS,
  GATEWAY_PATH,
  MAX_OPEN_REQUESTS,
  MAX_REPLY_BYTES,
  REPLY_JSON,
  type RouteName,
  type RouteParams,
  type RouteResult,
  ROUTES,
} from '../../ledger/gateway-protocol.ts'
import { proxyUrl } from './address.ts'
import { blocked, offence, ProviderError, quoted } from './provider-error.ts'
import { type Dial, TunnelAgent } from './tunnel-agent.ts'

/** A long reply may outlast the timeout, as long as this much of it arrives in each such period... */
const MIN_PROGRESS_BYTES = 32 * 1024
/** ...for this many periods. */
const MAX_PERIODS = 30
/** Dialling has a time limit of its own, whose error says more. This one is for a tunnel that opens and stays mute. */
const TUNNEL_TIMEOUTS = 5
const NOTICE_GAP_MS = 100
const BUSY_PAUSES_MS = [50, 100, 200, 400, 800, 1600]

const Message = z.object({
  id: z.unknown().optional(),
  method: z.string().optional(),
  result: z.unknown().optional(),
  error: z.object({ code: z.number(), message: z.string() }).optional(),
})
type Message = z.output<typeof Message>

export interface ConnectionOptions {
  /** If set, the only way out. */
  proxy: string | undefined
  /** Resolves the name, when there is no proxy to do so. */
  lookup?: LookupFunction
  /** Reaches a `dht:` address. */
  dial?: Dial
  /** How long a provider may stay silent, in milliseconds. */
  timeout: number
  onNotice?(): void
  onTraffic?(bytes: { received: number; sent: number }): void
  onClose?(error: ProviderError): void
}

function agentFor(proxy: string, timeout: number): SocksProxyAgent {
  const agent = new SocksProxyAgent(proxyUrl(proxy), { timeout })
  // It would look up "[::1]" as a name.
  agent.proxy.host = bareHost(agent.proxy.host!)
  return agent
}

/** JSON-RPC with one gateway over one WebSocket. Replies have the right shape, and are otherwise unverified. */
export class Connection {
  readonly #socket: WebSocket
  readonly #options: ConnectionOptions
  readonly #opened = Promise.withResolvers<void>()
  readonly #open = new Map<unknown, PromiseWithResolvers<Message>>()
  readonly #queued: (() => void)[] = []
  readonly #handshake: NodeJS.Timeout
  readonly #tunnel: TunnelAgent | undefined
  #transport: Socket | undefined
  #failure: ProviderError | undefined
  #nextId = 1
  #notices = 0

  constructor(url: string, options: ConnectionOptions) {
    this.#options = options
    const { proxy, timeout } = options
    const route = proxy ? ' through the proxy' : ''
    this.#tunnel = isDhtAddress(url) ? new TunnelAgent(url, options.dial) : undefined
    this.#socket = new WebSocket((this.#tunnel ? 'ws://tunnel.invalid' : url) + GATEWAY_PATH, {
      agent: this.#tunnel ?? (proxy ? agentFor(proxy, 3 * timeout) : undefined),
      ...(options.lookup && !proxy && { lookup: options.lookup }),
      maxPayload: MAX_REPLY_BYTES,
      perMessageDeflate: false,
    })
    // Building a circuit through Tor takes far longer than a reply does.
    const allowed = timeout * (this.#tunnel ? TUNNEL_TIMEOUTS : proxy ? 3 : 1)
    this.#handshake = setTimeout(() => this.#drop(`did not answer${route}`), allowed)
    this.#opened.promise.catch(() => {})
    this.#socket.on('upgrade', (response) => (this.#transport = response.socket.setTimeout(0)))
    this.#socket.on('open', () => {
      clearTimeout(this.#handshake)
      this.#opened.resolve()
    })
    this.#socket.on('message', (data: Buffer) => this.#receive(data))
    this.#socket.on('error', (error) => {
      if (error instanceof SottoError) this.#fail(blocked(error))
      else this.#drop(`could not be reached${route}: ${quoted(error.message)}`)
    })
    this.#socket.on('close', () => this.#drop('closed the connection'))
  }

  async ask<Name extends RouteName>(method: Name, params: RouteParams<Name>): Promise<RouteResult<Name>> {
    const route: { params: z.ZodType; result: z.ZodType } = ROUTES[method]
    return this.askFor(route.result, method, route.params.encode(params)) as Promise<RouteResult<Name>>
  }

  protected async askFor<Result>(
    shape: z.ZodType<Result>,
    method: RouteName,
    params: unknown,
  ): Promise<Result> {
    let reply = await this.#exchange(method, params)
    for (const wait of BUSY_PAUSES_MS) {
      if (reply.error?.code !== GATEWAY_ERRORS.busy) break
      await pause(wait)
      reply = await this.#exchange(method, params)
    }
    if (reply.error) throw new ProviderError('unavailable', `declined, saying ${quoted(reply.error.message)}`)
    const result = shape.safeParse(reply.result, FIRST_ISSUE)
    if (!result.success) throw offence(`gave a malformed reply to ${method}`)
    return result.data
  }

  close(): void {
    this.#drop('was disconnected')
  }

  async #exchange(method: string, params: unknown): Promise<Message> {
    await this.#opened.promise
    while (this.#open.size >= MAX_OPEN_REQUESTS) await new Promise<void>((go) => this.#queued.push(go))
    if (this.#failure) throw this.#failure
    const id = this.#nextId++
    const reply = Promise.withResolvers<Message>()
    this.#open.set(id, reply)
    const text = JSON.stringify({ jsonrpc: '2.0', id, method, params })
    this.#socket.send(text)
    this.#options.onTraffic?.({ received: 0, sent: text.length })
    const watch = this.#watchSilence(id)
    try {
      return await reply.promise
    } finally {
      clearInterval(watch)
      this.#open.delete(id)
      this.#queued.shift()?.()
    }
  }

  #watchSilence(id: number): NodeJS.Timeout {
    let periods = 0
    let read = this.#transport?.bytesRead ?? 0
    const judge = () => {
      const before = read
      read = this.#transport?.bytesRead ?? 0
      const isSilent = read - before < MIN_PROGRESS_BYTES || ++periods >= MAX_PERIODS
      if (isSilent && this.#open.has(id)) this.#fail(new ProviderError('silent', 'stopped answering'))
    }
    // Timers run before sockets are read, so a reply that came while this process was busy gets its turn first.
    return setInterval(() => setImmediate(judge), this.#options.timeout)
  }

  #receive(data: Buffer): void {
    this.#options.onTraffic?.({ received: data.length, sent: 0 })
    let message: Message
    try {
      message = Message.parse(parseJson(data.toString(), REPLY_JSON))
    } catch {
      return this.#fail(offence('sent something that is not JSON-RPC'))
    }
    if (message.method === undefined) this.#open.get(message.id)?.resolve(message)
    else this.#notice()
  }

  /** Each notice costs a round of questions to every provider, so a burst counts as its first and its last. */
  #notice(): void {
    if (this.#notices++ > 0) return
    this.#options.onNotice?.()
    setTimeout(() => {
      const isOwed = this.#notices > 1 && !this.#failure
      this.#notices = 0
      if (isOwed) this.#notice()
    }, NOTICE_GAP_MS).unref()
  }

  #drop(reason: string): void {
    this.#fail(new ProviderError('down', reason))
  }

  #fail(error: ProviderError): void {
    if (this.#failure) return
    this.#failure = error
    clearTimeout(this.#handshake)
    this.#socket.terminate()
    this.#tunnel?.destroy()
    this.#opened.reject(error)
    for (const reply of this.#open.values()) reply.reject(error)
    this.#open.clear()
    for (const go of this.#queued.splice(0)) go()
    this.#options.onClose?.(error)
  }
}
