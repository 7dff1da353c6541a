import { SottoError } from './errors.ts'
import { tickerOf } from './ticker.ts'

export const MAX_AMOUNT = 2n ** 64n - 1n
export const MAX_DECIMALS = 18
const MAX_LENGTH = 64

export interface AmountOptions {
  /**
   * The decimal mark, where the source is known to have one: "." in the API, or what the rest of a file
   * shows. Without it, text that reads two ways is refused.
   */
  decimalMark?: '.' | ','
  field?: string
}

/** "1.250" or "1,250": one and a quarter, or 1250, depending on who wrote it. */
export const TWO_WAYS = /^[1-9]\d{0,2}[.,]\d{3}$/
/** Spaces and apostrophes only ever group thousands. */
const GROUPING = /[\s'’]/g
/** South Asian grouping: 1,45,000. */
const LAKHS = /^[1-9]\d?(,\d\d)+,\d{3}$/

/**
 * Reads an amount as people type it and returns whole units. The result is exact, or the text is refused.
 * A lone comma is the decimal mark, except before exactly three digits ("12,001"), where it could as well
 * group thousands. A lone point is doubted in that place only if the asset has fewer than three decimals.
 */
export function parseAmount(text: string, decimals: number, options: AmountOptions = {}): bigint {
  const shown = text.trim().slice(0, MAX_LENGTH)
  const refuse = (reason: string): never => {
    throw new SottoError('invalid_amount', reason, { field: options.field ?? 'amount' })
  }
  if (shown === '') refuse('Enter an amount.')
  if (text.trim().length > MAX_LENGTH) refuse(`An amount has at most ${MAX_LENGTH} characters.`)
  if (/^[-−(]/.test(shown)) refuse(`"${shown}" is negative. Enter an amount above zero.`)
  if (/^[\d.,]+e[+-]?\d+$/i.test(shown)) refuse(`"${shown}" has an exponent. Write the amount out in digits.`)
  if (!/^[\d.,\s'’]+$/.test(shown) || !/\d/.test(shown)) {
    refuse(`"${shown}" is not an amount. Use digits and one decimal mark, such as 12.5.`)
  }
  if (options.decimalMark === undefined && TWO_WAYS.test(shown) && (shown.includes(',') || decimals < 3)) {
    const whole = shown.replace(/\D/, '')
    refuse(`"${shown}" reads two ways. Write ${whole} or ${formatAmount(BigInt(whole), 3)}.`)
  }

  const mark = options.decimalMark ?? decimalMarkOf(shown)
  const [whole = '', fraction = '', ...rest] = shown.split(mark)
  const groups = whole.split(whole.includes(otherMark(mark)) ? otherMark(mark) : GROUPING)
  const wellGrouped =
    groups.length === 1
      ? /^\d*$/.test(whole)
      : LAKHS.test(whole) || groups.every((group, i) => (i === 0 ? /^[1-9]\d{0,2}$/ : /^\d{3}$/).test(group))
  if (rest.length > 0 || !wellGrouped || !/^\d*$/.test(fraction)) {
    refuse(
      `"${shown}" has a separator in the wrong place. Use digits and one decimal mark, such as 1000${mark}5.`,
    )
  }

  const digits = fraction.replace(/0+$/, '')
  if (digits.length > decimals) {
    refuse(
      decimals === 0
        ? `"${shown}" must be a whole number.`
        : `"${shown}" has more than ${decimals} decimals.`,
    )
  }
  const units = BigInt(groups.join('') + digits.padEnd(decimals, '0'))
  if (units > MAX_AMOUNT)
    refuse(`"${shown}" is above the largest amount, ${groupAmount(formatAmount(MAX_AMOUNT, decimals))}.`)
  return units
}

const otherMark = (mark: '.' | ',') => (mark === '.' ? ',' : '.')

/** The last mark is the decimal one, unless it repeats: "1,000,000". */
function decimalMarkOf(text: string): '.' | ',' {
  const last = text.lastIndexOf(',') > text.lastIndexOf('.') ? ',' : '.'
  return text.indexOf(last) === text.lastIndexOf(last) ? last : otherMark(last)
}

/** As `parseAmount`, where zero makes no sense: a payment, a stake, a supply. */
export function parsePositiveAmount(text: string, decimals: number, options: AmountOptions = {}): bigint {
  const units = parseAmount(text, decimals, options)
  if (units === 0n) {
    throw new SottoError('invalid_amount', 'Enter an amount above zero.', {
      field: options.field ?? 'amount',
    })
  }
  return units
}

/** The form that crosses the API: no grouping, no trailing zeros, "-" for money going out. */
export function formatAmount(units: bigint, decimals: number): string {
  const digits = (units < 0n ? -units : units).toString().padStart(decimals + 1, '0')
  const whole = digits.slice(0, digits.length - decimals)
  const fraction = digits.slice(whole.length).replace(/0+$/, '')
  return `${units < 0n ? '-' : ''}${whole}${fraction && '.'}${fraction}`
}

/** For reading: groups the thousands of an API amount. `parseAmount` never misreads the result. */
export function groupAmount(amount: string): string {
  return amount.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','))
}

/** An API amount in a sentence: "1,250.5 COOP". */
export const formatMoney = (amount: string, asset: Parameters<typeof tickerOf>[0]) =>
  `${groupAmount(amount)} ${tickerOf(asset)}`

/** A height, a size or any other whole number in a sentence: "1,204". */
export const formatCount = (count: number | bigint) => groupAmount(String(count))

/** A percentage with at most two decimals, with or without its sign, as basis points. */
export const parsePercent = (text: string, field: string) =>
  Number(parseAmount(text.replace(/%\s*$/, ''), 2, { field }))

export const percentOf = (basisPoints: number) => formatAmount(BigInt(basisPoints), 2)
