import { parsePositiveAmount } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'

type Mark = '.' | ','

/** "1.250" or "1,250": one and a quarter, or 1250, depending on who wrote it. */
const TWO_WAYS = /^[1-9]\d{0,2}[.,]\d{3}$/

/**
 * A reader for the amounts of one list. An amount that reads two ways is settled by the decimal mark of the
 * others, and refused if they show none or both.
 */
export function amountReader(
  column: string[],
  delimiter: string,
  asset: { ticker: string; decimals: number },
) {
  const bare = (text: string) => withoutTicker(text, asset.ticker)
  const marks = new Set(column.map(bare).flatMap(markShownBy))
  // Spreadsheets that write a decimal comma never separate with one, so there a point is what it seems.
  const pointIsSafe = !marks.has(',') && (delimiter === ',' || delimiter === ' ')

  return (cell: string): bigint => {
    const text = bare(cell)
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

function withoutTicker(text: string, ticker: string): string {
  const words = text.split(/\s/)
  const isTicker = (word = '') => words.length > 1 && word.toUpperCase() === ticker.toUpperCase()
  if (isTicker(words.at(-1))) return text.slice(0, -ticker.length).trim()
  return isTicker(words[0]) ? text.slice(ticker.length).trim() : text
}
