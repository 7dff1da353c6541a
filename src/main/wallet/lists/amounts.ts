import { parsePositiveAmount, TWO_WAYS } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import { figureIn } from './figures.ts'
import { type Column, type Layout, textAt } from './layout.ts'
import { quote, refuse } from './refusal.ts'
import type { Row } from './table.ts'
import type { Units } from './units.ts'

type Mark = '.' | ','

/** The decimal marks that some of these numbers show beyond doubt. */
const marksShownBy = (numbers: string[]) => new Set(numbers.flatMap(markShownBy))

function markShownBy(text: string): Mark[] {
  const marks = text.match(/[.,]/g) as Mark[] | null
  const last = marks?.at(-1)
  if (!marks || !last || TWO_WAYS.test(text)) return []
  // A mark that repeats groups thousands.
  return marks.indexOf(last) === marks.length - 1 ? [last] : [last === '.' ? ',' : '.']
}

/** Reads the amounts of one list, once every unit that they are marked with has been accepted. */
export class AmountReader {
  /** The first amount whose point was taken for a decimal point, though no other amount shows one. */
  assumed: { row: number; text: string } | undefined
  readonly #column: Column
  readonly #delimiter: string
  readonly #units: Units
  readonly #marks: Set<Mark>
  readonly #pointIsSafe: boolean

  constructor({ delimiter, columns, payments, total }: Layout, column: Column, units: Units) {
    this.#column = column
    this.#delimiter = delimiter
    this.#units = units
    this.#marks = marksShownBy([...payments, total ?? []].flat().map((row) => this.#numberOf(row)))
    const everywhere = marksShownBy(
      columns.flatMap(({ cells }) => cells.map(({ figure }) => figure?.number ?? '')),
    )
    // Spreadsheets that write a decimal comma seldom separate with one, so there a point is what it seems.
    this.#pointIsSafe = !everywhere.has(',') && units.paid.decimals >= 3 && [',', ' '].includes(delimiter)
  }

  /** An amount that reads two ways is settled by the decimal mark of the others, if they show just one. */
  read(row: Row): bigint {
    const { decimals } = this.#units.paid
    const text = this.#numberOf(row)
    if (this.#delimiter === ' ') checkIsAlone(textAt(row, this.#column.index))
    if (!TWO_WAYS.test(text)) return parsePositiveAmount(text, decimals)
    const [decimalMark, other] = this.#marks
    if (decimalMark && !other) return parsePositiveAmount(text, decimals, { decimalMark })
    if (this.#pointIsSafe && !other && text.includes('.')) {
      this.assumed ??= { row: row.number, text }
      return parsePositiveAmount(text, decimals, { decimalMark: '.' })
    }
    throw new SottoError(
      'invalid_amount',
      `"${text}" reads two ways. Write ${text.replace(/[.,]/, '')} for the whole number or ${text}0 for the fraction.`,
    )
  }

  #numberOf(row: Row): string {
    const text = textAt(row, this.#column.index)
    return figureIn(text, this.#units)?.number ?? text
  }
}

/**
 * Gives the doubt about a row, if it has one. In "address,12,50" the comma may be a decimal mark, unless
 * another amount shows a point, and in "address,1,250.5" it may group thousands.
 */
export function splitAmountIn({ delimiter }: Layout, column: Column, units: Units) {
  const showsPoint = marksShownBy(column.cells.map(({ figure }) => figure?.number ?? '')).has('.')
  return (row: Row): string | undefined => {
    const [amount, next] = row.cells.slice(column.index)
    if (delimiter !== ',' || !amount || !next || amount.quoted || next.quoted) return undefined
    const text = `${amount.text},${next.text}`
    const { number = '' } = figureIn(text, units) ?? {}
    const mayGroup = /^\d{1,3},\d{3}(\.\d+)?$/.test(number)
    if (!mayGroup && (showsPoint || !/^\d[\d.\s'’]*,\d{1,3}$/.test(number))) return undefined
    return `${quote(text)} may be one amount or two cells. Write an amount with no comma, such as 1250.5, and put quotation marks around a number that follows it.`
  }
}

/** In "address 5 100 bricks" the second space may group thousands, or start the memo. */
function checkIsAlone(amount: string) {
  if (!/[ \t]/.test(amount)) return
  refuse(
    `${quote(amount)} may be one amount, or an amount and a memo. Put semicolons between address, amount and memo.`,
  )
}
