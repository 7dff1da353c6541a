// The programs that Sotto is compared with. Each gives median milliseconds, or throws to say why it cannot.

import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { askCrate } from '../test/interop/crate.ts'
import { scratchFolder } from '../test/support/scratch.ts'

const MONERO = process.env.MONERO_PERFORMANCE_TESTS ?? '/usr/lib/monero/tests/bin/performance_tests'
const UNIT_MS = { ns: 1e-6, µs: 1e-3, ms: 1 }

export function timeMonero(test) {
  if (!existsSync(MONERO)) {
    throw new Error(`There is no ${MONERO}. Install monero-tests, or set MONERO_PERFORMANCE_TESTS.`)
  }
  // The program writes a log into its working directory.
  const options = { cwd: scratchFolder(), encoding: 'utf8', stdio: 'pipe' }
  const output = execFileSync(MONERO, ['--filter', test, '--stats'], options)
  const line = output.split('\n').find((text) => text.startsWith(`${test} (`))
  const median = line?.match(/ - OK: .*median (\d+) (ns|µs|ms)/)
  if (!median) throw new Error(`Monero's program gave no time for ${test}.`)
  return Number(median[1]) * UNIT_MS[median[2]]
}

export function timeCrate() {
  try {
    return askCrate([{ job: 'timeRange', runs: 41 }])[0]
  } catch (cause) {
    throw new Error(`The bulletproofs crate could not be run with cargo: ${cause.message}`, { cause })
  }
}
