// npm run bench:scale [-- --notes 100000,1000000 --rows 100000 --transactions 1000 --json]; 0 skips a part.

import { execFile } from 'node:child_process'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { parseArgs, promisify } from 'node:util'
import { generateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { build } from 'vite'
import { scanNotes } from '../src/main/crypto/scan.ts'
import { scratchFolder } from '../test/support/scratch.ts'
import { strangersNotes, times } from './scale-ledger.ts'
import { median, startProvider } from './scale-node.ts'

const ROOT = join(import.meta.dirname, '..')
const BUILT = join(ROOT, 'out/bench')

const { values: options } = parseArgs({
  options: {
    notes: { type: 'string', default: '100000,1000000' },
    rows: { type: 'string', default: '100000' },
    transactions: { type: 'string', default: '1000' },
    json: { type: 'boolean' },
  },
})
const sizes = options.notes
  .split(',')
  .map(Number)
  .filter(Boolean)
  .sort((a, b) => a - b)
const phrase = generateMnemonic(wordlist)

const number = (value, digits = 0) => value.toLocaleString('en', { maximumFractionDigits: digits })
const line = (label, text) => console.log(`  ${label.padEnd(34)}${text}`)
const aim = (holds, target) => `(${holds ? 'meets' : 'MISSES'} ${target})`
const stallLine = (ms) => line('longest stall', `${number(ms)} ms ${aim(ms < 50, '< 50')}`)

/** As the app is built. Run from source, every thread would also hold a TypeScript compiler. */
const buildMember = () =>
  build({
    configFile: false,
    root: ROOT,
    logLevel: 'error',
    build: {
      ssr: true,
      outDir: BUILT,
      rolldownOptions: {
        input: { member: 'bench/scale-member.ts', worker: 'src/main/app/workers/worker.ts' },
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  })

async function member(job, fields) {
  const script = join(BUILT, 'member.js')
  const { stdout } = await promisify(execFile)(process.execPath, [
    script,
    JSON.stringify({ job, phrase, ...fields }),
  ])
  return JSON.parse(stdout)
}

/** One thread rejecting notes that are already in memory. */
function bareScanMs(keys, notes) {
  const rounds = times(5, () => {
    const started = performance.now()
    if (scanNotes(keys, notes).some(Boolean)) throw new Error("A stranger's note was credited.")
    return performance.now() - started
  })
  return median(rounds) / notes.length
}

async function measureSize(provider, notes, sample) {
  const before = bareScanMs(provider.keys, sample)
  const { sync, payments } = await member('sync', { home: scratchFolder(), link: provider.invite() })
  const bareMs = (notes * (before + bareScanMs(provider.keys, sample))) / 2
  const [planMs, paymentMs] = ['planMs', 'ms'].map((field) =>
    median(payments.map((payment) => payment[field])),
  )
  const stallMs = Math.max(sync.stallMs, ...payments.map((payment) => payment.stallMs))
  const { ms: syncMs, cpuMs, peakMegabytes } = sync
  console.log(`${number(notes)} notes`)
  line('first sync', `${number(syncMs / 1000, 1)} s; ${number(cpuMs / 1000, 1)} s of processor time`)
  line('÷ bare scan on one thread', `${number(syncMs / bareMs, 2)} ${aim(syncMs <= 2 * bareMs, '≤ 2')}`)
  line('peak memory', `${number(peakMegabytes)} MB ${aim(peakMegabytes < 400, '< 400')}`)
  line('payment, confirm to broadcast', `${number(paymentMs)} ms, after ${number(planMs)} ms to plan`)
  stallLine(stallMs)
  return { notes, syncMs, cpuMs, bareMs, peakMegabytes, planMs, paymentMs, stallMs }
}

function compareSizes(small, large) {
  const syncPerNote = large.syncMs / large.notes / (small.syncMs / small.notes)
  const payment = large.paymentMs / small.paymentMs
  console.log(`${number(large.notes)} ÷ ${number(small.notes)} notes`)
  line('first sync, for each note', `${number(syncPerNote, 2)} (1 is linear)`)
  line('payment', `${number(payment, 2)} ${aim(payment <= 1.5, '≤ 1.5')}`)
  return { syncPerNote, payment }
}

async function measureLedger(report) {
  const provider = await startProvider(scratchFolder(), phrase)
  const sample = strangersNotes('benchmark')
  for (const [i, notes] of sizes.entries()) {
    await provider.ledger.grow(Math.ceil((notes - (sizes[i - 1] ?? 0)) / 2))
    report.sizes.push(await measureSize(provider, notes, sample))
  }
  if (sizes.length > 1) report.growth = compareSizes(report.sizes[0], report.sizes.at(-1))
  if (Number(options.transactions) > 0) {
    const { perSecond, bound, together, threads, share } = (report.throughput = await provider.throughput(
      Number(options.transactions),
    ))
    console.log('Ledger throughput')
    line('real transactions', `${number(perSecond)} a second`)
    line(
      `÷ verifyBatch on ${threads} threads`,
      `${number(share, 2)} of ${number(bound)} ${aim(share >= 0.7, '≥ 0.7')}`,
    )
    line('÷ those threads running at once', `${number(perSecond / together, 2)} of ${number(together)}`)
  }
  await provider.close()
}

async function measureHistory(rows) {
  const provider = await startProvider(scratchFolder(), phrase)
  await provider.ledger.grow(rows, provider.keys)
  const home = scratchFolder()
  const restore = await member('restore', { home, link: provider.invite(), rows })
  const open = await member('open', { home })
  await provider.close()
  const beyondHashMs = open.ms - open.hashMs
  const stallMs = Math.max(restore.stallMs, open.stallMs)
  console.log(`${number(rows)} rows of history`)
  line('restore', `${number(restore.ms / 1000, 1)} s, in ${number(restore.peakMegabytes)} MB`)
  line('unlock and first page', `${number(open.ms)} ms`)
  line('less the password hash', `${number(beyondHashMs)} ms ${aim(beyondHashMs < 1000, '< 1,000')}`)
  stallLine(stallMs)
  return { rows, restoreMs: restore.ms, openMs: open.ms, beyondHashMs, stallMs }
}

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}. The provider shares them.`,
)
await buildMember()
const report = { sizes: [] }
await measureLedger(report)
if (Number(options.rows) > 0) report.history = await measureHistory(Number(options.rows))
if (options.json) console.log(JSON.stringify(report))
