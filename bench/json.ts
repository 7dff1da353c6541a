// npm run bench:json
//
// What the built node's wallet API spends on refusing 60 MB of each shape, beside a plain string of that size.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { cliAt } from '../test/support/cli.ts'

const BYTES = 60e6
const RUNS = 5

const repeated = (item: string, bytes = BYTES) => item.repeat(bytes / item.length)
const call = (payments: string) =>
  `{"jsonrpc":"2.0","id":1,"method":"payment.plan","params":{"wallet":"w","payments":${payments}}}`
/** Each request stays just within the limit on values, so all of them are parsed and checked. */
const fullBatch = () =>
  `[${Array(100).fill(call(`[${repeated('{},', 74_000)}"${repeated('x', 525_000)}"]`))}]`

const BODIES = {
  'a plain string': () => call(`"${repeated('x')}"`),
  '[{},{},…]': () => `[${repeated('{},')}{}]`,
  '[{},{},…] as a parameter': () => call(`[${repeated('{},')}{}]`),
  '[[[[…': () => repeated('['),
  'a string of escaped quotes': () => call(`"${repeated('\\"')}"`),
  '100 requests, each at the limit': fullBatch,
}

const cli = cliAt()
const node = cli.start(['--rpc-port', '0', 'node', 'run'])
const url = await node.line('api')
const token = readFileSync(join(cli.home, 'rpc.token'), 'utf8')
const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' }

async function medianMs(body: Buffer<ArrayBuffer>): Promise<number> {
  const times = []
  for (let run = 0; run < RUNS; run++) {
    const started = performance.now()
    const reply = await (await fetch(url, { method: 'POST', headers, body })).json()
    times.push(performance.now() - started)
    if (![reply].flat().every((one) => 'error' in (one as object))) throw new Error('It was not refused.')
  }
  return times.sort((a, b) => a - b)[RUNS >> 1]!
}

let plain: number | undefined
for (const [name, make] of Object.entries(BODIES)) {
  const time = await medianMs(Buffer.from(make()))
  plain ??= time
  console.log(`${name.padEnd(34)}${time.toFixed(0).padStart(6)} ms  ${(time / plain).toFixed(2)}×`)
}
await node.stop()
