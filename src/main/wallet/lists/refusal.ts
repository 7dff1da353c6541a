import type { ListQuestion } from '../../../shared/api/payment-lists.ts'
import { SottoError } from '../../../shared/errors.ts'

const MAX_QUOTED = 40

/** Something that the list leaves open, and the parameter that settles it. */
export interface Question {
  field: ListQuestion
  message: string
}

export function refuse(message: string, field?: string): never {
  throw new SottoError('invalid_payment_list', message, { field })
}

export const quote = (text: string) =>
  `"${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}"`

/** `column C ("Net pay")` */
export const columnName = ({ letter, heading }: { letter: string; heading: { text: string } }) =>
  heading.text === '' ? `column ${letter}` : `column ${letter} (${quote(heading.text)})`

export const columnNames = (columns: Parameters<typeof columnName>[0][]) => listOf(columns.map(columnName))

export const sentence = (text: string) => text[0]!.toUpperCase() + text.slice(1)

export const listOf = (items: string[]) => new Intl.ListFormat('en-GB').format(items)
