// Which column is which.
import type { ListChoice, ListQuestion } from '../../../shared/api/payment-lists.ts'
import { plain } from '../plain-text.ts'
import { findAmount, type Finding } from './amount-column.ts'
import { namesAddress, namesPerson, says } from './headings.ts'
import { type Column, filledCells, hasFigures, type Layout, looksLikeAddress } from './layout.ts'
import { columnName, columnNames, type Question, quote, refuse, sentence } from './refusal.ts'
import type { Units } from './units.ts'
import { AMOUNT, ASSET, MEMO, MONEY, NAME, NOT_PAID } from './vocabulary.ts'

export interface Roles {
  address?: Column
  amount?: Column
  memo?: Column
  /** A first and a last name may stand apart. */
  names: Column[]
}

/** Where these head a list, only a heading makes a column the memo. */
const USUAL = {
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
}

/** The roles as far as they are certain or chosen, and the first thing that is not. */
export function assignRoles(
  layout: Layout,
  choice: ListChoice,
  units: Units,
): { roles: Roles; question?: Question } {
  const { columns } = layout
  const chosen = readChoice(columns, choice)
  const address = chosen.address ? { column: chosen.address } : findAddress(columns)
  const free = (...taken: (Column | undefined)[]) =>
    columns.filter((column) => ![...Object.values(chosen), address.column, ...taken].includes(column))
  const amount = chosen.amount ? { column: chosen.amount } : findAmount(layout, free(), address.column, units)
  const names = choice.nameColumn === undefined ? findNames(free(amount.column)) : [chosen.name ?? []].flat()
  const memo =
    choice.memoColumn === undefined
      ? findMemo(layout, free(amount.column, ...names), address.column, amount.column)
      : { column: chosen.memo }

  const findings: [ListQuestion, Finding][] = [
    ['addressColumn', address],
    ['amountColumn', amount],
    ['memoColumn', memo],
  ]
  const [question] = findings.flatMap(([field, { doubt }]) => (doubt ? { field, message: doubt } : []))
  return { roles: { address: address.column, amount: amount.column, memo: memo.column, names }, question }
}

function readChoice(columns: Column[], choice: ListChoice) {
  const chosen: Partial<Record<'address' | 'amount' | 'memo' | 'name', Column>> = {}
  for (const role of ['address', 'amount', 'memo', 'name'] as const) {
    const field = `${role}Column` as const
    const wanted = choice[field]
    if (wanted === undefined || (wanted === 'none' && (role === 'memo' || role === 'name'))) continue
    const text = plain(String(wanted).trim())
    const [column, other] = columns.filter(
      ({ index, letter, heading }) =>
        text === String(index + 1) ||
        (typeof wanted === 'string' && [letter, heading.text].some((name) => plain(name) === text)),
    )
    if (!column)
      refuse(`The list has no column ${quote(String(wanted))}. It has ${columnNames(columns)}.`, field)
    if (other)
      refuse(`${quote(String(wanted))} could mean ${columnNames([column, other])}. Name one of them.`, field)
    if (Object.values(chosen).includes(column))
      refuse(`${sentence(columnName(column))} is chosen twice.`, field)
    chosen[role] = column
  }
  return chosen
}

function findAddress(columns: Column[]): Finding {
  const counts = columns.map(({ cells }) => cells.filter(({ text }) => looksLikeAddress(text)).length)
  // A stray address in another column is one row's fault.
  const holding = columns.filter(({ index }) => counts[index]! * 2 > Math.max(...counts))
  const headed = columns.filter(({ heading }) => namesAddress(heading) && !says(heading, ASSET))
  if (holding.length === 0) return { column: headed[0] ?? columns[0] }
  const isAside = ({ heading }: Column) =>
    says(heading, NOT_PAID) ||
    MEMO.has(heading.key) ||
    (holding.length > 1 && heading.words.includes('refund'))
  const isUsual = ({ heading }: Column) => USUAL.address.includes(heading.key)
  const paid = holding.filter((each) => !isAside(each))
  const unfilled = paid.some(isUsual)
    ? []
    : headed.filter((each) => isUsual(each) && filledCells(each).length === 0)
  if (paid.length === 1 && unfilled.length === 0) return { column: paid[0] }
  const names = columnNames(columns.filter((each) => holding.includes(each) || unfilled.includes(each)))
  return { doubt: `The addresses to pay may or may not be in ${names}. Say which column holds them.` }
}

function findNames(columns: Column[]): Column[] {
  const holdsText = ({ cells }: Column) =>
    cells.some(({ text }) => /\p{L}/u.test(text)) &&
    !cells.every(({ text }) => text === '' || /\d/.test(text))
  const people = columns.filter((column) => namesPerson(column.heading) && holdsText(column))
  const named = people.filter(({ heading }) => says(heading, NAME))
  return named.length > 0 ? named : people.slice(0, 1)
}

function findMemo({ header }: Layout, columns: Column[], address?: Column, amount?: Column): Finding {
  const key = [...MEMO].find((name) => columns.some(({ heading }) => heading.key === name))
  const headed = columns.filter(({ heading }) => heading.key === key)
  if (headed.length > 1)
    return { doubt: `${sentence(columnNames(headed))} could each be the memo. Say which is.` }
  if (headed.length === 1 || !address || !amount) return { column: headed[0] }

  const third = columns.find(({ index }) => index === address.index + 2 && amount.index === address.index + 1)
  if (!third || !header) return { column: third }
  const { heading } = third
  const isUsual = USUAL.address.includes(address.heading.key) && USUAL.amount.includes(amount.heading.key)
  const isOtherwise = hasFigures(third) || [ASSET, AMOUNT, MONEY].some((words) => says(heading, words))
  const isAlone = columns.every((column) => column === third || filledCells(column).length === 0)
  return { column: isUsual || isOtherwise || !isAlone ? undefined : third }
}
