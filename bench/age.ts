// npm run bench:age [-- --blocks 30500 --chain FOLDER --only tree --json]
//
// What an aged chain costs the working tree and release 0.1.0. A folder given as --chain is filled once and then reused.

import { execFileSync, fork } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { join, resolve } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { decodeGenesis, genesisHash } from '../src/main/ledger/genesis/genesis.ts'
import { formatInvite } from '../src/main/light/invites/invite.ts'
import { scratchFolder } from '../test/support/scratch.ts'
import { ROOT } from '../test/support/release.ts'

const POLL_MS = 25
/** Work that has made no progress for so long has failed. An audit shows none until it has walked the headers. */
const STUCK_MS = 20 * 60_000
const TARGETS = { disk: 25, replayBytes: 25, replayMs: 10, auditBytes: 25, auditMs: 10 }

const { values: options } = parseArgs({
  options: {
    blocks: { type: 'string', default: '30500' },
    chain: { type: 'string' },
    only: { type: 'string' },
    json: { type: 'boolean' },
  },
})
const aged = resolve(options.chain ?? scratchFolder())
const roots = { release: join(aged, 'release'), tree: ROOT }
if (options.only && !Object.hasOwn(roots, options.only)) throw new Error('--only takes "release" or "tree".')
if (!existsSync(join(aged, 'chain.json'))) {
  console.error(`Signing ${options.blocks} blocks with the release…`)
  execFileSync(process.execPath, [join(ROOT, 'bench/age-chain.ts'), aged, options.blocks], {
    stdio: 'inherit',
  })
}
const chain = JSON.parse(readFileSync(join(aged, 'chain.json'), 'utf8'))

/** Starts bench/age-process.ts, and gives a way to ask it one thing at a time. */
async function start(role, root, folder) {
  const child = fork(join(ROOT, 'bench/age-process.ts'), [JSON.stringify({ role, root, folder })])
  let awaited = Promise.withResolvers()
  child.on('message', ({ result, error }) =>
    error ? awaited.reject(new Error(error)) : awaited.resolve(result),
  )
  child.on('exit', (code) => awaited.reject(new Error(`The ${role} ended with code ${code}.`)))
  await awaited.promise
  const ask = (method, params = {}) => {
    awaited = Promise.withResolvers()
    child.send({ method, params })
    return awaited.promise
  }
  async function close() {
    await ask('close')
    child.disconnect()
    await once(child, 'exit')
  }
  return { ask, close }
}

/** Stands between the members and the provider, and counts the bytes that go to the members. */
async function startMeter(port) {
  const meter = { bytes: 0 }
  const server = createServer({ noDelay: true }, (member) => {
    const provider = connect({ port, host: '127.0.0.1', noDelay: true })
    provider.on('data', ({ length }) => (meter.bytes += length))
    provider.on('error', () => member.destroy()).pipe(member)
    member.on('error', () => provider.destroy()).pipe(provider)
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return Object.assign(meter, { url: `ws://127.0.0.1:${server.address().port}` })
}

async function reach(height, heightNow) {
  for (let last, since, now; (now = await heightNow()) !== height; await pause(POLL_MS)) {
    if (now !== last) [last, since] = [now, performance.now()]
    if (performance.now() - since > STUCK_MS) throw new Error(`It is stuck at block ${now}.`)
  }
}

const bytesIn = (folder, name) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => name.test(path))
    .reduce((sum, path) => sum + statSync(join(folder, path)).size, 0)

async function measure(root) {
  const served = scratchFolder()
  for (const name of ['ledger.db', 'genesis.bin']) copyFileSync(join(aged, name), join(served, name))
  const opening = performance.now()
  const provider = await start('provider', root, served)
  const openMs = performance.now() - opening
  const meter = await startMeter(await provider.ask('listen'))
  const link = formatInvite({
    chainId: chain.chainId,
    genesisHash: genesisHash(decodeGenesis(new Uint8Array(readFileSync(join(aged, 'genesis.bin'))))),
    height: chain.blocks,
    headerHash: Buffer.from(chain.headerHash, 'hex'),
    providers: [meter.url],
  })

  /** Times `work` in a new home, whose light node has synced and keeps no copy. */
  async function inNewHome(work, beforeJoining) {
    const home = scratchFolder()
    const { ask, close } = await start('member', root, home)
    await beforeJoining?.(ask)
    // The release keeps none unless it is asked to, and lacks the parameter.
    await ask('network.join', root === ROOT ? { link, keepCopy: false } : { link })
    await ask('network.sync')
    if ((await ask('node.status')).running) throw new Error('The member has begun a copy by itself.')
    const [started, before] = [performance.now(), meter.bytes]
    await work(ask)
    const cost = { ms: performance.now() - started, bytes: meter.bytes - before }
    await close()
    return { ...cost, home }
  }

  const replay = await inNewHome(async (ask) => {
    await ask('node.setFull', { enabled: true })
    await reach(chain.blocks, async () => (await ask('node.status')).height)
  })
  const audit = await inNewHome(async (ask) => {
    await ask('network.setAudit', { enabled: true })
    await reach(chain.blocks - 1, async () => (await ask('network.status')).auditedHeight)
  })
  const receipts = []
  for (const { height, file } of chain.receipts.toReversed()) {
    const verify = (ask) => ask('proof.verify', { file: readFileSync(join(aged, file), 'base64') })
    // The first check, with no network to compare with, only starts the worker.
    const { ms, bytes } = await inNewHome(async (ask) => {
      const { valid, restsOn } = await verify(ask)
      if (!valid || !restsOn.some((line) => line.startsWith('This computer')))
        throw new Error(`The receipt of block ${height} was not borne out.`)
    }, verify)
    receipts.push({ age: chain.blocks - height, ms, bytes })
  }
  await provider.close()
  return {
    disk: bytesIn(replay.home, /ledger\.db/),
    migratedDisk: bytesIn(served, /ledger\.db/),
    openMs,
    ...{ replayBytes: replay.bytes, replayMs: replay.ms, auditBytes: audit.bytes, auditMs: audit.ms },
    auditorDisk: bytesIn(audit.home, /\.sqlite/),
    receipts,
  }
}

const figures = {}
for (const name of options.only ? [options.only] : Object.keys(roots)) {
  console.error(`Measuring the ${name}…`)
  figures[name] = await measure(roots[name])
}

const number = (value, digits) => value.toLocaleString('en', { maximumFractionDigits: digits })
const size = (bytes) => (bytes < 1e6 ? `${number(bytes / 1e3, 1)} kB` : `${number(bytes / 1e6, 2)} MB`)
const time = (ms) => (ms < 1000 ? `${number(ms, 0)} ms` : `${number(ms / 1000, 1)} s`)
const print = (label, ...cells) =>
  console.log(label.padEnd(44) + cells.map((cell) => cell.padStart(12)).join(''))

function row(label, show, pick, target) {
  const [release, tree] = [figures.release, figures.tree].map((each) => each && pick(each))
  const ratio = release / tree
  const aim = target && ratio ? [`  ${ratio >= target ? 'meets' : 'MISSES'} ${target}`] : []
  const cells = [release, tree].map((value) => (value === undefined ? '' : show(value)))
  print(label, ...cells, ratio ? number(ratio, 1) : '', ...aim)
  return ratio
}

print(`${number(chain.blocks)} blocks`, 'Release', 'Tree', 'Ratio')
const ROWS = {
  disk: ["A full node's disk", size],
  migratedDisk: ["The release's ledger, once opened", size],
  openMs: ['Starting on that ledger the first time', time],
  replayBytes: ['Replay: download', size],
  replayMs: ['Replay: time', time],
  auditBytes: ['Audit: download', size],
  auditMs: ['Audit: time', time],
  auditorDisk: ["The auditing light node's caches", size],
}
const ratios = Object.fromEntries(
  Object.entries(ROWS).map(([key, [label, show]]) => [
    key,
    row(label, show, (each) => each[key], TARGETS[key]),
  ]),
)
for (const [i, { age }] of Object.values(figures)[0].receipts.entries()) {
  row(`A receipt ${number(age)} blocks old: time`, time, ({ receipts }) => receipts[i].ms)
  row(`A receipt ${number(age)} blocks old: download`, size, ({ receipts }) => receipts[i].bytes)
}
if (options.json) console.log(JSON.stringify({ blocks: chain.blocks, ratios, ...figures }))
