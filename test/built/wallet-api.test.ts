import { once } from 'node:events'
import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { cacheExchange, Client, fetchExchange } from '@urql/core'
import { JSONRPCClient } from 'json-rpc-2.0'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { METHODS } from '../../src/shared/api/table.ts'
import { CLI_PASSWORD as password, cliAt, startProgram } from '../support/cli.ts'
import { until } from '../support/until.ts'

const shop = cliAt()
const tokenIn = (name) => readFileSync(join(shop.home, name), 'utf8')
let node, url, token, rpc, address

async function curl(...args) {
  const { stdout } = await startProgram(['curl', '-s', '--noproxy', '*', '-w', '\n%{http_code}', ...args])
    .ended
  const [body, status] = stdout.split('\n')
  return { status: Number(status), body: body && JSON.parse(body) }
}
const JSON_TYPE = ['-H', 'Content-Type: application/json']
const post = (body, as = token) =>
  curl(url, '-u', `any:${as}`, ...JSON_TYPE, '-d', typeof body === 'string' ? body : JSON.stringify(body))
const request = (method, params = {}, id = 1) => ({ jsonrpc: '2.0', id, method, params })

async function start() {
  node = shop.start(['--rpc-port', '0', 'node', 'run'])
  url = await node.line('api')
  token = tokenIn('rpc.token')
  rpc = new JSONRPCClient(async (message) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' }
    rpc.receive(await (await fetch(url, { method: 'POST', headers, body: JSON.stringify(message) })).json())
  })
}

async function subscribe(...params) {
  const socket = new WebSocket(url, { headers: { authorization: `Bearer ${tokenIn('rpc-readonly.token')}` } })
  const client = new JSONRPCClient((message) => socket.send(JSON.stringify(message)))
  const results = []
  socket.on('message', (data) => {
    const message = JSON.parse(data)
    if (message.method === 'subscription') results.push(message.params.result)
    else client.receive(message)
  })
  await once(socket, 'open')
  return { socket, client, results, id: await client.request('subscribe', params) }
}

async function payShop(amount, more = {}) {
  const sent = await rpc.request('payment.send', {
    wallet: 'buyer',
    password,
    payments: [{ address, amount }],
    ...more,
  })
  await rpc.request('payment.wait', { wallet: 'buyer', id: sent.id })
  await rpc.request('wallet.sync', { wallet: 'shop' })
  return sent
}

beforeAll(async () => {
  await start()
  for (const name of ['shop', 'buyer']) await rpc.request('wallet.create', [name, password])
  await rpc.request('network.found', { name: 'Market', wallet: 'buyer', supply: '1000' })
  await rpc.request('wallet.sync', ['buyer'])
  ;({ address } = await rpc.request('address.get', ['shop']))
})
afterAll(() => node.stop())

describe('the wallet API', () => {
  it('keeps its tokens private', () => {
    for (const name of ['rpc.token', 'rpc-readonly.token'])
      expect(statSync(join(shop.home, name)).mode & 0o777).toBe(0o600)
  })

  it('refuses no token, a foreign Origin or Host, and a text/plain post, with no effect', async () => {
    const create = ['-d', JSON.stringify(request('account.create', { wallet: 'shop', name: 'Planted' }))]
    const bearer = ['-H', `Authorization: Bearer ${token}`]
    const statuses = await Promise.all(
      [
        JSON_TYPE,
        [...JSON_TYPE, '-H', `Authorization: Bearer ${token}x`],
        [...JSON_TYPE, ...bearer, '-H', 'Origin: https://shop.example'],
        [...JSON_TYPE, ...bearer, '-H', 'Host: shop.example'],
        [...bearer, '-H', 'Content-Type: text/plain'],
      ].map(async (headers) => (await curl(url, ...headers, ...create)).status),
    )
    expect(statuses).toEqual([401, 401, 403, 403, 415])
    expect((await post(create[1], tokenIn('rpc-readonly.token'))).body.error.data.code).toBe('read_only')
    for (const options of [
      {},
      { origin: 'https://shop.example', headers: { authorization: `Bearer ${token}` } },
    ]) {
      await expect(once(new WebSocket(url, options), 'open')).rejects.toThrow(/40[13]/)
    }
    expect((await rpc.request('account.list', ['shop'])).data).toHaveLength(1)
  })

  it('answers batches, with the standard error codes', async () => {
    const { body } = await post([
      request('balance.get', ['buyer'], 'a'),
      { jsonrpc: '2.0', method: 'app.info' },
      request('balance.got'),
      request('history.list', { wallet: 'shop', limit: 101 }),
      { id: 5 },
      request('balance.get', ['nobody']),
    ])
    expect(body[0]).toMatchObject({ id: 'a', result: { spendable: '1000' } })
    expect(body.slice(1).map(({ error }) => error.code)).toEqual([-32601, -32602, -32600, -32000])
    expect((await post('{')).body.error.code).toBe(-32700)
    expect((await post([])).body.error.code).toBe(-32600)
    expect((await post({ jsonrpc: '2.0', method: 'app.info' })).status).toBe(204)
  })

  it('refuses a request of too many values, over HTTP and WebSocket', async () => {
    const body = JSON.stringify(request('payment.plan', { payments: Array(30_000).fill({}) }))
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' }
    const { socket } = await subscribe('progress')
    socket.send(body)
    const replies = [
      JSON.parse((await once(socket, 'message'))[0]),
      await (await fetch(url, { method: 'POST', headers, body })).json(),
    ]
    socket.close()
    for (const { error } of replies)
      expect(error).toMatchObject({ code: -32600, data: { code: 'too_large' } })
  })

  it('describes every method in OpenRPC', async () => {
    const { openrpc, methods } = await rpc.request('rpc.discover')
    expect(openrpc).toMatch(/^1\./)
    expect(methods.map(({ name }) => name)).toEqual([...Object.keys(METHODS), 'subscribe', 'unsubscribe'])
  })

  it('resumes a subscription from a cursor without missing or repeating a payment', async () => {
    const first = await subscribe('transaction', { wallet: 'shop', cursor: 'start' })
    await payShop('1')
    const { cursor } = await until(() => first.results.find((result) => result.cursor))
    first.socket.close()
    await payShop('2')
    const second = await subscribe('transaction', { wallet: 'shop', cursor })
    const blocks = await subscribe('block')
    await payShop('3')
    await until(() => second.results.length >= 2 && blocks.results.length > 0)
    expect(second.results.map(({ row }) => row.amount)).toEqual(['2', '3'])
    expect(await second.client.request('unsubscribe', [second.id])).toBe(true)
  })

  it('keeps a page stable while rows arrive', async () => {
    const list = (page) => rpc.request('history.list', { wallet: 'shop', limit: 2, ...page })
    const top = await list({})
    await payShop('4')
    expect(await list({ starting_after: top.data[1].id })).toMatchObject({
      data: [{ amount: '1' }],
      hasMore: false,
    })
    expect(await list({ ending_before: top.data[0].id })).toMatchObject({
      data: [{ amount: '4' }],
      hasMore: false,
    })
  })

  it('runs the example checkout', async () => {
    const script = join(import.meta.dirname, '../../examples/checkout.js')
    const args = [url.replace('http', 'ws'), join(shop.home, 'rpc.token'), 'shop', '12.5', 'Order 7']
    const checkout = startProgram([process.execPath, script, ...args])
    await shop.json('pay', await checkout.line('pay'), '--wallet', 'buyer', '--yes')
    expect(await checkout.ended).toMatchObject({ code: 0, stdout: expect.stringContaining('paid: 12.5 MAR') })
  })

  it('serves the node API to curl and to a GraphQL client', async () => {
    const gateway = (await rpc.request('node.status')).url.replace('ws', 'http')
    const { body } = await curl(`${gateway}/v1/supply`)
    const client = new Client({ url: `${gateway}/graphql`, exchanges: [cacheExchange, fetchExchange] })
    const { data } = await client.query('{ node { name } supply { total } }', {})
    expect(data).toMatchObject({ node: { name: 'Market' }, supply: { total: body.total } })
  })

  it('never pays one idempotency key twice, across a restart too', async () => {
    const { id } = await payShop('5', { idempotencyKey: 'order-9' })
    const { spendable } = await rpc.request('balance.get', ['shop'])
    await node.stop('SIGKILL')
    await start()
    for (const wallet of ['shop', 'buyer']) await rpc.request('wallet.open', [wallet, password])
    expect((await payShop('5', { idempotencyKey: 'order-9' })).id).toBe(id)
    expect(await rpc.request('balance.get', ['shop'])).toMatchObject({ spendable })
  })
})

describe('browser mode', () => {
  it('gives one session for each link, and serves the page under a strict policy', async () => {
    const app = cliAt().start(['app', '--browser', '--no-open'])
    const link = new URL(await app.line('open'))
    const trade = () =>
      curl(`${link.origin}/session`, ...JSON_TYPE, '-d', JSON.stringify(link.searchParams.get('token')))
    const { body } = await trade()
    expect((await trade()).status).toBe(403)
    await until(async () => (await app.line('open')) !== link.href)
    await once(new WebSocket(link.origin, `sotto.token.${body.session}`, { origin: link.origin }), 'open')
    await expect(once(new WebSocket(link.origin, 'sotto.token.guess'), 'open')).rejects.toThrow(/401/)
    expect((await fetch(link)).headers.get('content-security-policy')).toContain("default-src 'none'")
    expect((await curl('--path-as-is', `${link.origin}/assets/../../main/cli.js`)).status).toBe(404)
    expect((await app.stop()).code).toBe(0)
  })
})
