import { afterEach, expect, test, vi } from 'vitest'
import { formatAgo, formatDateTime, formatExactTime, parseTime } from './time.ts'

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

test.each([
  ['2026-03-01', '2026-02-28T23:00:00.000Z'],
  ['2026-03-01 14:30', '2026-03-01T13:30:00.000Z'],
  ['2026-03-01T14:30', '2026-03-01T13:30:00.000Z'],
  [' 2026/7/1  9:05:07 ', '2026-07-01T07:05:07.000Z'],
  ['2026-03-01T14:30Z', '2026-03-01T14:30:00.000Z'],
  ['2026-03-01 14:30 UTC', '2026-03-01T14:30:00.000Z'],
  ['2026-03-01 14:30 +0530', '2026-03-01T09:00:00.000Z'],
  ['2026-03-01T14:30-08', '2026-03-01T22:30:00.000Z'],
  ['2026-03-01T14:30:09.123456789+02:00', '2026-03-01T12:30:09.123Z'],
  ['2026-10-25 02:30+01:00', '2026-10-25T01:30:00.000Z'],
  ['2026-10-25 03:00', '2026-10-25T02:00:00.000Z'],
  ['2026-03-29 03:00', '2026-03-29T01:00:00.000Z'],
  ['1 Mar 2026, 14:30:09', '2026-03-01T13:30:09.000Z'],
  ['29 february 2028', '2028-02-28T23:00:00.000Z'],
])('reads %j in Berlin', (text, iso) => {
  vi.stubEnv('TZ', 'Europe/Berlin')
  expect(parseTime(text)).toBe(iso)
})

test.each([
  ['2026-02-29', /not a day of the calendar/],
  ['2026-04-31 10:00', /not a day of the calendar/],
  ['2026-13-01', /not a day of the calendar/],
  ['1 Marx 2026', /not a day of the calendar/],
  ['2026-03-01 24:00', /not a time of day/],
  ['2026-03-01 14:60', /not a time of day/],
  ['2026-03-01 14:30+25:00', /no valid offset/],
  ['01/03/2026', /day or the month first/],
  ['1.3.26 14:30', /day or the month first/],
  ['2026-03-01 2:30 pm', /not a date or a time/],
  ['2026-03-01 14:30 CST', /not a date or a time/],
  ['2026-03', /not a date or a time/],
  ['14:30', /not a date or a time/],
  ['', /not a date or a time/],
  ['2026-03-29 02:30', /is skipped/],
  ['2026-10-25 02:30', /comes twice/],
])('refuses %j in Berlin', (text, message) => {
  vi.stubEnv('TZ', 'Europe/Berlin')
  expect(() => parseTime(text, { field: 'from' })).toThrow(
    expect.objectContaining({
      code: 'invalid_params',
      field: 'from',
      message: expect.stringMatching(message),
    }),
  )
})

test.each([
  ['Europe/Berlin', '2026-03-29', '2026-03-28T23:00:00.000Z', '2026-03-29T21:59:59.999Z'],
  ['Europe/Berlin', '2026-10-25', '2026-10-24T22:00:00.000Z', '2026-10-25T22:59:59.999Z'],
  // Chile's clocks change at midnight.
  ['America/Santiago', '2024-04-06', '2024-04-06T03:00:00.000Z', '2024-04-07T03:59:59.999Z'],
  ['America/Santiago', '2024-09-08', '2024-09-08T04:00:00.000Z', '2024-09-09T02:59:59.999Z'],
  ['America/Bogota', '9999-12-31', '9999-12-31T05:00:00.000Z', '9999-12-31T23:59:59.999Z'],
])('in %s, %s alone spans that whole day', (zone, date, start, end) => {
  vi.stubEnv('TZ', zone)
  expect([parseTime(date), parseTime(date, { edge: 'end' })]).toEqual([start, end])
})

test('a time that ends a range is taken as it is', () => {
  expect(parseTime('2026-03-01 14:30Z', { edge: 'end' })).toBe('2026-03-01T14:30:00.000Z')
})
