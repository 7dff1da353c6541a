// ROUNDS sets how many mutations each decoder gets, and SEED which.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'

const ROUNDS = Number(process.env.ROUNDS ?? 300)
/** Processor time for one input, so that a busy machine fails nothing. */
const MAX_MS = 2000
const MAX_HEAP_MEGABYTES = 256
const MAX_PEAK_MEGABYTES = 600
const HANG_MS = 600_000 + 1000 * ROUNDS

const fuzzer = [
  `--max-old-space-size=${MAX_HEAP_MEGABYTES}`,
  join(import.meta.dirname, 'fuzzer.ts'),
  process.env.SEED ?? '1',
  String(ROUNDS),
]
const { status, stdout, stderr } = spawnSync(process.execPath, fuzzer, { encoding: 'utf8', timeout: HANG_MS })
const results = stdout
  .split('\n')
  .filter(Boolean)
  .map((line) => JSON.parse(line))

test('no decoder hangs, runs out of memory or refuses its own output', () => {
  expect(status, stderr.slice(-2000)).toBe(0)
  expect(results.length).toBeGreaterThan(0)
})

test.each(results)(
  '$name only ever decodes or refuses, within the caps',
  ({ faults, slowestMs, peakMegabytes }) => {
    expect(faults).toEqual([])
    expect(slowestMs).toBeLessThan(MAX_MS)
    expect(peakMegabytes).toBeLessThan(MAX_PEAK_MEGABYTES)
  },
)
