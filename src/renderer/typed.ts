// Turns what is typed into a form into what the API takes, or refuses it beside its field.
import { formatAmount, parseAmount, parsePositiveAmount } from '../shared/amount.ts'
import { SottoError } from '../shared/errors.ts'
import { parseTime, type TimeOptions } from '../shared/time.ts'

export function refuse(field: string, message: string): never {
  throw new SottoError('invalid_input', message, { field })
}

export function required(text: string, field: string, message: string): string {
  return text.trim() || refuse(field, message)
}

export function readAmount(text: string, decimals: number, field = 'amount'): string {
  return formatAmount(parsePositiveAmount(text, decimals, { field }), decimals)
}

/** Blank means that the default holds. */
export function readOptionalAmount(text: string, decimals: number, field: string): string | undefined {
  return text.trim() ? formatAmount(parseAmount(text, decimals, { field }), decimals) : undefined
}

export function readCount(text: string, field: string): number {
  return /^\d{1,15}$/.test(text.trim()) ? Number(text) : refuse(field, 'Enter a whole number.')
}

export function readPercent(text: string, field: string): string | undefined {
  return readOptionalAmount(text.replace(/%\s*$/, ''), 2, field)
}

/** From a date or date-and-time input, which is in this computer's time zone. */
export function readMoment(text: string, field: string, edge?: TimeOptions['edge']): string | undefined {
  return text ? parseTime(text, { field, edge }) : undefined
}

export function readNewPassword({ first, again }: { first: string; again: string }, field: string): string {
  if (!first) refuse(field, 'Choose a password.')
  if (first.normalize('NFKD') !== again.normalize('NFKD')) refuse('again', 'The two passwords differ.')
  return first
}

export const readLines = (text: string) => text.split(/[\s,;]+/).filter(Boolean)
