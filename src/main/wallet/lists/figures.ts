import { plain } from '../plain-text.ts'
import type { Units } from './units.ts'
import { isKnownWord } from './vocabulary.ts'

/** A number in a cell, and the mark beside it: the € of "1.450,00 €". */
export interface Figure {
  number: string
  mark: string
}

const MAX_LENGTH = 100
const MARK = String.raw`(\p{L}{0,3}\p{Sc}|\p{L}[\p{L}\d]*\.?(?=\s|$)|\p{L}+\.?)?`
const NUMBER = String.raw`([-−+(]?[.,]?\d(?:[\d.,\s'’]*\d)?(?:e[+-]?\d+)?(?:[.,][-–—]*)?\)?)`
const FIGURE = new RegExp(String.raw`^([-−(]?)${MARK}\s*${NUMBER}\s*${MARK}$`, 'iu')
const DATE = /^\d{1,4}\.\d{1,2}\.(\d\d|\d{4})$/

/** What a spreadsheet saves for a formula that failed: #N/A, #REF!, #NAME? and their translations. */
export const isFailedFormula = (text: string) => /^#(N\/?[A-Z]|\S+[!?])$/.test(text)

/** Where a number should be: a failed formula, one that was saved as its text, or the #### of a narrow column. */
export const isLostNumber = (text: string) => isFailedFormula(text) || /^(#{3,}$|=\S)/.test(text)

/**
 * Loose on purpose: this finds what was meant as an amount, and `parseAmount` judges it. "Shift 1" and
 * "5 bricks" are no figures, but "Rp 1,450.00" and "1450 Ft" are, though their marks are not known.
 */
export function figureIn(text: string, units: Units): Figure | undefined {
  const match = text.length <= MAX_LENGTH && !DATE.test(text) && FIGURE.exec(text)
  if (!match) return undefined
  const [, sign, before = '', digits = '', after = ''] = match
  const figure = { number: sign + digits, mark: [before, after].filter(Boolean).join(' ').replace(/\.$/, '') }
  const { mark } = figure
  if (mark === '' || /\p{Sc}/u.test(mark) || [before, after, mark].some((each) => isUnit(each, units)))
    return figure
  if (isKnownWord(plain(mark)) || /^(st|nd|rd|th)$/.test(mark)) return undefined
  return mark.length <= (/[.,]\d\d/.test(digits) ? 4 : before === '' ? 3 : 0) ? figure : undefined
}

const isUnit = (text: string, units: Units) => units.isOwn(text) || units.isOther(text)

/** No identifier has a fraction or a currency. */
export const looksLikeMoney = ({ number, mark }: Figure, units: Units) =>
  /[.,]\d/.test(number) || /\p{Sc}/u.test(mark) || isUnit(mark, units)
