import type { HttpBindings } from '@hono/node-server'
import { Hono, type Context } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import { SottoError } from '../../../shared/errors.ts'
import type { Log } from '../../../shared/log.ts'
import { VERSION } from '../../../shared/version.ts'
import { MAX_REQUEST_BYTES } from '../../ledger/gateway-protocol.ts'
import type { Queries } from '../queries.ts'
import { Client } from './client.ts'
import { graphqlEndpoint } from './graphql.ts'
import type { JsonRpc } from './json-rpc.ts'
import type { Metrics } from './metrics.ts'
import { busy, refusalOf } from './refusals.ts'
import { parseRequest } from './request-json.ts'
import type { Throttle } from './throttle.ts'

type Env = { Bindings: HttpBindings; Variables: { client: Client } }

const STATUSES: Record<string, ContentfulStatusCode> = {
  parse_error: 400,
  too_deep: 400,
  invalid_params: 400,
  unknown_cursor: 400,
  foreign_origin: 403,
  not_found: 404,
  too_large: 413,
  busy: 429,
  internal: 500,
}
const REFUSED = 422
const JSON_TYPE = { 'content-type': 'application/json' }

export interface HttpParts {
  archive: { misses: number }
  queries: Queries
  jsonRpc: JsonRpc
  metrics: Metrics
  throttle: Throttle
  log: Log
}

function notFound(): never {
  throw new SottoError('not_found', 'This node has no such thing.')
}

/** The gateway's HTTP routes: REST, GraphQL, JSON-RPC, health and metrics. */
export function httpRoutes({ archive, queries, jsonRpc, metrics, throttle, log }: HttpParts): Hono<Env> {
  const app = new Hono<Env>()
  const graphql = graphqlEndpoint(queries, log)

  app.onError((thrown, c) => {
    const error = refusalOf(thrown, log)
    metrics.countRequest('rest', error.code)
    return c.json(
      { error },
      STATUSES[error.code] ?? REFUSED,
      error.code === 'busy' ? { 'retry-after': '1' } : {},
    )
  })
  app.use(async (c, next) => {
    c.header('x-sotto-version', VERSION)
    const client = new Client(throttle.allowanceOf(c.env.incoming.socket))
    c.set('client', client)
    if (!client.allowance.take()) throw busy()
    if (c.req.header('origin') !== undefined)
      throw new SottoError('foreign_origin', 'Web pages may not call this gateway.')
    await next()
    client.isGone = true
  })
  app.post(
    '*',
    bodyLimit({
      maxSize: MAX_REQUEST_BYTES,
      onError(c) {
        c.header('connection', 'close')
        throw new SottoError('too_large', `A request has at most ${MAX_REQUEST_BYTES / 1024} KiB.`)
      },
    }),
  )

  function reply(c: Context<Env>, surface: 'rest' | 'graphql', result: unknown) {
    const text = JSON.stringify(result ?? notFound())
    const rows = (result as { data?: unknown[] }).data?.length ?? 0
    c.var.client.allowance.chargeBytes(text.length)
    c.var.client.allowance.charge(rows / 4)
    metrics.countRequest(surface)
    return c.body(text, 200, JSON_TYPE)
  }
  const page = (c: Context<Env>) => ({
    ...c.req.query(),
    limit: c.req.query('limit') === undefined ? undefined : Number(c.req.query('limit')),
  })
  const get = (path: string, query: (c: Context<Env>, id: string) => unknown) =>
    app.get(`/v1/${path}`, (c) =>
      reply(
        c,
        'rest',
        c.var.client.reading(archive, () => query(c, c.req.param('id') ?? '')),
      ),
    )
  const post = (path: string, query: (body: unknown) => Promise<unknown>) =>
    app.post(`/v1/${path}`, async (c) => {
      c.var.client.chargeHeavy()
      return reply(c, 'rest', await query(parseRequest(await c.req.text())))
    })

  get('node', () => queries.info())
  get('head', () => queries.head())
  get('blocks', (c) => queries.blocks(page(c)))
  get('blocks/:id', (_, id) => queries.block(id))
  get('blocks/:id/transactions', (c, id) =>
    queries.transactionsIn((queries.block(id) ?? notFound()).height, page(c)),
  )
  get('transactions/:id', (_, id) => queries.transaction(id))
  get('mempool', (c) => queries.mempool(page(c)))
  get('validators', () => ({ data: queries.validators() }))
  get('assets', (c) => queries.assets(page(c)))
  get('assets/:id', (_, id) => queries.asset(id))
  get('supply', () => queries.supply())
  get('fees', () => queries.fees())
  get('peers', () => queries.peers())
  post('transactions/verify', (body) => queries.verify(body))
  post('transactions/simulate', (body) => queries.simulate(body))
  post('transactions', (body) => queries.propagate(body))

  app.get('/healthz', (c) => c.json({ alive: true }))
  app.get('/readyz', (c) => (queries.isReady() ? c.json({ ready: true }) : c.json({ ready: false }, 503)))
  app.get('/metrics', (c) =>
    c.body(metrics.text(), 200, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }),
  )

  app.post('/graphql', async (c) => {
    const text = await c.req.text()
    return reply(c, 'graphql', await graphql(() => parseRequest(text), c.var.client, true))
  })
  app.get('/graphql', async (c) => {
    const read = () => ({ ...c.req.query(), variables: parseRequest(c.req.query('variables') ?? 'null') })
    return reply(c, 'graphql', await graphql(read, c.var.client, false))
  })

  app.post('/', async (c) => c.body(await jsonRpc.answer(await c.req.text(), c.var.client), 200, JSON_TYPE))
  // CometBFT's other form: GET /commit?height=5. It reads only, so a link cannot submit anything.
  app.get('/:method', async (c) => {
    const method = c.req.param('method')
    if (!jsonRpc.has(method) || /^(broadcast|submit)_/.test(method)) notFound()
    const params = Object.fromEntries(
      Object.entries(c.req.query()).map(([name, value]) => [name, value?.replaceAll('"', '')]),
    )
    return c.body(await jsonRpc.answerOne({ id: -1, method, params }, c.var.client), 200, JSON_TYPE)
  })
  app.all('*', notFound)
  return app
}
