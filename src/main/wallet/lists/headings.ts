import { plain } from '../plain-text.ts'
import type { Units } from './units.ts'
import * as WORDS from './vocabulary.ts'

/** What a heading says of the numbers below it. `doubtful` speaks of money and of something else. */
type Meaning = 'amount' | 'money' | 'doubtful' | 'quantity' | 'identifier' | 'subject' | 'unknown'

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
const isFiller = (word: string) => WORDS.FILLER.has(word) || isDatePart(word)

export function readHeading(text: string, units: Units): Heading {
  const all = units.wordsOf(text)
  const words = units.isOwn(text) ? [] : all.filter((word) => !units.isOwn(word)).map(plain)
  const namesOwnAsset = words.length < all.length
  const key = plain(text).replace(/[([].*|[^a-z]/gs, '')
  const meaning = units.othersIn(text).includes(text) ? 'money' : meaningOf(words, namesOwnAsset)
  return { text, words, key, meaning, namesOwnAsset }
}

function meaningOf(words: string[], namesOwnAsset: boolean): Meaning {
  const has = (set: Set<string>) => says({ words }, set)
  const phrase = ` ${words.join(' ')} `
  if (has(WORDS.IDENTIFIER)) return 'identifier'
  const isAmount = has(WORDS.AMOUNT) || / (to pay|take home) /.test(phrase)
  if (has(WORDS.QUANTITY) || phrase.includes(' unit price ')) {
    const isPay = words.some((word) => word !== 'total' && (WORDS.AMOUNT.has(word) || word === 'pay'))
    return isPay && !/ (per|rate|hourly) /.test(phrase) ? 'doubtful' : 'quantity'
  }
  if (has(WORDS.PART)) {
    if (!/ (after|before|incl|including|excl|excluding|with|without|net) /.test(phrase)) {
      return isAmount || has(WORDS.MONEY) ? 'doubtful' : 'quantity'
    }
    return isAmount ? 'amount' : 'money'
  }
  if (isAmount) return 'amount'
  if (has(WORDS.MONEY)) return 'money'
  const rest = words.filter((word) => !isFiller(word))
  if (rest.length === 0) return namesOwnAsset ? 'amount' : 'unknown'
  return rest.every((word) => WORDS.SUBJECT.has(word) || WORDS.PERSON.has(word)) ? 'subject' : 'unknown'
}

/** The words of an amount's heading that could name a unit, since they are not known to name anything else. */
export const strangeWords = ({ words }: Heading, isToken: boolean) =>
  words.filter((word) =>
    WORDS.ASSET.has(word)
      ? word.startsWith('token') && !isToken
      : !WORDS.isKnownWord(word) && !isFiller(word),
  )

export function namesAddress(heading: Heading): boolean {
  const { words } = heading
  const qualifies = (word: string) => WORDS.isKnownWord(word) || WORDS.NOT_PAID.has(word)
  if (heading.key === 'to' || heading.key === 'payto') return true
  return (
    words.some((word) => word !== 'to' && WORDS.ADDRESS.has(word)) &&
    words.length <= 4 &&
    qualifies(words[0]!)
  )
}

export const namesPerson = (heading: Heading) =>
  (says(heading, WORDS.NAME) || says(heading, WORDS.PERSON)) &&
  heading.words.every((word) => WORDS.NAME.has(word) || WORDS.PERSON.has(word) || WORDS.NAME_PART.has(word))
