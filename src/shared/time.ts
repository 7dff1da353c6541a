// Times as people read and type them: on this computer's clock. The API's data holds ISO times instead.
import { formatCount } from './amount.ts'
import { SottoError } from './errors.ts'

/** An ISO time, or milliseconds since 1970. */
type Moment = string | number

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)
/** A sender may lock a note for longer than a date can say. */
export const LAST_TIME = Date.UTC(9999, 11, 31)

const dateOf = (moment: Moment) => new Date(typeof moment === 'number' ? Math.min(moment, LAST_TIME) : moment)
const twoDigits = (value: number) => String(value).padStart(2, '0')

/** As the API writes a time. */
export const isoTime = (time: number) => new Date(Math.min(time, LAST_TIME)).toISOString()

/** "3 Mar 2026" */
export function formatDate(moment: Moment): string {
  const date = dateOf(moment)
  return `${date.getDate()} ${MONTHS[date.getMonth()]!.slice(0, 3)} ${date.getFullYear()}`
}

/** "14:30" */
export function formatTime(moment: Moment): string {
  const date = dateOf(moment)
  return `${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}`
}

export const formatExactTime = (moment: Moment) =>
  `${formatTime(moment)}:${twoDigits(dateOf(moment).getSeconds())}`

/** "3 Mar 2026, 14:30" */
export const formatDateTime = (moment: Moment) => `${formatDate(moment)}, ${formatTime(moment)}`

/** In the largest unit that gives at least two, so that rounding never misleads by much. */
export function formatDuration(seconds: number): string {
  const whole = Math.max(0, Math.round(seconds))
  if (whole < 120) return `${whole} s`
  if (whole < 2 * 3600) return `${Math.round(whole / 60)} min`
  if (whole < 2 * 86_400) return `${Math.round(whole / 3600)} hours`
  return `${formatCount(Math.round(whole / 86_400))} days`
}

export const formatAgo = (moment: Moment, now: number) =>
  `${formatDuration((now - dateOf(moment).getTime()) / 1000)} ago`

const DAY = 86_400_000
const YEAR_FIRST = /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)(?<rest>\D.*)?$/
const AS_SHOWN = /^(?<day>\d\d?) (?<month>[a-z]{3,9}) (?<year>\d{4})(?<rest>\D.*)?$/i
const YEAR_LAST = /^\d\d?[-/.]\d\d?[-/.]\d\d/
const CLOCK = /^(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i

export interface TimeOptions {
  field?: string
  /** Which moment of its day a date alone means: the first, or the last where it ends a range. */
  edge?: 'start' | 'end'
}

/**
 * Reads "2026-03-01" or "1 Mar 2026", with or without a time such as "14:30", and gives an ISO time. Unless
 * an offset follows, it is on this computer's clock. Text that names no moment, or two, is refused.
 */
export function parseTime(text: string, { field, edge = 'start' }: TimeOptions = {}): string {
  const shown = text.trim().replace(/\s+/g, ' ').slice(0, 64)
  const refuse = (problem: string): never => {
    throw new SottoError('invalid_params', `"${shown}" ${problem}`, { field })
  }
  const unreadable = () => refuse('is not a date or a time. Write it as 2026-03-01 or 2026-03-01 14:30.')
  if (YEAR_LAST.test(shown))
    refuse('could have the day or the month first. Write it as 2026-03-01: year, month, day.')
  const { year, month, day, rest } = (YEAR_FIRST.exec(shown) ?? AS_SHOWN.exec(shown))?.groups ?? unreadable()
  const date = `${year}-${twoDigits(monthOf(month!))}-${twoDigits(Number(day))}`
  if (!exists(`${date}T00:00:00`)) refuse('is not a day of the calendar. Check the month and the day.')
  if (rest === undefined) return isoOf(edgeOf(date, edge))

  const [, hour, minute, second = '00', fraction = '', offset] = CLOCK.exec(rest) ?? unreadable()
  const clock = `${date}T${twoDigits(Number(hour))}:${minute}:${second}`
  if (!exists(clock)) refuse('is not a time of day. The clock runs from 00:00 to 23:59.')
  const exact = `${clock}.${fraction.padEnd(3, '0').slice(0, 3)}`
  if (offset)
    return isoOf(withOffset(exact, offset) ?? refuse('has no valid offset. Write one such as +01:00.'))
  const [moment, another] = localMoments(exact)
  if (another !== undefined) {
    refuse('comes twice, as the clocks go back then. Choose another time, or add its offset from UTC.')
  }
  return isoOf(moment ?? refuse('is skipped, as the clocks go forward then. Choose another time.'))
}

/** 0 if it is no month. */
const monthOf = (text: string) =>
  /\d/.test(text)
    ? Number(text)
    : MONTHS.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase())) + 1

/** `Date` rolls 30 February over into March. */
const exists = (clock: string) => new Date(`${clock}Z`).toJSON()?.startsWith(clock) === true

const isoOf = (time: number) => new Date(Math.min(time, LAST_TIME + DAY - 1)).toISOString()

/** A day may have 23 or 25 hours, and may begin at 01:00. */
function edgeOf(date: string, edge: 'start' | 'end'): number {
  const noon = new Date(`${date}T12:00`)
  return edge === 'start' ? noon.setHours(0, 0, 0, 0) : noon.setHours(24, 0, 0, 0) - 1
}

function withOffset(clock: string, offset: string): number | undefined {
  const [, hours = '+00', minutes = '00'] = /^([+-]\d\d):?(\d\d)?$/.exec(offset) ?? []
  const time = Date.parse(`${clock}${hours}:${minutes}`)
  return Number.isNaN(time) ? undefined : time
}

/** When this computer's clock shows that: never in the hour that spring skips, and twice in autumn's. */
function localMoments(clock: string): number[] {
  const face = Date.parse(`${clock}Z`)
  const offsetAt = (time: number) => new Date(time).getTimezoneOffset() * 60_000
  const offsets = new Set([offsetAt(face - DAY), offsetAt(face + DAY)])
  return [...offsets].map((offset) => face + offset).filter((time) => time - offsetAt(time) === face)
}
