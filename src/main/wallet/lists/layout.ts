// Finds the parts of a list: titles, the header, the payments and a total.
import { formatCount } from '../../../shared/amount.ts'
import { MAX_RECIPIENTS } from '../../../shared/api/payments.ts'
import { type Figure, figureIn, isFailedFormula, isLostNumber } from './figures.ts'
import { type Heading, isFiller, namesAddress, readHeading, says } from './headings.ts'
import { refuse } from './refusal.ts'
import { readTable, type Row } from './table.ts'
import { isAssetId, type Units } from './units.ts'
import { AMOUNT, isKnownWord, MONEY, TOTAL } from './vocabulary.ts'

const MAX_COLUMNS = 100
const MAX_HEADING_LENGTH = 500
/** Only so many rows are searched for a header that names the address. */
const MAX_HEADER_SEARCH = 100
const PLACEHOLDER = /^([-–—?]*|n\/?a|tb[acd]|none|null|nan)$/i

export interface Column {
  index: number
  /** As a spreadsheet names it. */
  letter: string
  heading: Heading
  /** One for each payment. */
  cells: { row: number; text: string; quoted: boolean; figure: Figure | undefined }[]
}

export interface Layout {
  delimiter: string
  header: Row | undefined
  /** Titles and comments. */
  remarks: Row[]
  payments: Row[]
  total: Row | undefined
  columns: Column[]
}

/** Loose on purpose: a mistyped address must count as a payment with a fault, never as a title to skip. */
export const looksLikeAddress = (text: string) => /[a-z0-9]{60}/i.test(text) && !isAssetId(text)

export const textAt = (row: Row | undefined, index: number) => row?.cells[index]?.text ?? ''
export const widthOf = (row: Row) => row.cells.findLastIndex(({ text }) => text !== '') + 1

export const filledCells = ({ cells }: Column) => cells.filter(({ text }) => !PLACEHOLDER.test(text))
export const hasFigures = ({ cells }: Column) =>
  cells.some(({ text, figure }) => figure || isLostNumber(text))

const hasAddress = (row: Row) => row.cells.some(({ text }) => looksLikeAddress(text))
const isComment = (row: Row) =>
  !hasAddress(row) && row.cells.find(({ text }) => text !== '')?.text.startsWith('#') === true
const isSame = (a: Row, b: Row) => a.cells.every(({ text }, i) => text === textAt(b, i))

const letterOf = (index: number): string =>
  (index >= 26 ? letterOf(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26))

const mayBeHeadings = (row: Row) =>
  !hasAddress(row) && row.cells.every(({ text }) => text.length <= MAX_HEADING_LENGTH)
const headingsOf = (row: Row, units: Units) =>
  row.cells
    .filter(({ text }) => text !== '')
    .slice(0, MAX_COLUMNS)
    .map(({ text }) => readHeading(text, units))

function isHeader(row: Row, units: Units): boolean {
  const headings = row.number <= MAX_HEADER_SEARCH && mayBeHeadings(row) ? headingsOf(row, units) : []
  return headings.length > 1 && headings.some(namesAddress)
}

/** "Grand total (12 people)" is one, and "Total Cleaning" is a payee. */
function isTotal(row: Row, units: Units): boolean {
  const isLabel = (text: string) => {
    const { words } = readHeading(text.replace(/[([].*/s, ''), units)
    const fits = (word: string) =>
      TOTAL.has(word) || isKnownWord(word) || isFiller(word) || units.isOther(word)
    return TOTAL.has(words[0] ?? '') && words.every(fits)
  }
  return mayBeHeadings(row) && row.cells.slice(0, MAX_COLUMNS).some(({ text }) => isLabel(text))
}

export function readLayout(text: string, units: Units): Layout {
  const isSplitWell = (row: Row) =>
    (row.cells.length > 1 && row.cells.some(({ text }) => /^[a-z0-9]{60,}$/i.test(text))) ||
    isHeader(row, units)
  const { rows, delimiter } = readTable(text, isSplitWell)
  const runOn = rows.find(({ cells }) => cells.some(({ text }) => looksLikeAddress(text.replace(/^.*/, ''))))
  if (runOn)
    refuse(`Row ${runOn.number}: A quotation mark here runs on into the next payment. Close it or remove it.`)
  const first = rows.find(hasAddress)
  const above = first ? rows.slice(0, rows.indexOf(first)) : rows
  const numbered = (first?.cells ?? [])
    .slice(0, MAX_COLUMNS)
    .flatMap(({ text }, i) => (figureIn(text, units) ? i : []))
  const isMeantToPay = (row: Row) =>
    numbered.some((i) => figureIn(textAt(row, i), units)) ||
    row.cells.some(({ text }) => isFailedFormula(text))

  const named = above.filter((row) => isHeader(row, units) && !isMeantToPay(row))
  const namesAmount = (row: Row) =>
    headingsOf(row, units).some((each) => says(each, AMOUNT) || says(each, MONEY))
  const known = named.find(namesAmount) ?? named.at(-1)
  const start = known ?? first
  if (!start)
    refuse('There is no payment here. Each row needs an address and an amount, and may have a memo.')
  const header =
    known ??
    above.findLast(
      (row) =>
        mayBeHeadings(row) &&
        !isMeantToPay(row) &&
        numbered.some((i) => textAt(row, i) !== '') &&
        !isTitle(row, start, units),
    )

  // Above a header that names the address, anything is a title. Elsewhere, a row with an amount is a payment.
  const isRemark = (row: Row) =>
    (known && row.number < known.number) ||
    ((row.number < start.number || isComment(row)) && !isMeantToPay(row))
  const rest = rows.filter((row) => !header || !isSame(header, row))
  const body = rest.filter((row) => !isRemark(row))
  const total = body.slice(-1).find((row) => isTotal(row, units))
  const payments = total ? body.slice(0, -1) : body
  if (payments.length === 0) refuse('There is no payment below the header.')
  if (payments.length > MAX_RECIPIENTS) {
    refuse(
      `The list has ${formatCount(payments.length)} rows, and at most ${formatCount(MAX_RECIPIENTS)} are paid at once. Split it.`,
    )
  }
  const columns = columnsOf(header, payments, units)
  return { delimiter, header, remarks: rest.filter(isRemark), payments, total, columns }
}

/** "Payroll, week 3" stands above the address and the amount as headings would. */
function isTitle(row: Row, first: Row, units: Units): boolean {
  const column = first.cells.findIndex(({ text }) => looksLikeAddress(text))
  const heading = readHeading(textAt(row, column), units)
  return (
    widthOf(row) < widthOf(first) ||
    says(heading, MONEY) ||
    says(heading, AMOUNT) ||
    /^(payroll|payments|sep)/.test(heading.key)
  )
}

function columnsOf(header: Row | undefined, payments: Row[], units: Units): Column[] {
  const width = header ? widthOf(header) : Math.max(...payments.map(widthOf))
  if (width > MAX_COLUMNS)
    refuse(`A list has at most ${MAX_COLUMNS} columns. Remove those that it does not need.`)
  return Array.from({ length: width }, (_, index) => ({
    index,
    letter: letterOf(index),
    heading: readHeading(textAt(header, index), units),
    cells: payments.map((row) => {
      const { text, quoted } = row.cells[index] ?? { text: '', quoted: false }
      return { row: row.number, text, quoted, figure: figureIn(text, units) }
    }),
  }))
}
