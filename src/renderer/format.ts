const LOCALE = 'en-GB'
const counts = new Intl.NumberFormat('en-US')
const dates = new Intl.DateTimeFormat(LOCALE, { day: 'numeric', month: 'short', year: 'numeric' })
const times = new Intl.DateTimeFormat(LOCALE, { hour: '2-digit', minute: '2-digit' })
const exactTimes = new Intl.DateTimeFormat(LOCALE, { timeStyle: 'medium' })

type Moment = string | number

export const formatCount = (count: number) => counts.format(count)
export const formatDate = (moment: Moment) => dates.format(new Date(moment))
export const formatTime = (moment: Moment) => times.format(new Date(moment))
export const formatExactTime = (moment: Moment) => exactTimes.format(new Date(moment))
export const formatDateTime = (moment: Moment) => `${formatDate(moment)}, ${formatTime(moment)}`

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`
}

/** In the largest unit that gives at least two, so that rounding never misleads by much. */
export function formatDuration(seconds: number): string {
  const whole = Math.max(0, Math.round(seconds))
  if (whole < 120) return `${whole} s`
  if (whole < 2 * 3600) return `${Math.round(whole / 60)} min`
  if (whole < 2 * 86_400) return `${Math.round(whole / 3600)} hours`
  return plural(Math.round(whole / 86_400), 'day')
}

export const formatAgo = (moment: Moment, now: number) =>
  `${formatDuration((now - new Date(moment).getTime()) / 1000)} ago`

export function formatBytes(bytes: number): string {
  const units = ['kB', 'MB', 'GB', 'TB']
  if (bytes < 1000) return `${Math.round(bytes)} B`
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), units.length)
  return `${(bytes / 1000 ** power).toFixed(1)} ${units[power - 1]}`
}

export const formatPercent = (percent: number) => `${counts.format(Math.round(percent * 100) / 100)}%`

/** Both ends of an address or hash, which is what people compare. */
export function shorten(text: string, keep = 8): string {
  return text.length <= 2 * keep + 1 ? text : `${text.slice(0, keep)}…${text.slice(-keep)}`
}
