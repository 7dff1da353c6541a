import { LRUCache } from 'lru-cache'
import { z } from 'zod'
import { SottoError, type ErrorData } from '../../../shared/errors.ts'
import { FIRST_ISSUE } from '../../../shared/json.ts'
import type { Log } from '../../../shared/log.ts'
import { GATEWAY_ERRORS, ROUTES, type RouteName } from '../../ledger/gateway-protocol.ts'
import type { ServedNode } from '../served-node.ts'
import type { Client } from './client.ts'
import { cometRoutes, namedParams } from './comet-routes.ts'
import { lightRoutes } from './light-routes.ts'
import { GATEWAY_LIMITS } from './limits.ts'
import type { Metrics } from './metrics.ts'
import { busy, refusalOf } from './refusals.ts'
import { parseRequest } from './request-json.ts'

const CACHE_BYTES = 32 * 2 ** 20
/** Their answer for a given height never changes, and every light node asks the same. */
const CACHED: string[] = ['commit', 'validators', 'state_proof', 'stream_page'] satisfies RouteName[]

const CODES: Record<string, number> = {
  parse_error: -32700,
  too_deep: -32600,
  too_large: -32600,
  invalid_request: -32600,
  unknown_method: -32601,
  invalid_params: -32602,
  busy: GATEWAY_ERRORS.busy,
  not_found: GATEWAY_ERRORS.unavailable,
}
const INTERNAL_ERROR = -32603

const Id = z.union([z.string().max(100), z.number(), z.null()])
const Request = z.object({ id: Id.default(null), method: z.string().max(64), params: z.unknown().optional() })

/** CometBFT's JSON-RPC, and the routes that Sotto adds to it. Answers are JSON text. */
export class JsonRpc {
  readonly #node: ServedNode
  readonly #routes: Map<string, (params: unknown, client: Client) => unknown>
  readonly #cache = new LRUCache<string, string>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (text, key) => text.length + key.length,
  })
  readonly #log: Log
  readonly #metrics: Metrics

  constructor(node: ServedNode, { log, metrics }: { log: Log; metrics: Metrics }) {
    this.#node = node
    this.#log = log
    this.#metrics = metrics
    this.#routes = new Map(Object.entries(cometRoutes(node)))
    for (const [name, handler] of Object.entries(lightRoutes(node))) {
      const { params, result }: { params: z.ZodType; result: z.ZodType } = ROUTES[name as RouteName]
      this.#routes.set(name, async (input, client) =>
        result.encode(await handler(params.parse(input, FIRST_ISSUE) as never, client)),
      )
    }
  }

  has(method: string): boolean {
    return this.#routes.has(method)
  }

  /** `isOverloaded` refuses the message unread but for its ids. */
  async answer(text: string, client: Client, isOverloaded = false): Promise<string> {
    client.allowance.chargeBytes(text.length)
    let message: unknown
    try {
      message = parseRequest(text)
      if (Array.isArray(message) && (message.length === 0 || message.length > GATEWAY_LIMITS.batch)) {
        throw new SottoError('invalid_request', `A batch holds from 1 to ${GATEWAY_LIMITS.batch} requests.`)
      }
    } catch (error) {
      client.allowance.charge(1)
      return this.#failure(null, refusalOf(error, this.#log))
    }
    if (!Array.isArray(message)) return this.answerOne(message, client, isOverloaded)
    const answers = []
    for (const request of message) answers.push(await this.answerOne(request, client, isOverloaded))
    return `[${answers.join(',')}]`
  }

  async answerOne(request: unknown, client: Client, isOverloaded = false): Promise<string> {
    const { id = null, method, params } = Request.safeParse(request).data ?? {}
    try {
      if (isOverloaded || !client.allowance.take()) throw busy()
      if (method === undefined)
        throw new SottoError('invalid_request', 'A request has an id, a method and params.')
      const result = await this.#result(method, namedParams(method, params ?? {}), client)
      client.allowance.chargeBytes(result.length)
      this.#metrics.countRequest('jsonrpc')
      return `{"jsonrpc":"2.0","id":${JSON.stringify(id)},"result":${result}}`
    } catch (error) {
      return this.#failure(id, refusalOf(error, this.#log))
    }
  }

  async #result(method: string, params: unknown, client: Client): Promise<string> {
    const route = this.#routes.get(method)
    if (!route) throw new SottoError('unknown_method', 'There is no such method.')
    const { archive } = this.#node.application
    const run = () => client.reading(archive, () => route(params, client))
    if (!CACHED.includes(method)) return JSON.stringify(await run())
    const newest = (params as { height?: unknown }).height ? '' : archive.height
    const key = `${method}${newest}${JSON.stringify(params)}`
    const text = this.#cache.get(key) ?? JSON.stringify(await run())
    this.#cache.set(key, text)
    return text
  }

  #failure(id: z.output<typeof Id>, { code, message }: ErrorData): string {
    this.#metrics.countRequest('jsonrpc', code)
    return JSON.stringify({
      jsonrpc: '2.0',
      id,
      error: { code: CODES[code] ?? INTERNAL_ERROR, message, data: code },
    })
  }
}
