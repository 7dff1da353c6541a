// npm run bench:gateway [-- --clients 200 --seconds 30 --json]
//
// The built node serves real light nodes and confirms payments, while a few more connections ask what a light
// node asks as fast as they are answered, and another sends requests that must be refused.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { WebSocket } from 'ws'
import { reachRunningApp } from '../src/main/hosts/cli/connection.ts'
import { Home } from '../src/main/app/home.ts'
import { hexOf } from '../src/main/ledger/fields.ts'
import { OVERVIEW_KEYS } from '../src/main/ledger/overview.ts'
import { CLI_PASSWORD, cliAt } from '../test/support/cli.ts'

const ASKERS = 50
const PAYMENT_EVERY_MS = 3000
const BAD_REQUESTS = {
  oversized: ['/v1/transactions', 'x'.repeat(600_000), 'too_large'],
  nested: ['/', '['.repeat(100_000), 'too_deep'],
  malformed: ['/', '{"method": ', 'parse_error'],
  costly: [
    '/graphql',
    '{"query": "{blocks(limit: 100) {data {transactions(limit: 100) {data {id}}}}}"}',
    'too_costly',
  ],
}

const { values: options } = parseArgs({
  options: {
    clients: { type: 'string', default: '200' },
    seconds: { type: 'string', default: '30' },
    json: { type: 'boolean' },
  },
})

const cli = cliAt()
await cli.json('wallet', 'create', 'w')
await cli.json('network', 'found', 'Bench', '--supply', '1000000')
const node = cli.start(['node', 'run'])
const [gateway, link] = [await node.line('gateway'), await node.line('invite')]
const connection = await reachRunningApp(new Home(cli.home))
const { api } = connection
await api('wallet.unlock', { wallet: 'w', password: CLI_PASSWORD })
await api('wallet.sync', { wallet: 'w' })
const { address } = await api('address.get', { wallet: 'w' })
const heightNow = async () => (await api('node.status', {})).height

const clients = fork(join(import.meta.dirname, 'gateway-clients.ts'), [link, options.clients])
await once(clients, 'message')

const firstHeight = await heightNow()
const [start, end] = [performance.now(), performance.now() + Number(options.seconds) * 1000]
const isRunning = () => performance.now() < end
const latencies = []
const tally = { throttled: 0, payments: 0, refused: 0, notRefused: 0 }

async function ask() {
  const socket = new WebSocket(`${gateway}/websocket`)
  await once(socket, 'open')
  async function call(method, params) {
    const sent = performance.now()
    socket.send(JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }))
    const { result, error } = JSON.parse((await once(socket, 'message'))[0])
    if (error && error.data !== 'busy') throw new Error(error.message)
    if (error) tally.throttled++
    else latencies.push(performance.now() - sent)
    return result
  }
  for (let height = firstHeight; isRunning();) {
    height = Number((await call('commit', {}))?.signed_header.header.height ?? height)
    await call('validators', { height })
    await call('state_proof', { height: height - 1, keys: OVERVIEW_KEYS.map(hexOf) })
    await call('stream_page', { height: height - 1, start: 0 })
  }
  socket.close()
}

async function abuse() {
  while (isRunning()) {
    for (const [path, body, code] of Object.values(BAD_REQUESTS)) {
      // An oversized request may be cut off before its refusal can be read.
      const answer = await fetch(gateway.replace('ws', 'http') + path, { method: 'POST', body }).then(
        (reply) => reply.text(),
        () => code === 'too_large' && code,
      )
      tally[answer && (answer.includes(code) || answer.includes('busy')) ? 'refused' : 'notRefused']++
    }
  }
}

async function pay() {
  while (isRunning()) {
    const turn = pause(PAYMENT_EVERY_MS)
    const { id } = await api('payment.send', { wallet: 'w', payments: [{ address, amount: '1' }] })
    if ((await api('payment.wait', { wallet: 'w', id })).status === 'confirmed') tally.payments++
    await turn
  }
}

const paying = pay()
await Promise.all([...Array.from({ length: ASKERS }, ask), abuse()])
const seconds = (performance.now() - start) / 1000
await paying
const lastHeight = await heightNow()
clients.send(lastHeight - 1)
const [upToDate] = await once(clients, 'message')
clients.disconnect()
await connection.close()
await node.stop()

latencies.sort((a, b) => a - b)
const percentile = (share) => Number(latencies[Math.floor(latencies.length * share)].toFixed(1))
const report = {
  lightNodes: Number(options.clients),
  upToDate,
  requestsPerSecond: Math.round(latencies.length / seconds),
  p50Ms: percentile(0.5),
  p99Ms: percentile(0.99),
  blocks: lastHeight - firstHeight,
  ...tally,
}
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}, ${options.seconds} s, ${ASKERS} asking connections`,
)
if (options.json) console.log(JSON.stringify(report))
else console.table(report)
if (tally.notRefused > 0 || tally.payments === 0 || upToDate < report.lightNodes) process.exitCode = 1
