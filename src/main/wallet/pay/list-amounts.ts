import { parsePositiveAmount, TWO_WAYS } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'

type Mark = '.' | ','

/** The decimal marks that some amount of a column shows beyond doubt. */
export const marksShownBy = (column: string[], ticker: string) =>
  new Set(column.flatMap((cell) => markShownBy(withoutTicker(cell, ticker))))

export const looksLikeAmount = (cell: string, ticker: string) =>
  /^-?[\d.,\s'’]+$/.test(withoutTicker(cell, ticker))

/**
 * A reader for the amounts of one list. An amount that reads two ways is settled by the decimal mark of the
 * others, and refused if they show none or both.
 */
export function amountReader(
  column: string[],
  delimiter: string,
  asset: { ticker: string; decimals: number },
) {
  const marks = marksShownBy(column, asset.ticker)
  // Spreadsheets that write a decimal comma never separate with one, so there a point is what it seems.
  const pointIsSafe = !marks.has(',') && asset.decimals >= 3 && (delimiter === ',' || delimiter === ' ')

  return (cell: string): bigint => {
    const text = withoutTicker(cell, asset.ticker)
    if (!TWO_WAYS.test(text)) return parsePositiveAmount(text, asset.decimals)
    const [decimalMark] = marks.size === 1 ? marks : pointIsSafe && text.includes('.') ? (['.'] as const) : []
    if (decimalMark) return parsePositiveAmount(text, asset.decimals, { decimalMark })
    throw new SottoError(
      'invalid_amount',
      `"${text}" reads two ways. Write ${text.replace(/[.,]/, '')} for the whole number or ${text}0 for the fraction.`,
    )
  }
}

function markShownBy(text: string): Mark[] {
  const marks = text.match(/[.,]/g) as Mark[] | null
  const last = marks?.at(-1)
  if (!marks || !last || TWO_WAYS.test(text)) return []
  // A mark that repeats groups thousands.
  return marks.indexOf(last) === marks.length - 1 ? [last] : [last === '.' ? ',' : '.']
}

export function withoutTicker(text: string, ticker: string): string {
  const words = text.split(/\s/)
  const isTicker = (word = '') => words.length > 1 && word.toUpperCase() === ticker.toUpperCase()
  if (isTicker(words.at(-1))) return text.slice(0, -ticker.length).trim()
  return isTicker(words[0]) ? text.slice(ticker.length).trim() : text
}
