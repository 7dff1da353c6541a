import { expect, test } from 'vitest'
import { SyncStatus } from './api/networks.ts'
import { describeSync } from './sync-words.ts'

const NOW = Date.parse('2030-01-01T12:00:00Z')
const inSeconds = (seconds) => new Date(NOW + seconds * 1000).toISOString()
const textOf = (status) => describeSync({ height: 1204, checkedAt: inSeconds(-3), ...status }, NOW).text

test('gives the height and its age, progress, or the wait', () => {
  expect(textOf({ state: 'verified' })).toBe('Verified to block 1,204 · 3 s ago')
  expect(textOf({ state: 'syncing', progress: { done: 999, total: 1000, secondsLeft: 180 } })).toBe(
    'Syncing 99% · about 3 min left · verified to block 1,204',
  )
  expect(textOf({ state: 'reconnecting', retryAt: inSeconds(8), reason: 'No provider answers.' })).toBe(
    'Reconnecting in 8 s · verified to block 1,204 · No provider answers.',
  )
})

test('no other state opens with "Verified" or looks well', () => {
  for (const state of SyncStatus.shape.state.options.filter((state) => state !== 'verified')) {
    const { text, tone } = describeSync({ state, height: 5, checkedAt: inSeconds(0) }, NOW)
    expect(text).not.toMatch(/^Verified/)
    expect(tone).not.toBe('good')
  }
})
