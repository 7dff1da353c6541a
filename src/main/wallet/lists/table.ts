import { CsvError, parse } from 'csv-parse/sync'
import { formatCount } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'

interface Cell {
  text: string
  quoted: boolean
}

export interface Row {
  /** As a spreadsheet numbers it: blank rows count, and a cell with line breaks stays in one row. */
  number: number
  cells: Cell[]
}

export interface Table {
  delimiter: string
  /** Without the blank ones. */
  rows: Row[]
}

const DELIMITERS = [',', ';', '\t', '|']
/** The parser is slow on rows of uneven length: a megabyte of them would hold the app up for minutes. */
const MAX_LINES = 20_000
const INVISIBLE_AT_ENDS = /^[\s\u200b-\u200f\u2060]+|(?<![\s\u200b-\u200f\u2060])[\s\u200b-\u200f\u2060]+$/g

/** Splits text into cells at whichever delimiter makes the most rows that `isWanted` recognises. */
export function readTable(text: string, isWanted: (row: Row) => boolean): Table {
  const lines = withoutEmptyEnd(text.split(/\r\n?|\n/))
  let best: { table: Table; score: number } | undefined
  let fault: SottoError | undefined
  for (const delimiter of DELIMITERS.filter((candidate) => lines.includes(candidate))) {
    try {
      const rows = split(lines, delimiter)
      const score = rows.filter(isWanted).length
      if (score > (best?.score ?? 0)) best = { table: { delimiter, rows }, score }
    } catch (error) {
      if (!(error instanceof CsvError)) throw error
      fault ??= new SottoError(
        'invalid_payment_list',
        `Row ${Number(error.records) + 1} opens a quotation mark that is never closed. Close it or remove it.`,
      )
    }
  }
  if (best) return best.table
  if (fault) throw fault
  return { delimiter: ' ', rows: splitAtSpaces(lines) }
}

/** A spreadsheet may save all of its empty rows. */
function withoutEmptyEnd(lines: string[]): string {
  const count = lines.findLastIndex((line) => /[^\s,;|]/.test(line)) + 1
  if (count > MAX_LINES) {
    throw new SottoError(
      'invalid_payment_list',
      `A list has at most ${formatCount(MAX_LINES)} lines, blank ones included. Split it.`,
    )
  }
  return lines.slice(0, count).join('\n')
}

function split(lines: string, delimiter: string): Row[] {
  const rows: Row[] = []
  // Typed lists put a space after the delimiter, which would hide the opening quote of a cell.
  parse(lines, {
    delimiter,
    record_delimiter: '\n',
    ltrim: delimiter !== '\t',
    relax_column_count: true,
    relax_quotes: true,
    cast: (text, { records, quoting }) => {
      const row = (rows[records] ??= { number: records + 1, cells: [] })
      row.cells.push({ text: text.replace(INVISIBLE_AT_ENDS, ''), quoted: quoting })
      return text
    },
  })
  return rows.filter(isFilled)
}

/** A typed list: two words, then free text. A third word that starts with a digit stays with the second. */
function splitAtSpaces(lines: string): Row[] {
  const rows = lines.split('\n').map((line, i) => {
    const [, ...texts] = /^(\S*)\s*(\S*(?:\s+\d\S*)*)\s*(.*)$/s.exec(line.trim()) ?? []
    return { number: i + 1, cells: texts.map((text) => ({ text, quoted: false })) }
  })
  return rows.filter(isFilled)
}

const isFilled = (row: Row) => row.cells.some((cell) => cell.text !== '')
