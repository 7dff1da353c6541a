import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder, silentLog } from '../../../../test/support/scratch.ts'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { hashHeader, NO_BLOCK } from '../../ledger/consensus/header.ts'
import { fromMilliseconds } from '../../ledger/consensus/time.ts'
import { claimOf, CopyLog, MAX_COUNTED } from './copy-log.ts'

const HOUR = 3_600_000
const random = seededRandom('copies')
const [own, ann, ben, cat] = [random(32), random(32), random(32), random(32)]
const HASHES = 'lastCommit data validators nextValidators consensus app lastResults evidence'.split(' ')

/** A ledger with a block each hour. */
const ledger = (height, chainId = 'co-op') => ({
  height,
  meta(at) {
    if (at < 1 || at > height) return undefined
    const header = {
      ...Object.fromEntries(HASHES.map((name) => [`${name}Hash`, own])),
      version: { block: 11n, app: 0n },
      chainId,
      height: at,
      time: fromMilliseconds(at * HOUR),
      lastBlockId: NO_BLOCK,
      proposerAddress: own.subarray(0, 20),
    }
    return { header, commit: { blockId: { hash: hashHeader(header) } } }
  },
})

function openLog(folder = scratchFolder()) {
  const clock = { hour: 100 }
  const log = new CopyLog({ log: silentLog, now: () => clock.hour * HOUR }, folder)
  const hear = (secret, height, chainId) =>
    log.hear(claimOf(ledger(height, chainId), secret), ledger(100), own)
  const heights = (of = ledger(100)) => log.list(of).map(({ height }) => height)
  return { log, folder, clock, hear, heights }
}

test('counts a member once across days, and keeps one who has stopped reporting at its own age', () => {
  const { hear, heights } = openLog()
  for (const height of [10, 20, 30, 99]) hear(ann, height)
  expect(heights()).toEqual([99])
  hear(ben, 21)
  hear(ben, 98)
  hear(cat, 5)
  expect(heights()).toEqual([99, 98, 5])
})

test("a tag ties no day's copy to the next", () => {
  const tagAt = (height) => claimOf(ledger(height), ann).tag
  expect(tagAt(1)).toEqual(tagAt(23))
  expect(tagAt(24)).not.toEqual(tagAt(23))
  expect(claimOf(ledger(0), ann)).toBeNull()
})

test('counts no copy of another history, none from the future, and not its own', () => {
  const { hear, heights } = openLog()
  hear(ann, 50, 'other')
  hear(ben, 101)
  hear(own, 100)
  expect(heights()).toEqual([])
  hear(ann, 50)
  expect([heights(), heights(ledger(100, 'other'))]).toEqual([[50], []])
})

test('holds a bounded number, for thirty days', () => {
  const { hear, heights, clock } = openLog()
  for (let i = 0; i < MAX_COUNTED + 5; i++) hear(random(32), 100)
  expect(heights()).toHaveLength(MAX_COUNTED)
  clock.hour += 30 * 24 + 1
  expect(heights()).toEqual([])
})

test('outlives a restart, and takes a damaged file for an empty one', () => {
  const { log, folder, hear } = openLog()
  log.noteBackup(7)
  log.noteFile(ledger(100).meta(60).header)
  hear(ann, 90)
  log.close()
  const again = openLog(folder)
  expect([again.log.backupAt, again.heights()]).toEqual([7, [90, 60]])
  writeFileSync(join(folder, 'copies.json'), '{"members":[')
  expect(openLog(folder).heights()).toEqual([])
})
