// Finds whatever in a list could say that its figures are not in the asset that is paid.
import { NATIVE } from '../formats.ts'
import { plain } from '../plain-text.ts'
import type { Roles } from './columns.ts'
import { says } from './headings.ts'
import { type Column, hasFigures, type Layout } from './layout.ts'
import { columnName, type Question, refuse } from './refusal.ts'
import { isAssetId, type Units } from './units.ts'
import { ASSET, QUANTITY } from './vocabulary.ts'

export interface Mention {
  unit: string
  row: number
  column?: Column
}

const isAssetColumn = ({ heading, cells }: Column) =>
  says(heading, ASSET) &&
  (heading.words.length === 1 || heading.meaning === 'identifier' || cells.every(({ figure }) => !figure))

/** Each unit once, at its first mention. Refuses a list that no one choice of asset could pay. */
export function otherUnitsIn(layout: Layout, roles: Roles & { amount: Column }, units: Units): Mention[] {
  const { header, columns, total } = layout
  const { amount } = roles
  const spare = columns.filter(
    (column) => ![roles.address, amount, roles.memo, ...roles.names].includes(column),
  )
  const stated = [
    amount.cells.map(({ row, figure }) => ({ row, unit: figure?.mark ?? '', column: amount })),
    ...spare
      .filter(isAssetColumn)
      .map((column) => column.cells.map(({ row, text }) => ({ row, unit: text, column }))),
  ]
  for (const mentions of stated) checkOneAsset(mentions, units, mentions[0]!.column !== amount)

  const inHeading = (column: Column) =>
    units
      .othersIn(column.heading.text, column === amount)
      .map((unit) => ({ unit, row: header!.number, column }))
  const direct = [
    ...inHeading(amount),
    ...stated.flat().filter((each) => each.unit !== '' && !isOwn(each, units)),
  ]
  const isSettled =
    amount.heading.namesOwnAsset || stated.some((mentions) => mentions.every(({ unit }) => units.isOwn(unit)))
  const hasOneFigure = columns.filter(hasFigures).length === 1
  // What stands elsewhere is about other figures, once the amounts themselves are marked.
  const hints = isSettled
    ? []
    : [
        ...[...layout.remarks, total ?? []].flat().flatMap(({ number, cells }) =>
          units
            .othersIn(
              cells
                .map(({ text }) => text)
                .filter(Boolean)
                .join(': '),
            )
            .map((unit) => ({ unit, row: number })),
        ),
        ...spare.flatMap(inHeading),
        ...spare
          .filter((column) => !isAssetColumn(column))
          .flatMap((column) => inCells(column, hasOneFigure, units)),
        ...(roles.memo ? inMemos(roles.memo, layout, units) : []),
      ]
  return [...Map.groupBy([...direct, ...hints], ({ unit }) => units.keyOf(unit)).values()].map(
    ([first]) => first!,
  )
}

/** Lists that were made for other wallets say "coin" or "erc20" beside the token's id. */
const isOwn = ({ unit }: Mention, units: Units) =>
  units.isOwn(unit) || (units.paid.id === NATIVE ? /^(native )?coins?$/i : /^(tokens?|erc-?20)$/i).test(unit)

/** In a column of assets a blank stands for the coin. Beside an amount it says nothing. */
function checkOneAsset(mentions: Required<Mention>[], units: Units, blankIsCoin: boolean): void {
  const assetOf = (each: Mention) =>
    isOwn(each, units) || (each.unit === '' && units.paid.id === NATIVE) ? undefined : units.keyOf(each.unit)
  const [one, ...rest] = mentions.filter(({ unit }) => blankIsCoin || unit !== '')
  const other = one && rest.find((each) => assetOf(each) !== assetOf(one))
  if (!other) return
  const asks = ({ row, unit }: Mention) =>
    `row ${row} asks for ${unit === '' ? 'no token' : units.describe(unit)}`
  refuse(`In ${columnName(one.column)}, ${asks(one)} and ${asks(other)}. Use one list per asset.`)
}

/** "kg" beside a quantity is that quantity's, so a measure counts only if the list has one column of figures. */
function inCells(column: Column, hasOneFigure: boolean, units: Units): Mention[] {
  const { heading, cells } = column
  const filled = cells.filter(({ text }) => text !== '')
  const isOfUnits = hasOneFigure && /^(units?|paidin|payin)$/.test(heading.key)
  const namesUnit = (text: string) =>
    !units.isOwn(text) &&
    (units.isOther(text) ||
      (isAssetId(text) && heading.meaning !== 'identifier') ||
      (isOfUnits && /^\p{L}{2,}$/u.test(text)) ||
      (hasOneFigure && QUANTITY.has(plain(text))))
  return filled.flatMap(({ row, text, figure }) => {
    if (figure && (units.isOther(figure.mark) || /\p{Sc}/u.test(figure.mark)) && !units.isOwn(figure.mark))
      return { unit: figure.mark, row, column }
    return namesUnit(text) ? { unit: text, row, column } : []
  })
}

/** A third cell with no heading may be the asset. A memo may mention anything. */
function inMemos(column: Column, { delimiter }: Layout, units: Units): Mention[] {
  const filled = column.cells.filter(({ text }) => text !== '')
  const found = filled
    .map(({ row, text }) => ({ row, column, unit: delimiter === ' ' ? text.split(/\s/, 1)[0]! : text }))
    .filter(({ unit }) => units.isOther(unit))
  return column.heading.text === '' || found.length === filled.length ? found : []
}

export function askAbout({ unit, row, column }: Mention, units: Units): Question {
  const { ticker } = units.paid
  const where = column ? `, in ${columnName(column)},` : ','
  const advice = units.isAsset(unit)
    ? 'Choose that asset to pay in it, with one list per asset.'
    : `Nothing is converted: write the amounts in ${ticker}, or confirm that they are.`
  return {
    field: 'ignoreUnits',
    message: `Row ${row}: It asks for ${units.describe(unit)}${where} but this list pays ${ticker}. ${advice}`,
  }
}
