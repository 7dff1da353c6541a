/** Nanoseconds since 1970. CometBFT hashes and signs all nine digits. */
export type Nanoseconds = bigint

const MILLISECOND = 1_000_000n
const SECOND = 1_000_000_000n
const RFC_3339 = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?Z$/

/** Go's zero time, which an absent vote bears. */
export const ZERO_TIME: Nanoseconds = -62_135_596_800n * SECOND

export const fromMilliseconds = (time: number): Nanoseconds => BigInt(Math.trunc(time)) * MILLISECOND
export const toMilliseconds = (time: Nanoseconds) => Number(time / MILLISECOND)

export function toTimestamp(time: Nanoseconds) {
  const nanos = ((time % SECOND) + SECOND) % SECOND
  return { seconds: (time - nanos) / SECOND, nanos: Number(nanos) }
}

export function formatTime(time: Nanoseconds): string {
  const { seconds, nanos } = toTimestamp(time)
  const fraction = `.${String(nanos).padStart(9, '0')}`.replace(/\.?0*$/, '')
  return `${new Date(Number(seconds) * 1000).toISOString().slice(0, 19)}${fraction}Z`
}

export function parseTime(text: string): Nanoseconds | undefined {
  const [, whole, fraction = ''] = RFC_3339.exec(text) ?? []
  const milliseconds = Date.parse(`${whole}Z`)
  if (Number.isNaN(milliseconds) || !new Date(milliseconds).toISOString().startsWith(whole!)) return undefined
  return fromMilliseconds(milliseconds) + BigInt(fraction.padEnd(9, '0'))
}
