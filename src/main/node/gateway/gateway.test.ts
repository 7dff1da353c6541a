import { EventEmitter, once } from 'node:events'
import { buildClientSchema, getIntrospectionQuery } from 'graphql'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { COIN } from '../../../../test/support/chain.ts'
import { confirmOn, fundedNode } from '../../../../test/support/full-node.ts'
import { until } from '../../../../test/support/until.ts'
import { VERSION } from '../../../shared/version.ts'
import { hexOf } from '../../ledger/fields.ts'
import { GATEWAY_LIMITS } from './limits.ts'
import { partyOf, Throttle } from './throttle.ts'

let chain, node, url
const send = (path, body, headers = {}) =>
  fetch(
    url + path,
    body === undefined
      ? { headers }
      : { method: 'POST', headers, body: typeof body === 'string' ? body : JSON.stringify(body) },
  )
const json = async (path, body = undefined) => (await send(path, body)).json()
const graphql = (query, variables = {}) => json('/graphql', { query, variables })
const submission = ({ bytes }) => ({ transaction: Buffer.from(bytes).toString('base64') })

async function connect(path) {
  const socket = new WebSocket(url + path)
  const messages = []
  socket.on('message', (data) => messages.push(JSON.parse(data)))
  await once(socket, 'open')
  return { socket, messages }
}

beforeAll(async () => {
  ;({ chain, node } = await fundedNode(['a', 'b']))
  url = `http://127.0.0.1:${(await node.listen('127.0.0.1', 0)).port}`
})
afterAll(() => node.close())

describe('the node API', () => {
  it('verifies and simulates without effect, then propagates, with events', async () => {
    const { messages } = await connect('/v1/events')
    const payment = chain.confirm(chain.wallet('a').pay(chain.founder, COIN))
    const id = hexOf(payment.id)
    expect(await json('/v1/transactions/verify', submission(payment))).toMatchObject({ valid: true })
    expect(await json('/v1/transactions/simulate', submission(payment))).toMatchObject({
      transaction: { id, outputs: 2 },
      fitsNextBlock: true,
    })
    expect((await send(`/v1/transactions/${id}`)).status).toBe(404)

    expect(await json('/v1/transactions', submission(payment))).toEqual({ id })
    await until(() => messages.length >= 4)
    const { height } = await json(`/v1/transactions/${id}`)
    expect(messages.slice(0, 3)).toMatchObject([
      { event: 'transaction.included', data: { id } },
      { event: 'transaction.executed', data: { id, height } },
      { event: 'block.accepted', data: { height, transactionCount: 1 } },
    ])
    expect(await json('/v1/transactions/verify', submission(payment))).toMatchObject({
      valid: false,
      code: 'double_spend',
    })
    const refused = await send('/v1/transactions', { transaction: 'AQID' })
    expect([refused.status, (await refused.json()).error.code]).toEqual([422, 'invalid_encoding'])
  })

  it('shows a rise in commission that has been announced', async () => {
    const { position } = chain.genesis.charter.validators[0].request
    const edit = { kind: 'editValidator', name: 'Mill', commission: 4000, minimumOwnStake: 0n }
    await confirmOn(node, chain.founder.act(position, edit))
    const { data } = await graphql('{ validators { commissionRise { to effectiveAt } } }')
    expect(data.validators[0].commissionRise.to).toBe('40')
    expect(Date.parse(data.validators[0].commissionRise.effectiveAt)).toBeGreaterThan(Date.now())
    expect(await json('/v1/validators')).toMatchObject({ data: data.validators })
  })

  it('gives the same answers by REST and GraphQL', async () => {
    const issue = chain.wallet('b').issue('GRAIN', 500n)
    const height = await confirmOn(node, issue)
    const block = await json(`/v1/blocks/${height}`)
    expect(await json(`/v1/blocks/${block.hash.toUpperCase()}`)).toEqual(block)
    const { data, errors } = await graphql(
      `
        query ($id: ID!) {
          block(id: $id) {
            hash
            transactions {
              data {
                id
                action
                block {
                  height
                }
              }
            }
          }
          assets {
            data {
              id
              ticker
            }
          }
          validators {
            status
            stake
          }
          supply {
            total
          }
          fees {
            normal
          }
          mempool {
            count
          }
        }
      `,
      { id: block.hash },
    )
    expect(errors).toBeUndefined()
    expect(data.block).toEqual({
      hash: block.hash,
      transactions: { data: [{ id: hexOf(issue.id), action: 'issue', block: { height } }] },
    })
    expect(data.assets.data).toEqual([{ id: hexOf(issue.asset), ticker: 'GRAIN' }])
    expect(await json('/v1/assets')).toMatchObject(data.assets)
    expect(await json('/v1/validators')).toMatchObject({ data: data.validators })
    for (const name of ['supply', 'fees', 'mempool'])
      expect(await json(`/v1/${name}`)).toMatchObject(data[name])
    expect(buildClientSchema((await graphql(getIntrospectionQuery())).data).getType('Block')).toBeDefined()
  })

  it('pages blocks by cursor', async () => {
    const heights = async (query) => {
      const { data, hasMore } = await json(`/v1/blocks?limit=2&${query}`)
      return [data.map(({ height }) => height), hasMore]
    }
    expect(await heights('starting_after=5')).toEqual([[4, 3], true])
    expect(await heights('starting_after=3')).toEqual([[2, 1], false])
    expect(await heights('ending_before=1')).toEqual([[3, 2], true])
    for (const query of ['limit=101', 'limit=x', 'starting_after=x', 'starting_after=3&ending_before=1']) {
      expect((await send(`/v1/blocks?${query}`)).status, query).toBe(400)
    }
  })

  it("takes CometBFT's parameters by position, all of them or none", async () => {
    const call = (method, params) => json('/', { jsonrpc: '2.0', id: 1, method, params })
    const { hash } = (await call('block', { height: '2' })).result.block_id
    for (const [method, named] of [
      ...['consensus_params', 'header', 'block', 'commit'].map((name) => [name, { height: '2' }]),
      ['block_by_hash', { hash: Buffer.from(hash, 'hex').toString('base64') }],
      ['blockchain', { minHeight: '2', maxHeight: '3' }],
      ['validators', { height: '2', page: null, per_page: '1' }],
      ['unconfirmed_txs', { limit: null }],
      ['broadcast_tx_sync', { tx: 'AQID' }],
      ['genesis', {}],
    ]) {
      const values = Object.values(named)
      expect(await call(method, values), method).toEqual({ ...(await call(method, named)), error: undefined })
      expect((await call(method, [...values, null])).error.code, method).toBe(-32602)
    }
    expect((await call('validators', ['2'])).error.message).toMatch(/\[height, page, per_page\]/)
    const newest = async () => Number((await call('commit', [null])).result.signed_header.header.height)
    const before = await newest()
    await confirmOn(node, chain.founder.pay(chain.wallet('a'), COIN))
    expect(await newest()).toBeGreaterThan(before)
  })

  it('reports its version, health, readiness and metrics', async () => {
    const health = await send('/healthz')
    expect([health.status, health.headers.get('x-sotto-version'), (await send('/readyz')).status]).toEqual([
      200,
      VERSION,
      200,
    ])
    expect(await (await send('/metrics')).text()).toContain(
      `\nsotto_block_height ${node.application.archive.height}\n`,
    )
    await node.supervisor.stop()
    node.clock.ahead = 3_600_000
    expect((await send('/readyz')).status).toBe(503)
    node.clock.ahead = 0
  })
})

describe('past its limits, the gateway', () => {
  it('refuses oversized, deep, malformed and foreign requests', async () => {
    expect((await send('/v1/transactions', 'x'.repeat(600_000))).status).toBe(413)
    expect((await json('/v1/transactions', '['.repeat(100_000))).error.code).toBe('too_deep')
    const swarm = `{"variables": [${'{},'.repeat(100_000)}{}]}`
    expect((await json('/v1/transactions', swarm)).error.code).toBe('too_large')
    expect((await json('/graphql', swarm)).errors[0].extensions.code).toBe('too_large')
    expect((await json('/', swarm)).error).toMatchObject({ code: -32600, data: 'too_large' })
    expect((await json('/', '{"id": 1,')).error.code).toBe(-32700)
    expect((await json('/', { id: 1, method: 'constructor' })).error.code).toBe(-32601)
    expect((await json('/', { id: 1, method: 'headers', params: { from: 1, to: 5000 } })).error.code).toBe(
      -32602,
    )
    expect((await json('/commit?height=999')).error.code).toBe(-32004)
    expect((await send('/v1/head', undefined, { origin: 'https://example.org' })).status).toBe(403)
    const { socket } = await connect('/websocket')
    socket.send('x'.repeat(600_000))
    await once(socket, 'close')
  })

  it('refuses deep, costly and circular GraphQL', async () => {
    const codeOf = async (...request) => (await graphql(...request)).errors[0].extensions.code
    expect(await codeOf(`{ head { ${'parent { '.repeat(6)} height ${'} '.repeat(6)} } }`)).toBe('too_deep')
    const wide = 'query ($n: Int) { blocks(limit: $n) { data { transactions(limit: $n) { data { id } } } } }'
    expect(await codeOf(wide, { n: 100 })).toBe('too_costly')
    expect((await graphql(wide, { n: 5 })).errors).toBeUndefined()
    expect(await codeOf('{ ...a } fragment a on Query { ...a ...a }')).toBe('too_costly')
    const copies = Array.from({ length: 50 }, (_, i) => `copy${i}: base64`).join(' ')
    expect(await codeOf(`{ head { transactions(limit: 100) { data { ${copies} } } } }`)).toBe('too_costly')
    expect(await codeOf('{ a: __schema { types { name } } b: __schema { types { name } } }')).toBe(
      'too_costly',
    )
    expect(await codeOf('{ __schema { a: types { name } b: types { name } } }')).toBe('too_costly')
    expect(await codeOf('{ nothing }')).toBe('invalid_query')
  })

  it('tells a flood to wait, and goes on serving others', async () => {
    const [flood, polite] = [await connect('/websocket'), await connect('/websocket')]
    const headers = JSON.stringify({
      id: 1,
      method: 'state_proof',
      params: { height: 1, keys: Array(256).fill('00') },
    })
    await until(async () => {
      for (let i = 0; i < GATEWAY_LIMITS.openRequests / 2; i++)
        flood.socket.send(
          headers.replace('"00"', `"${(flood.messages.length * 99 + i).toString(16).padStart(8, '0')}"`),
        )
      return flood.messages.some(({ error }) => error?.code === -32005)
    })
    polite.socket.send(JSON.stringify({ id: 7, method: 'hello' }))
    expect(await until(() => polite.messages[0])).toMatchObject({
      id: 7,
      result: { chain_id: chain.chainId },
    })
  })

  it("closes one party's connections past its share", () => {
    const throttle = new Throttle()
    const arrive = (remoteAddress) => {
      const socket = Object.assign(new EventEmitter(), {
        remoteAddress,
        destroy: () => (socket.isClosed = socket.emit('close')),
      })
      throttle.admit(socket)
      return socket
    }
    const held = Array.from({ length: GATEWAY_LIMITS.connectionsPerAddress }, (_, i) =>
      arrive(`2001:db8::${i + 1}`),
    )
    expect([
      held.at(-1).isClosed,
      arrive('2001:db8:0:0:ffff::1').isClosed,
      arrive('2001:db8:0:1::1').isClosed,
    ]).toEqual([undefined, true, undefined])
    held[0].destroy()
    expect(arrive('2001:db8::9').isClosed).toBeUndefined()
    expect(['::ffff:192.0.2.1', '::ffff:127.0.0.1', '::1'].map(partyOf)).toEqual([
      '192.0.2.1',
      undefined,
      undefined,
    ])
  })
})
