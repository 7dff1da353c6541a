// Which column is which. A column is taken for the amount only if no other could be.
import type { ListChoice, ListQuestion } from '../../../shared/api/payment-lists.ts'
import { NATIVE } from '../formats.ts'
import { plain } from '../plain-text.ts'
import { splitAmountIn } from './amounts.ts'
import { isFailedFormula, looksLikeMoney } from './figures.ts'
import { namesAddress, namesPerson, says, strangeWords } from './headings.ts'
import { type Column, type Layout, looksLikeAddress } from './layout.ts'
import { columnName, listOf, type Question, quote, refuse } from './refusal.ts'
import type { Units } from './units.ts'
import { AMOUNT, ASSET, MEMO, MONEY, NAME, NOT_PAID } from './vocabulary.ts'

export interface Roles {
  address?: Column
  amount?: Column
  memo?: Column
  /** A first and a last name may stand apart. */
  names: Column[]
}

interface Finding {
  column?: Column
  doubt?: string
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
const PLACEHOLDER = /^([-–—?]*|n\/?a|tb[acd]|none|null|nan)$/i

const filledCells = ({ cells }: Column) => cells.filter(({ text }) => !PLACEHOLDER.test(text))
const namesOf = (columns: Column[]) => listOf(columns.map(columnName))
const sentence = (text: string) => text[0]!.toUpperCase() + text.slice(1)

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
    if (!column) refuse(`The list has no column ${quote(String(wanted))}. It has ${namesOf(columns)}.`, field)
    if (other)
      refuse(`${quote(String(wanted))} could mean ${namesOf([column, other])}. Name one of them.`, field)
    if (Object.values(chosen).includes(column))
      refuse(`${sentence(columnName(column))} is chosen twice.`, field)
    chosen[role] = column
  }
  return chosen
}

function findAddress(columns: Column[]): Finding {
  const counts = columns.map(({ cells }) => cells.filter(({ text }) => looksLikeAddress(text)).length)
  const isAside = ({ heading }: Column) =>
    says(heading, NOT_PAID) || says(heading, ASSET) || MEMO.has(heading.key)
  // A stray address in another column is one row's fault.
  const holding = columns.filter(({ index }) => counts[index]! * 2 > Math.max(...counts))
  const found =
    holding.length > 0 ? holding : columns.filter(({ heading }) => namesAddress(heading)).slice(0, 1)
  const [column, other] = found.filter((each) => !isAside(each))
  if (column && !other) return { column }
  return { doubt: `Addresses stand in ${namesOf(found)}. Say which column holds those to pay.` }
}

/** Most of its cells are numbers, or one of them is money. */
function holdsNumbers(column: Column, units: Units): boolean {
  const filled = filledCells(column)
  const numbers = filled.filter(
    ({ text, figure }) => (figure && !/^0\d+$/.test(text)) || isFailedFormula(text),
  )
  return numbers.length > 0 && (numbers.length * 2 >= filled.length || holdsMoney(column, units))
}

const holdsMoney = ({ cells }: Column, units: Units) =>
  cells.some(({ figure }) => figure && looksLikeMoney(figure, units))

/** The unnamed 0, 1, 2 or 1, 2, 3 that some programs put first. */
const countsRows = ({ index, heading, cells }: Column) =>
  index === 0 &&
  heading.text === '' &&
  [0, 1].some((from) => cells.every(({ text }, i) => text === `${from + i}`))

function couldBeAmount(column: Column, units: Units): boolean {
  const { meaning, key } = column.heading
  if (MEMO.has(key) || meaning === 'identifier' || meaning === 'quantity' || countsRows(column)) return false
  if (meaning === 'subject') return holdsMoney(column, units)
  return meaning === 'unknown'
    ? holdsNumbers(column, units)
    : column.cells.some(({ text }) => /\d/.test(text) || isFailedFormula(text))
}

function findAmount(layout: Layout, columns: Column[], address: Column | undefined, units: Units): Finding {
  const { header } = layout
  if (!header) return findUnheadedAmount(layout, columns, address, units)
  const promised = columns.filter(
    ({ heading }) => heading.meaning === 'amount' || heading.meaning === 'money',
  )
  const possible = columns.filter(
    (column) => couldBeAmount(column, units) && (isFigures(column) || promised.includes(column)),
  )
  // "Amount (COOP)" beside "Value (EUR)" leaves no doubt.
  const isInOtherUnit = ({ heading, cells }: Column) =>
    units.othersIn(heading.text).length > 0 ||
    cells.some(({ figure }) => figure && units.isOther(figure.mark))
  const namesOwn = possible.some(({ heading }) => heading.namesOwnAsset)
  const rivals = possible.filter(
    (column) => !namesOwn || column.heading.namesOwnAsset || !isInOtherUnit(column),
  )
  // With no number at all, the rows are refused one by one, which says more than a question.
  const [column, other] = rivals.length > 0 ? rivals : promised

  const ask = (reason: string) => ({
    doubt: `${sentence(reason)} Say which column holds the amounts to pay.`,
  })
  const unsaid = (some: Column[]) =>
    ask(`${namesOf(some)} could each be the amount, and row ${header.number} does not say which.`)
  if (!column) return ask(`no column is headed as the amount. The list has ${namesOf(columns)}.`)
  if (other) return unsaid(rivals.length > 0 ? rivals : promised)

  const { meaning } = column.heading
  if (meaning !== 'amount') {
    // Beside hours, "Wage" may be the rate. Beside an empty "Net pay", it may be any other figure.
    const isUnfilled = (each: Column) => each.heading.text !== '' && filledCells(each).length === 0
    const others = columns.filter(
      (each) =>
        each !== column &&
        ((each.heading.meaning === 'quantity' && holdsNumbers(each, units)) ||
          (isUnfilled(each) && promised.includes(each))),
    )
    if (others.length > 0) return unsaid([column, ...others].sort((a, b) => a.index - b.index))
  }
  if (meaning === 'doubtful' || meaning === 'subject' || mayNameUnit(column, units)) {
    return ask(`${columnName(column)} may hold something other than amounts in ${units.paid.ticker}.`)
  }
  return { column }
}

const isFigures = ({ cells }: Column) => cells.some(({ text, figure }) => figure || isFailedFormula(text))

/** A heading that is wholly unknown may be in another language. One that is partly known is not. */
function mayNameUnit({ heading }: Column, units: Units): boolean {
  // A unit that is known is asked about by name.
  if (units.othersIn(heading.text).length > 0) return false
  const strange = strangeWords(heading, units.paid.id !== NATIVE)
  const isPartlyKnown = strange.length < heading.words.length || heading.namesOwnAsset
  const hasRemark = /[([]|\d|\p{Ll}.*\p{Lu}{2}/u.test(heading.text)
  const isAssetWord = says(heading, ASSET)
  return strange.length > 0 && (isPartlyKnown || hasRemark || isAssetWord)
}

/** Without a header the order is address, amount, memo, after any empty margin. */
function findUnheadedAmount(
  { delimiter, payments }: Layout,
  columns: Column[],
  address: Column | undefined,
  units: Units,
): Finding {
  const advice = 'Say which column holds the amounts to pay, or add a first row that names the columns.'
  const start = address?.index ?? 0
  const [amount, memo] = [1, 2].map((offset) => columns.find(({ index }) => index === start + offset))
  const isWhole = ({ cells }: Column) => cells.every(({ text }) => text !== '')
  const before = columns.filter((column) => column.index < start && filledCells(column).length > 0)
  // Further cells in only some rows are those rows' fault.
  const further = columns.filter((column) => column.index > start + 2 && isWhole(column))
  if (before.length > 0 || further.length > 0) {
    const reason =
      before.length > 0 ? 'does not start with the address' : 'has more cells than address, amount and memo'
    return { doubt: `Row ${columns[0]!.cells[0]!.row} ${reason}, and no header names the columns. ${advice}` }
  }
  if (!amount) return { doubt: 'The list has no amounts. Put one after each address.' }
  const isQuotedNumber = ({ text, quoted }: Column['cells'][number], i: number) =>
    quoted && /^\d+$/.test(text) && !amount.cells[i]!.quoted
  if (
    memo &&
    holdsNumbers({ ...memo, cells: memo.cells.filter((cell, i) => !isQuotedNumber(cell, i)) }, units)
  ) {
    const split = delimiter === ',' && payments.find((row) => splitAmountIn(row, amount, units))
    if (split) return { doubt: `Row ${split.number}: ${splitAmountIn(split, amount, units)} ${advice}` }
    return {
      doubt: `${sentence(namesOf([amount, memo]))} could each be the amount, and no header says which. ${advice}`,
    }
  }
  return { column: amount }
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
    return { doubt: `${sentence(namesOf(headed))} could each be the memo. Say which is.` }
  if (headed.length === 1 || !address || !amount) return { column: headed[0] }

  const third = columns.find(({ index }) => index === address.index + 2 && amount.index === address.index + 1)
  if (!third || !header) return { column: third }
  const { heading } = third
  const isUsual = USUAL.address.includes(address.heading.key) && USUAL.amount.includes(amount.heading.key)
  const isOtherwise = isFigures(third) || [ASSET, AMOUNT, MONEY].some((words) => says(heading, words))
  const isAlone = columns.every((column) => column === third || filledCells(column).length === 0)
  return { column: isUsual || isOtherwise || !isAlone ? undefined : third }
}
