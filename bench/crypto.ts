// Times Sotto's cryptography beside Monero's and the bulletproofs crate's, in turn, on one thread.

import { cpus, loadavg } from 'node:os'
import { parseArgs } from 'node:util'
import { groupBackend } from '../src/main/crypto/group.ts'
import { sodiumBackend } from '../src/main/crypto/sodium.ts'
import { timeCrate, timeMonero } from './crypto-peers.ts'
import { prepareWork } from './crypto-work.ts'

const VERIFY_TESTS = ['test_sig_clsag<16, 2, 2>', 'test_bulletproof_plus<true, 2>']
/** Monero's time for a kind of work is the sum of its tests. */
const COMPARISONS = {
  scan: { tests: ['test_out_can_be_to_acc<true, false>'], target: 0.5 },
  verify: { tests: VERIFY_TESTS, target: 1 },
  verifyBatch: { tests: VERIFY_TESTS, target: 0.75 },
  prove: { tests: ['test_bulletproof_plus<false, 2>'], target: 1 },
}
const WARM_UP_MS = 500
const SAMPLE_MS = 2_500
const MIN_SAMPLES = 7

const { json } = parseArgs({ options: { json: { type: 'boolean' } } }).values

function timeSotto({ units, run }) {
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;) run()
  const samples = []
  for (const end = performance.now() + SAMPLE_MS; performance.now() < end || samples.length < MIN_SAMPLES;) {
    const start = performance.now()
    run()
    samples.push((performance.now() - start) / units)
  }
  return samples.sort((a, b) => a - b)[samples.length >> 1]
}

const missing = new Set()
function attempt(measure) {
  try {
    return measure()
  } catch (error) {
    missing.add(error.message)
    return null
  }
}

const moneroTests = {}
const moneroTime = (tests) => tests.reduce((sum, test) => sum + (moneroTests[test] ??= timeMonero(test)), 0)
const ratioOf = (ours, theirs) => (theirs ? ours / theirs : null)

const duration = (ms) => (!ms ? 'missing' : ms < 1 ? `${(ms * 1000).toFixed(0)} µs` : `${ms.toFixed(2)} ms`)
const printRow = (name, ...cells) =>
  console.log(name.padEnd(18) + cells.map((cell) => cell.padStart(13)).join(''))

const machine = { cpu: cpus()[0].model, cores: cpus().length, node: process.version, load: loadavg()[0] }
console.log(`${machine.cpu}, ${machine.cores} cores, load ${machine.load.toFixed(2)}, Node ${machine.node}`)
console.log(`Group: ${groupBackend}. X25519: ${sodiumBackend}. Times are medians.\n`)

const work = prepareWork()
const [sotto, monero, ratios] = [{}, {}, {}]
printRow('', 'Sotto', 'Monero', 'Ratio', 'Target')
for (const [name, { tests, target }] of Object.entries(COMPARISONS)) {
  monero[name] = attempt(() => moneroTime(tests))
  sotto[name] = timeSotto(work[name])
  const ratio = (ratios[name] = ratioOf(sotto[name], monero[name]))
  const verdict = ratio === null ? 'unknown' : ratio <= target ? 'met' : 'MISSED'
  printRow(
    name,
    duration(sotto[name]),
    duration(monero[name]),
    ratio?.toFixed(2) ?? '',
    `${target} ${verdict}`,
  )
}

const crate = attempt(timeCrate)
console.log()
printRow('Range proofs', 'Sotto', 'Crate', 'Ratio')
for (const [name, peer] of Object.entries({
  prove: 'prove',
  verifyRange: 'verify',
  verifyRangeBatch: 'verify',
})) {
  sotto[name] ??= timeSotto(work[name])
  const ratio = ratioOf(sotto[name], crate?.[peer])
  printRow(name, duration(sotto[name]), duration(crate?.[peer]), ratio?.toFixed(2) ?? '')
}

for (const reason of missing) console.log(`\nMissing peer. ${reason}`)
if (json) {
  const milliseconds = { sotto, monero, moneroTests, crate }
  console.log(JSON.stringify({ ratios, milliseconds, missing: [...missing], machine }))
}
