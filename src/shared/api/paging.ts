import { SottoError } from '../errors.ts'

export interface PageRequest {
  limit: number
  starting_after?: string
  ending_before?: string
}

/** Cuts one page out of rows that are already in memory and in order. */
export function pageOf<Row extends { id: string }>(rows: readonly Row[], request: PageRequest) {
  const { limit, starting_after: after, ending_before: before } = request
  const position = (id: string, field: string) => {
    const index = rows.findIndex((row) => row.id === id)
    if (index < 0) throw new SottoError('unknown_cursor', 'No row of this list has that id.', { field })
    return index
  }
  if (before !== undefined) {
    const end = position(before, 'ending_before')
    return { data: rows.slice(Math.max(0, end - limit), end), hasMore: end > limit }
  }
  const start = after === undefined ? 0 : position(after, 'starting_after') + 1
  return { data: rows.slice(start, start + limit), hasMore: start + limit < rows.length }
}
