// Times as people read them: on this computer's clock. The API's data holds ISO times instead.
import { formatCount } from './amount.ts'

/** An ISO time, or milliseconds since 1970. */
type Moment = string | number

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec']
/** A sender may lock a note for longer than a date can say. */
export const LAST_TIME = Date.UTC(9999, 11, 31)

const dateOf = (moment: Moment) => new Date(typeof moment === 'number' ? Math.min(moment, LAST_TIME) : moment)
const twoDigits = (value: number) => String(value).padStart(2, '0')

/** "3 Mar 2026" */
export function formatDate(moment: Moment): string {
  const date = dateOf(moment)
  return `${date.getDate()} ${MONTHS[date.getMonth()]} ${date.getFullYear()}`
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
