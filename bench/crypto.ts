// Times Sotto's cryptography beside Monero's and the bulletproofs crate's, on one thread. The two sides take
// turns for several rounds, so that a busy moment on the machine does not fall on one of them alone.

import { cpus, loadavg } from 'node:os'
import { parseArgs } from 'node:util'
import { groupBackend } from '../src/main/crypto/group.ts'
import { sodiumBackend } from '../src/main/crypto/sodium.ts'
import { timeCrate, timeMonero } from './crypto-peers.ts'
import { prepareWork } from './crypto-work.ts'

const monero =
  (...tests) =>
  () =>
    tests.reduce((sum, test) => sum + timeMonero(test), 0)

/** Each names a peer's measurement, and the most that Sotto's work may take as a share of it. */
const AGAINST_MONERO = [
  { peer: monero('test_out_can_be_to_acc<true, false>'), rounds: 15, targets: { scan: 0.5 } },
  {
    peer: monero('test_sig_clsag<16, 2, 2>', 'test_bulletproof_plus<true, 2>'),
    rounds: 3,
    targets: { verify: 1, verifyBatch: 0.75 },
  },
  { peer: monero('test_bulletproof_plus<false, 2>'), rounds: 5, targets: { prove: 1 } },
]
const AGAINST_CRATE = [
  { peer: () => timeCrate().prove, rounds: 3, targets: { prove: null } },
  { peer: () => timeCrate().verify, rounds: 5, targets: { verifyRange: null, verifyRangeBatch: 0.33 } },
]
const SAMPLE_MS = 600
const MIN_SAMPLES = 3

const { json } = parseArgs({ options: { json: { type: 'boolean' } } }).values
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

function timeSotto({ units, run }) {
  const samples = []
  const end = performance.now() + SAMPLE_MS
  while (performance.now() < end || samples.length < MIN_SAMPLES) {
    const start = performance.now()
    run()
    samples.push((performance.now() - start) / units)
  }
  return median(samples)
}

const missing = new Set()
function timePeer(peer) {
  try {
    return peer()
  } catch (error) {
    missing.add(error.message)
    return null
  }
}

/** A machine's speed drifts, so each of the peer's times is set against Sotto's just before and after it. */
function compare({ peer, rounds, targets }, work) {
  const names = Object.keys(targets)
  const timeOurs = () => Object.fromEntries(names.map((name) => [name, timeSotto(work[name])]))
  const ourTimes = [timeOurs()]
  const theirTimes = Array.from({ length: rounds }, () => {
    const time = timePeer(peer)
    ourTimes.push(timeOurs())
    return time
  })
  const theirs = theirTimes.includes(null) ? null : median(theirTimes)
  return names.map((name) => {
    const times = ourTimes.map((round) => round[name])
    const ratio = theirs && median(theirTimes.map((time, i) => (times[i] + times[i + 1]) / 2 / time))
    return { name, ours: median(times), theirs, ratio, target: targets[name] }
  })
}

const duration = (ms) => (!ms ? 'missing' : ms < 1 ? `${(ms * 1000).toFixed(0)} µs` : `${ms.toFixed(2)} ms`)
const printRow = (name, ...cells) =>
  console.log(name.padEnd(18) + cells.map((cell) => cell.padStart(13)).join(''))

function printResult({ name, ours, theirs, ratio, target }) {
  const verdict = ratio === null ? 'unknown' : ratio <= target ? 'met' : 'MISSED'
  printRow(
    name,
    duration(ours),
    duration(theirs),
    ratio?.toFixed(2) ?? '',
    target ? `${target} ${verdict}` : '',
  )
}

function table(peerName, comparisons, work) {
  console.log()
  printRow('', 'Sotto', peerName, 'Ratio', 'Target')
  return comparisons.flatMap((comparison) => {
    const results = compare(comparison, work)
    results.forEach(printResult)
    return results
  })
}

const machine = { cpu: cpus()[0].model, cores: cpus().length, node: process.version, load: loadavg()[0] }
console.log(`${machine.cpu}, ${machine.cores} cores, load ${machine.load.toFixed(2)}, Node ${machine.node}`)
console.log(`Group: ${groupBackend}. X25519: ${sodiumBackend}. Times are medians.`)

const work = prepareWork()
const results = { monero: table('Monero', AGAINST_MONERO, work), crate: table('Crate', AGAINST_CRATE, work) }
for (const reason of missing) console.log(`\nMissing peer. ${reason}`)
if (json) {
  const ratios = Object.fromEntries(results.monero.map(({ name, ratio }) => [name, ratio]))
  console.log(JSON.stringify({ ratios, ...results, missing: [...missing], machine }))
}
