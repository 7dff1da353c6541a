import { plain } from '../plain-text.ts'
import type { Units } from './units.ts'
import * as WORDS from './vocabulary.ts'

/**
 * What a heading says of the numbers below it:
 * - `amount`: they are to be paid
 * - `money`: they are money, but may be a rate or a step on the way
 * - `doubtful`: it speaks of money and of something else
 * - `quantity`, `part`, `identifier`: hours or a rate; a tax or a bonus; a staff number or a date
 * - `subject`: an identifier, unless they look like money
 */
type Meaning = 'amount' | 'money' | 'doubtful' | 'quantity' | 'part' | 'identifier' | 'subject' | 'unknown'

export interface Heading {
  text: string
  /** In small letters, without the name of the asset that is paid. */
  words: string[]
  /** "Memo (optional)", " memo: " and "MEMO" have one key. */
  key: string
  meaning: Meaning
  namesOwnAsset: boolean
}

export const says = ({ words }: Pick<Heading, 'words'>, set: Set<string>) =>
  words.some((word) => set.has(word))

const isDatePart = (word: string) => /^(\d\d?|(19|20)\d\d)$/.test(word)
export const isFiller = (word: string) => WORDS.FILLER.has(word) || isDatePart(word)
const isMoney = (word: string) => WORDS.AMOUNT.has(word) || WORDS.MONEY.has(word)

export function readHeading(text: string, units: Units): Heading {
  const all = units.wordsOf(text)
  const words = units.isOwn(text) ? [] : all.filter((word) => !units.isOwn(word)).map(plain)
  const namesOwnAsset = words.length < all.length
  const key = plain(text).replace(/[([].*|[^a-z]/gs, '')
  const meaning = units.othersIn(text, true).includes(text) ? 'money' : meaningOf(words, namesOwnAsset)
  return { text, words, key, meaning, namesOwnAsset }
}

function meaningOf(words: string[], namesOwnAsset: boolean): Meaning {
  const has = (set: Set<string>) => says({ words }, set)
  const phrase = words.join(' ')
  const moneyAt = words.findIndex(isMoney)
  if (has(WORDS.IDENTIFIER)) {
    // "Payment no" and "Pay date" identify, but "Payment no. 2" and "Due to date" do not.
    const isLast = WORDS.IDENTIFIER.has(words.at(-1)!) && !phrase.endsWith('to date')
    return moneyAt < 0 || isLast ? 'identifier' : 'doubtful'
  }
  if (has(WORDS.PART)) {
    const isWhole = /\b(after|before|incl|including|excl|excluding|with|without|net)\b/.test(phrase)
    const followsMoney = moneyAt >= 0 && moneyAt < words.findIndex((word) => WORDS.PART.has(word))
    if (!isWhole) return followsMoney && words[moneyAt] !== 'total' ? 'money' : 'part'
    return has(WORDS.AMOUNT) ? 'amount' : 'money'
  }
  if (has(WORDS.QUANTITY) || /\b(unit price|per cent)\b/.test(phrase)) {
    const isPay = words.some((word) => word !== 'total' && (WORDS.AMOUNT.has(word) || word === 'pay'))
    return isPay && !/\b(per|rate|hourly)\b/.test(phrase) ? 'doubtful' : 'quantity'
  }
  if (moneyAt >= 0) return meaningOfMoney(words)
  const rest = words.filter((word) => !isFiller(word))
  if (rest.length === 0) return namesOwnAsset ? 'amount' : 'unknown'
  const isSubject = rest.every((word) => WORDS.SUBJECT.has(word) || WORDS.PERSON.has(word))
  return isSubject && !/\b(this|current)\b/.test(phrase) ? 'subject' : 'unknown'
}

function meaningOfMoney(words: string[]): Meaning {
  const phrase = words.join(' ')
  if (/\b(per|each|unit|item)\b/.test(phrase)) return 'doubtful'
  if (/^(pay|payment|cost|salary|wage) \w+$/.test(phrase) && WORDS.SUBJECT.has(words[1]!)) return 'subject'
  if (/^(total|net|netto|gesamt|summe)$/.test(phrase)) return 'money'
  return says({ words }, WORDS.AMOUNT) || /\b(to pay|take home)\b/.test(phrase) ? 'amount' : 'money'
}

/**
 * Whether an unknown word stands where a unit would: after the word for money, or in brackets. One that stands
 * before it, as in "Grant amount", says what for. A heading that is wholly unknown may be in another language.
 */
export function mayNameUnit({ text, words }: Heading, isToken: boolean): boolean {
  if (
    words.some(
      (word) => word.startsWith(isToken ? 'coin' : 'token') || /^([km]|\d{3}|\d{5,}|1000)$/.test(word),
    )
  )
    return true
  const isStrange = (word: string) => !WORDS.isKnownWord(word) && !isFiller(word) && !/..(ed|ing)$/.test(word)
  const from = words.findIndex((word) => isMoney(word) || word === 'in')
  const bracketed = plain(/[([].*/s.exec(text)?.[0] ?? '')
  return words.some((word, i) => isStrange(word) && ((from >= 0 && i > from) || bracketed.includes(word)))
}

export function namesAddress({ words, key }: Heading): boolean {
  if (key === 'to' || key === 'payto') return true
  const hasWord = words.some((word) => word !== 'to' && WORDS.ADDRESS.has(word))
  return hasWord && words.length <= 4 && (WORDS.isKnownWord(words[0]!) || WORDS.NOT_PAID.has(words[0]!))
}

export const namesPerson = (heading: Heading) =>
  (says(heading, WORDS.NAME) || says(heading, WORDS.PERSON)) &&
  heading.words.every((word) => WORDS.NAME.has(word) || WORDS.PERSON.has(word) || WORDS.NAME_PART.has(word))
