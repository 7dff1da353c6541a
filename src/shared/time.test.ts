import { afterEach, expect, test, vi } from 'vitest'
import { formatAgo, formatDateTime, formatExactTime } from './time.ts'

afterEach(() => vi.unstubAllEnvs())

test.each([
  ['UTC', '1 Mar 2026, 23:05'],
  ['Asia/Kolkata', '2 Mar 2026, 04:35'],
  ['America/Los_Angeles', '1 Mar 2026, 15:05'],
])('shows a time on the clock of %s', (zone, shown) => {
  vi.stubEnv('TZ', zone)
  expect(formatDateTime('2026-03-01T23:05:09.000Z')).toBe(shown)
  expect(formatDateTime(Date.UTC(2026, 2, 1, 23, 5, 9))).toBe(shown)
  expect(formatExactTime('2026-03-01T23:05:09.000Z')).toBe(`${shown.slice(-5)}:09`)
})

test('shows a lock that outlasts the calendar as its last day', () => {
  vi.stubEnv('TZ', 'UTC')
  expect(formatDateTime(Number.MAX_SAFE_INTEGER)).toBe('31 Dec 9999, 00:00')
})

test.each([
  [119, '119 s ago'],
  [7000, '117 min ago'],
  [86_400, '24 hours ago'],
  [2000 * 86_400, '2,000 days ago'],
])('says how long ago %i seconds are', (seconds, shown) => {
  expect(formatAgo(0, seconds * 1000)).toBe(shown)
})
