import type { AssetLabel } from '../../../shared/api/fields.ts'
import type { ListChoice, ListColumn, ListTable } from '../../../shared/api/payment-lists.ts'
import { SottoError } from '../../../shared/errors.ts'
import { decodeTextFile } from '../../../shared/text-file.ts'
import { sumOf, withTicker } from '../formats.ts'
import { capped } from '../words.ts'
import { isFollowedByNumbers } from './amount-column.ts'
import { AmountReader, splitAmountIn } from './amounts.ts'
import { assignRoles, type Roles } from './columns.ts'
import { type Column, type Layout, readLayout, textAt, widthOf } from './layout.ts'
import { askAbout, otherUnitsIn } from './other-units.ts'
import { columnName, listOf, quote, refuse } from './refusal.ts'
import type { Row } from './table.ts'
import { Units } from './units.ts'
import { type ListedPayment, repeatedRows, sharedAddresses } from './warnings.ts'

export const MAX_LIST_BYTES = 1 << 20
const PREVIEW = { rows: 5, cellLength: 200, units: 10 }
const MAX_NAME_LENGTH = 200

export interface ListRules {
  /** The asset that the list pays. */
  asset: AssetLabel
  /** All that the network has. */
  assets: AssetLabel[]
  /** Both return the value in its usual form, or throw a SottoError. */
  readAddress(text: string): string
  readMemo(text: string): string
}

interface PaymentList {
  payments: ListedPayment[]
  columns: ListColumn[]
  /** What was read one way but deserves a look. */
  warnings: string[]
}

/** Everything but the payments themselves: the table, its columns, and what must be asked first. */
function survey(source: Uint8Array | string, rules: ListRules, choice: ListChoice) {
  if (source.length > MAX_LIST_BYTES) refuse('A list of payments is at most 1 MB. Split it into several.')
  const file = typeof source === 'string' ? { text: source, encoding: undefined } : decodeTextFile(source)
  const units = new Units(rules.asset, rules.assets)
  const layout = readLayout(file.text, units)
  const { roles, question } = assignRoles(layout, choice, units)
  const mentions = roles.amount ? otherUnitsIn(layout, { ...roles, amount: roles.amount }, units) : []
  const ignored = new Set(choice.ignoreUnits?.map((unit) => units.keyOf(unit)))
  const open = mentions.find(({ unit }) => !ignored.has(units.keyOf(unit)))
  return {
    encoding: file.encoding,
    units,
    layout,
    roles,
    otherUnits: mentions.map(({ unit }) => unit),
    question: question ?? (open && askAbout(open, units)),
  }
}

/** The top of a list as a table, for a person to say which column is which. */
export function previewPaymentList(
  source: Uint8Array | string,
  rules: ListRules,
  choice: ListChoice = {},
): ListTable {
  const { layout, roles, otherUnits, question } = survey(source, rules, choice)
  const { columns, payments } = layout
  return {
    columns: columnViews(layout, roles),
    rows: payments.slice(0, PREVIEW.rows).map((row) => ({
      number: row.number,
      cells: columns.map(({ index }) => textAt(row, index).slice(0, PREVIEW.cellLength)),
    })),
    count: payments.length,
    units: otherUnits.slice(0, PREVIEW.units),
    question: question ?? null,
  }
}

/** Reads a saved file or pasted text. Any faulty row refuses the whole list, so that nobody is left out. */
export function readPaymentList(
  source: Uint8Array | string,
  rules: ListRules,
  choice: ListChoice = {},
): PaymentList {
  const { encoding, units, layout, roles, otherUnits, question } = survey(source, rules, choice)
  if (question) refuse(question.message, question.field)
  const amount = roles.amount!
  const amounts = new AmountReader(layout, amount, units)
  // Where a column of numbers follows, a bare comma has been asked about already.
  const doubtOf = isFollowedByNumbers(layout, amount) ? undefined : splitAmountIn(layout, amount, units)
  const width = layout.header ? widthOf(layout.header) : unheadedWidth(layout, roles.address!, choice)
  const origin = layout.columns.length > 3 || amount.heading.key !== 'amount' ? amount : undefined

  const payments = readEach(layout.payments, origin, (row) => {
    const cell = (column?: Column) => textAt(row, column?.index ?? -1)
    checkCells(row, width, layout.delimiter)
    const doubt = doubtOf?.(row)
    if (doubt) refuse(doubt)
    return {
      row: row.number,
      address: rules.readAddress(cell(roles.address)),
      amount: amounts.read(row),
      memo: rules.readMemo(cell(roles.memo)),
      name: roles.names.map(cell).join(' ').replace(/\s+/g, ' ').trim().slice(0, MAX_NAME_LENGTH),
    }
  })
  readEach(layout.total ? [layout.total] : [], origin, (row) => {
    if (amounts.read(row) === sumOf(payments)) return
    refuse(
      `The payments add up to ${withTicker(sumOf(payments), rules.asset)}, not to this total. Check for a missing row.`,
    )
  })

  const accented = encoding === 'windows-1252' && payments.find(({ memo }) => /\P{ASCII}/u.test(memo))
  const { assumed } = amounts
  const warnings = [
    otherUnits.length > 0 &&
      `The list mentions ${listOf(otherUnits.slice(0, PREVIEW.units).map(quote))}. As you chose, its figures are paid in ${rules.asset.ticker} as they stand.`,
    assumed &&
      `The point in ${quote(assumed.text)}, in row ${assumed.row}, was read as a decimal point. If it groups thousands, write ${assumed.text.replace('.', '')}.`,
    ...repeatedRows(payments),
    ...sharedAddresses(payments),
    accented &&
      `The file is not Unicode and was read as Windows-1252. If the memo of row ${accented.row} looks wrong, save it as CSV UTF-8.`,
  ]
  return {
    payments,
    columns: columnViews(layout, roles),
    warnings: warnings.filter((each) => typeof each === 'string'),
  }
}

/** A list with no header has three columns, unless the user has chosen among those that every row has. */
const unheadedWidth = ({ payments }: Layout, address: Column, choice: ListChoice) =>
  Math.max(
    address.index + 3,
    choice.amountColumn === undefined ? 0 : Math.min(...payments.map(({ cells }) => cells.length)),
  )

function columnViews({ columns }: Layout, roles: Roles): ListColumn[] {
  return columns.map((column) => ({
    letter: column.letter,
    heading: column.heading.text.slice(0, PREVIEW.cellLength),
    role: roles.names.includes(column)
      ? 'name'
      : ((['address', 'amount', 'memo'] as const).find((role) => roles[role] === column) ?? null),
  }))
}

/** Reads every row before it refuses, so that one message names several faults, and where the amounts stand. */
function readEach<T>(rows: Row[], amounts: Column | undefined, read: (row: Row) => T): T[] {
  const faults: { row: number; error: SottoError }[] = []
  const values = rows.flatMap((row) => {
    try {
      return [read(row)]
    } catch (error) {
      if (!(error instanceof SottoError)) throw error
      faults.push({ row: row.number, error })
      return []
    }
  })
  if (faults.length === 0) return values
  const lines = faults.map(({ row, error }) => `Row ${row}: ${error.message}`)
  const origin =
    amounts && faults.some(({ error }) => error.code === 'invalid_amount')
      ? [`The amounts are read from ${columnName(amounts)}.`]
      : []
  return refuse([...capped(lines, 'more rows have faults.'), ...origin].join('\n'))
}

function checkCells(row: Row, width: number, delimiter: string) {
  if (widthOf(row) > width) {
    refuse(
      `It has more cells than there are columns. Put quotation marks around an amount or memo that holds a ${delimiter === '\t' ? 'tab' : `"${delimiter}"`}.`,
    )
  }
}
