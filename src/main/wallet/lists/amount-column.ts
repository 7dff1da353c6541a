// A column is taken for the amount only if no other could be.
import { NATIVE } from '../formats.ts'
import { splitAmountIn } from './amounts.ts'
import { isFailedFormula, looksLikeMoney } from './figures.ts'
import { mayNameUnit } from './headings.ts'
import { type Column, filledCells, hasFigures, type Layout } from './layout.ts'
import { columnName, columnNames, sentence } from './refusal.ts'
import type { Units } from './units.ts'
import { MEMO } from './vocabulary.ts'

/** A column, or why none is certain. */
export interface Finding {
  column?: Column
  doubt?: string
}

const ask = (reason: string): Finding => ({
  doubt: `${sentence(reason)} Say which column holds the amounts to pay.`,
})

const holdsMoney = ({ cells }: Column, units: Units) =>
  cells.some(({ figure }) => figure && looksLikeMoney(figure, units))

/** Most of its cells are numbers, or one of them is money. */
function holdsNumbers(column: Column, units: Units): boolean {
  const filled = filledCells(column)
  const numbers = filled.filter(
    ({ text, figure }) => (figure && !/^0\d+$/.test(text)) || isFailedFormula(text),
  )
  return numbers.length > 0 && (numbers.length * 2 >= filled.length || holdsMoney(column, units))
}

/** The unnamed 0, 1, 2 or 1, 2, 3 that some programs put first. */
const countsRows = ({ index, heading, cells }: Column) =>
  index === 0 &&
  heading.text === '' &&
  [0, 1].some((from) => cells.every(({ text }, i) => text === `${from + i}`))

const promisesMoney = ({ heading }: Column) => heading.meaning === 'amount' || heading.meaning === 'money'

function couldBeAmount(column: Column, units: Units): boolean {
  const { meaning, key } = column.heading
  if (MEMO.has(key) || ['identifier', 'quantity', 'part'].includes(meaning) || countsRows(column))
    return false
  if (meaning === 'subject') return holdsMoney(column, units)
  return meaning === 'unknown' ? holdsNumbers(column, units) : hasFigures(column)
}

/** The likeliest kind of column that the list has, with every column of that kind. */
function candidatesIn(columns: Column[], units: Units): Column[] {
  // "Amount (COOP)" beside "Value (EUR)" leaves no doubt.
  const isMarked = ({ heading }: Column) => heading.namesOwnAsset && heading.meaning === 'amount'
  const isInOtherUnit = ({ heading, cells }: Column) =>
    units.othersIn(heading.text).length > 0 ||
    cells.some(({ figure }) => figure && units.isOther(figure.mark))
  const possible = columns.filter((column) => couldBeAmount(column, units))
  const kinds = [
    possible.some(isMarked) ? possible.filter((each) => isMarked(each) || !isInOtherUnit(each)) : possible,
    // It holds no number, so its rows are refused one by one, which says more than a question.
    columns.filter(promisesMoney),
    columns.filter((column) => column.heading.meaning === 'part' && hasFigures(column)),
  ]
  return kinds.find((kind) => kind.length > 0) ?? []
}

/** Whether `other`, which is no candidate itself, shows that `column` may not be what is owed. */
function castsDoubt(other: Column, column: Column, address: Column | undefined, units: Units): boolean {
  const { meaning, key, words } = column.heading
  const isEmpty = other.heading.text !== '' && filledCells(other).length === 0
  if (meaning === 'amount') {
    const isBeforeVat = words.includes('net') && other.heading.words.includes('vat')
    return isBeforeVat || (key !== 'amount' && isEmpty && other.heading.meaning === 'amount')
  }
  // Beside hours, "Wage" may be the rate, and "Total" their sum.
  if (['quantity', 'part'].includes(other.heading.meaning)) return holdsNumbers(other, units)
  if (promisesMoney(other))
    return isEmpty || other.cells.some(({ text }) => /^\D{0,8}\d[\d.,]*\s\D+$/.test(text))
  const mayBeMemo = other.index === (address?.index ?? 0) + 2 || MEMO.has(other.heading.key)
  return meaning === 'unknown' && other.heading.meaning === 'unknown' && isEmpty && !mayBeMemo
}

export function findAmount(
  layout: Layout,
  columns: Column[],
  address: Column | undefined,
  units: Units,
): Finding {
  const { header } = layout
  if (!header) return findUnheaded(layout, columns, address, units)
  const [column, ...rivals] = candidatesIn(columns, units)
  if (!column) return ask(`no column is headed as the amount. The list has ${columnNames(layout.columns)}.`)
  const isInDoubt = (each: Column) =>
    each !== column && (rivals.length > 0 ? rivals.includes(each) : castsDoubt(each, column, address, units))
  if (columns.some(isInDoubt)) {
    const names = columnNames(columns.filter((each) => each === column || isInDoubt(each)))
    return ask(`${names} could each be the amount, and row ${header.number} does not say which.`)
  }
  const { heading } = column
  const isStrange =
    mayNameUnit(heading, units.paid.id !== NATIVE) && units.othersIn(heading.text, true).length === 0
  if (heading.meaning === 'doubtful' || heading.meaning === 'subject' || isStrange) {
    return ask(`${columnName(column)} may hold something other than amounts in ${units.paid.ticker}.`)
  }
  return (isFollowedByNumbers(layout, column) && askIfSplit(layout, column, units)) || { column }
}

/** Only then can the next cell be a column of its own. Otherwise a bare comma is its row's fault. */
export const isFollowedByNumbers = ({ columns }: Layout, { index }: Column) =>
  columns[index + 1]?.cells.every(({ figure }) => figure) === true

function askIfSplit(layout: Layout, column: Column, units: Units): Finding | undefined {
  const doubtOf = splitAmountIn(layout, column, units)
  const row = layout.payments.find(doubtOf)
  return row && { doubt: `Row ${row.number}: ${doubtOf(row)} Or say which column holds the amounts to pay.` }
}

/** Without a header the order is address, amount, memo, after any empty margin. */
function findUnheaded(layout: Layout, columns: Column[], address: Column | undefined, units: Units): Finding {
  const start = address?.index ?? 0
  const [amount, memo] = [1, 2].map((offset) => columns.find(({ index }) => index === start + offset))
  const hasBefore = columns.some((column) => column.index < start && filledCells(column).length > 0)
  // Further cells in only some rows are those rows' fault.
  const hasFurther = columns.some(
    ({ index, cells }) => index > start + 2 && cells.every(({ text }) => text !== ''),
  )
  if (hasBefore || hasFurther) {
    const reason = hasBefore
      ? 'does not start with the address'
      : 'has more cells than address, amount and memo'
    return ask(`row ${layout.payments[0]!.number} ${reason}, and no header names the columns.`)
  }
  if (!amount) return { doubt: 'The list has no amounts. Put one after each address.' }
  const isQuotedNumber = ({ text, quoted }: Column['cells'][number], i: number) =>
    quoted && /^\d+$/.test(text) && !amount.cells[i]!.quoted
  const unquoted = memo && { ...memo, cells: memo.cells.filter((cell, i) => !isQuotedNumber(cell, i)) }
  if (!unquoted || !holdsNumbers(unquoted, units)) return { column: amount }
  return (
    askIfSplit(layout, amount, units) ??
    ask(`${columnNames([amount, unquoted])} could each be the amount, and no header says which.`)
  )
}
