import { SottoError } from '../../../shared/errors.ts'
import type { Row } from './table.ts'

/** Where a list of payments keeps each value. */
export interface Columns {
  address: number
  amount: number
  memo: number | undefined
  asset: number | undefined
  /** Cells past this many belong to no column. */
  count: number
}

/** Headings by preference: beside "Address", a "Recipient" column holds names. */
const HEADINGS = {
  address: [
    'address',
    'sottoaddress',
    'walletaddress',
    'recipientaddress',
    'recipient',
    'payee',
    'to',
    'payto',
  ],
  amount: ['amount', 'value', 'sum'],
  memo: ['memo', 'message', 'reference', 'description', 'note', 'notes', 'comment'],
  asset: ['asset', 'token', 'currency', 'ticker'],
}

/** Loose on purpose: a mistyped address must count as a payment with a fault, never as a title to skip. */
export const looksLikeAddress = (text: string) => /[a-z0-9]{60}/i.test(text)

/** "Amount (COOP)", " amount: " and "AMOUNT" are one heading. */
const headingsOf = (row: Row) =>
  row.cells.map(({ text }) =>
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[([].*|[^a-z]/gs, ''),
  )

/** The MEAL of "Amount (MEAL)". A remark in small letters names no asset. */
export const tickerInHeading = (heading: string) =>
  /[([](?:in )?([A-Z][A-Z0-9]+)[)\]]/.exec(heading)?.[1] ?? ''

export function isHeader(row: Row): boolean {
  if (row.cells.some((cell) => looksLikeAddress(cell.text))) return false
  const headings = headingsOf(row)
  return [HEADINGS.address, HEADINGS.amount].every((names) => names.some((name) => headings.includes(name)))
}

export function columnsOfHeader(row: Row): Columns {
  const headings = headingsOf(row)
  const find = (names: string[]) => {
    const name = names.find((candidate) => headings.includes(candidate))
    if (name === undefined) return undefined
    if (headings.indexOf(name) !== headings.lastIndexOf(name)) {
      throw new SottoError('invalid_payment_list', `Row ${row.number} has two "${name}" columns. Keep one.`)
    }
    return headings.indexOf(name)
  }
  return {
    address: find(HEADINGS.address) ?? 0,
    amount: find(HEADINGS.amount) ?? 1,
    memo: find(HEADINGS.memo),
    asset: find(HEADINGS.asset),
    count: row.cells.findLastIndex((cell) => cell.text !== '') + 1,
  }
}

/** Without a header the order is address, amount, memo, after any empty margin. */
export function columnsOfPayment(row: Row): Columns {
  const address = row.cells.findIndex((cell) => cell.text !== '')
  if (!looksLikeAddress(row.cells[address]?.text ?? '')) {
    throw new SottoError(
      'invalid_payment_list',
      `Row ${row.number} does not start with the address, and no header names the columns. Add a first row that names them: address, amount, memo.`,
    )
  }
  return { address, amount: address + 1, memo: address + 2, asset: undefined, count: address + 3 }
}
