import { SottoError } from '../../../../shared/errors.ts'

/** A stretch of time that includes both its ends. */
export interface Range {
  from?: number
  to?: number
}

export function readRange(params: { from?: string; to?: string }): Range {
  const [from, to] = [params.from, params.to].map((time) =>
    time === undefined ? undefined : Date.parse(time),
  )
  if (from !== undefined && to !== undefined && from > to) {
    throw new SottoError('invalid_range', 'The period ends before it begins. Swap the two dates.', {
      field: 'to',
    })
  }
  return { from, to }
}

/** Whether a time is before the range, within it or after it. */
export const sideOf = (time: number, { from = -Infinity, to = Infinity }: Range) =>
  time < from ? 'before' : time > to ? 'after' : 'within'
