import { formatAmount } from '../../../shared/amount.ts'
import { MAX_RECIPIENTS } from '../../../shared/api/payments.ts'
import { SottoError } from '../../../shared/errors.ts'
import { decodeTextFile } from '../../../shared/text-file.ts'
import { amountReader, looksLikeAmount, marksShownBy, withoutTicker } from './list-amounts.ts'
import {
  columnsOfHeader,
  columnsOfPayment,
  isHeader,
  looksLikeAddress,
  tickerInHeading,
  type Columns,
} from './list-columns.ts'
import { readTable, type Row } from './table.ts'

export const MAX_LIST_BYTES = 1 << 20
const MAX_FAULTS_SHOWN = 5

interface ListedPayment {
  row: number
  address: string
  amount: bigint
  memo: string
}

interface PaymentList {
  payments: ListedPayment[]
  /** What was read one way but deserves a look. */
  warnings: string[]
}

interface ListRules {
  ticker: string
  decimals: number
  /** Both return the value in its usual form, or throw a SottoError. */
  readAddress(text: string): string
  readMemo(text: string): string
}

/** Reads a saved file or pasted text. Any faulty row refuses the whole list, so that nobody is left out. */
export function readPaymentList(source: Uint8Array | string, rules: ListRules): PaymentList {
  if (source.length > MAX_LIST_BYTES) refuse('A list of payments is at most 1 MB. Split it into several.')
  const file = typeof source === 'string' ? { text: source, encoding: undefined } : decodeTextFile(source)
  const list = readRows(file.text, rules)
  const accented = list.payments.find(({ memo }) => /\P{ASCII}/u.test(memo))
  if (file.encoding === 'windows-1252' && accented) {
    list.warnings.push(
      `The file is not Unicode and was read as Windows-1252. If the memo of row ${accented.row} looks wrong, save it as CSV UTF-8.`,
    )
  }
  return list
}

function refuse(reason: string): never {
  throw new SottoError('invalid_payment_list', reason)
}

const hasAddress = (row: Row) => row.cells.some((cell) => looksLikeAddress(cell.text))
const firstText = (row: Row) => row.cells.find((cell) => cell.text !== '')?.text ?? ''
const isTotal = (row: Row) =>
  !hasAddress(row) && row.cells.some((cell) => /^(grand |sub)?total:?$|^sum:?$/i.test(cell.text))
const isComment = (row: Row) => !hasAddress(row) && firstText(row).startsWith('#')
/** What a spreadsheet saves for a formula that failed: #N/A, #REF!, #NAME? and their translations. */
const hasFailedFormula = (row: Row) => row.cells.some(({ text }) => /^#(N\/?[A-Z]|\S+[!?])$/.test(text))
const isSplitWell = (row: Row) =>
  isHeader(row) || (row.cells.length > 1 && row.cells.some(({ text }) => /^[a-z0-9]{60,}$/i.test(text)))

function readRows(text: string, rules: ListRules): PaymentList {
  const { rows, delimiter } = readTable(text, isSplitWell)
  const first = rows.find((row) => isHeader(row) || hasAddress(row))
  if (!first)
    refuse('There is no payment here. Each row needs an address and an amount, and may have a memo.')
  const header = isHeader(first) ? first : undefined
  const columns = header ? columnsOfHeader(header) : columnsOfPayment(first)
  const cellOf = (row: Row, column?: number) => row.cells[column ?? -1]?.text ?? ''

  // Above a header anything is a title. Elsewhere, a row with an amount is a payment that lacks its address.
  const isMeantToPay = (row: Row) =>
    looksLikeAmount(cellOf(row, columns.amount), rules.ticker) || hasFailedFormula(row)
  const isTitle = (row: Row) => row.number < first.number && (header !== undefined || !isMeantToPay(row))
  const repeatsHeader = (row: Row) => header?.cells.every((cell, i) => cell.text === cellOf(row, i)) === true
  const body = rows.filter(
    (row) => !isTitle(row) && !repeatsHeader(row) && (!isComment(row) || isMeantToPay(row)),
  )
  const total = body.slice(-1).find(isTotal)
  const listed = total ? body.slice(0, -1) : body
  if (listed.length === 0) refuse('There is no payment below the header.')
  if (listed.length > MAX_RECIPIENTS) {
    refuse(`The list has ${listed.length} rows, and at most ${MAX_RECIPIENTS} are paid at once. Split it.`)
  }

  if (header) readEach([header], () => checkAsset(tickerInHeading(cellOf(header, columns.amount)), rules))
  else {
    const headings = rows.findLast((row) => isTitle(row) && cellOf(row, columns.memo) !== '')
    if (headings && listed.every((row) => looksLikeAmount(cellOf(row, columns.memo), rules.ticker))) {
      refuse(
        `Two columns hold numbers, and row ${headings.number} does not say which to pay. Name the columns: address, amount, memo.`,
      )
    }
  }

  const amounts = body.map((row) => cellOf(row, columns.amount))
  const readAmount = amountReader(amounts, delimiter, rules)
  const showsPoint = marksShownBy(amounts, rules.ticker).has('.')
  const payments = readEach(listed, (row) => {
    checkCells(row, columns, delimiter)
    if (delimiter === ',') checkAmountIsWhole(row, columns, { ...rules, showsPoint })
    if (delimiter === ' ') checkAmountIsAlone(cellOf(row, columns.amount))
    checkAsset(cellOf(row, columns.asset), rules)
    return {
      row: row.number,
      address: rules.readAddress(cellOf(row, columns.address)),
      amount: readAmount(cellOf(row, columns.amount)),
      memo: rules.readMemo(cellOf(row, columns.memo)),
    }
  })

  const sum = payments.reduce((units, payment) => units + payment.amount, 0n)
  readEach(total ? [total] : [], (row) => {
    if (readAmount(cellOf(row, columns.amount)) === sum) return
    refuse(
      `The payments add up to ${formatAmount(sum, rules.decimals)}, not to this total. Check for a missing row.`,
    )
  })
  return { payments, warnings: repeatWarnings(payments) }
}

/** Reads every row before it refuses, so that one message names several faults. */
function readEach<T>(rows: Row[], read: (row: Row) => T): T[] {
  const faults: string[] = []
  const values = rows.flatMap((row) => {
    try {
      return [read(row)]
    } catch (error) {
      if (!(error instanceof SottoError)) throw error
      faults.push(`Row ${row.number}: ${error.message}`)
      return []
    }
  })
  if (faults.length === 0) return values
  const more = faults.length - MAX_FAULTS_SHOWN
  return refuse(
    [...faults.slice(0, MAX_FAULTS_SHOWN), ...(more > 0 ? [`${more} more rows have faults.`] : [])].join(
      '\n',
    ),
  )
}

function checkCells(row: Row, columns: Columns, delimiter: string) {
  if (row.cells.slice(columns.count).some((cell) => cell.text !== '')) {
    refuse(
      `It has more cells than there are columns. Put quotation marks around an amount or memo that holds a ${delimiter === '\t' ? 'tab' : `"${delimiter}"`}.`,
    )
  }
  if (row.cells.some(({ text }) => looksLikeAddress(text.split('\n').slice(1).join(' ')))) {
    refuse('A quotation mark here runs on into the next payment. Close it or remove it.')
  }
}

/** In "address,12,50" the comma may be a decimal mark, and in "address,1,250.5" it may group thousands. */
function checkAmountIsWhole(row: Row, columns: Columns, list: { ticker: string; showsPoint: boolean }) {
  const [amount, next] = row.cells.slice(columns.amount)
  if (!amount || !next || amount.quoted || next.quoted) return
  const joined = withoutTicker(`${amount.text},${next.text}`, list.ticker)
  const mayGroup = /^\d{1,3},\d{3}(\.\d+)?$/.test(joined)
  if (mayGroup || (!list.showsPoint && /^\d[\d.\s'’]*,\d{1,3}$/.test(joined))) {
    refuse(
      `"${amount.text},${next.text}" may be one amount or two cells. Write an amount with no comma, such as 1250.5, and put quotation marks around a number that follows it.`,
    )
  }
}

/** In "address 5 100 bricks" the second space may group thousands, or start the memo. */
function checkAmountIsAlone(amount: string) {
  if (!/[ \t]/.test(amount)) return
  refuse(
    `"${amount.slice(0, 40)}" may be one amount, or an amount and a memo. Put semicolons between address, amount and memo.`,
  )
}

function checkAsset(asked: string, { ticker }: ListRules) {
  if (asked === '' || asked.toUpperCase() === ticker.toUpperCase()) return
  refuse(`It asks for "${asked.slice(0, 20)}", but this list pays ${ticker}. Use one list per asset.`)
}

function repeatWarnings(payments: ListedPayment[]): string[] {
  const alike = Map.groupBy(payments, ({ address, amount, memo }) => `${address} ${amount} ${memo}`)
  return [...alike.values()]
    .filter((group) => group.length > 1)
    .slice(0, MAX_FAULTS_SHOWN)
    .map(
      (group) =>
        `Rows ${group
          .slice(0, MAX_FAULTS_SHOWN)
          .map(({ row }) => row)
          .join(' and ')} are the same payment. Each will be paid.`,
    )
}
