import { entropyToMnemonic, validateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { closest } from 'fastest-levenshtein'
import { formatCount } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { Random } from '../../crypto/random.ts'

const LENGTHS = [12, 15, 18, 21, 24]
/** No two words of a list in Latin letters begin with the same four, so steel backups keep no more. */
const ENOUGH_LETTERS = 4
/** Each word is looked up in every language, so a longer text is only counted. */
const MAX_WORDS_READ = 50

export function newPhrase(words: 12 | 24, random: Random): string {
  return entropyToMnemonic(random((words * 4) / 3), wordlist)
}

/**
 * Reads a BIP-39 phrase as people paste it: in any case, over several lines, numbered or with commas, and
 * with words cut short after four letters. Gives the words in full.
 * A refusal quotes the misspelt word, so it must never be logged.
 */
export async function readPhrase(text: string, field: string): Promise<string> {
  const refuse = (message: string) => new SottoError('invalid_phrase', message, { field })
  const typed = wordsOf(text)
  if (typed.length === 0) throw refuse('Enter the recovery phrase.')
  const wrongLength = () =>
    refuse(
      `A recovery phrase has 12 or 24 words, and this has ${formatCount(typed.length)}. Look for a missing or doubled word.`,
    )
  if (typed.length > MAX_WORDS_READ) throw wrongLength()
  const english = readIn(wordlist, typed)
  const phrase = english.words.join(' ')
  if (english.isValid && phrase === typed.join(' ')) return phrase

  const language = await otherLanguageOf(typed, english)
  if (language) {
    throw refuse(
      english.isValid
        ? `These letters begin a phrase in English and another in ${language}. Type the words in full.`
        : `This recovery phrase is in ${language}, and Sotto reads only English ones. Do not translate it: that gives another wallet. Restore from its seed or extended private key instead.`,
    )
  }
  if (english.isValid) return phrase

  const unknown = english.words.indexOf(undefined)
  if (unknown >= 0) throw refuse(`Word ${unknown + 1}, ${describeUnknown(typed[unknown]!.slice(0, 20))}`)
  if (!LENGTHS.includes(typed.length)) throw wrongLength()
  throw refuse(
    "Each word is a recovery word, but the phrase's checksum is wrong. Check the words and their order.",
  )
}

function wordsOf(text: string): string[] {
  const tokens = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\u00ad/g, '')
    .split(/[\s\p{Cf},;"“”_-]+|(?<=\d[.):])|(?<=\p{Script=Han})/u)
    .filter((token) => token !== '')
  return inNumberedOrder(tokens) ?? tokens
}

const withoutAccents = (word: string) => word.replace(/[\u0300-\u036f]/g, '')

/** The word of the list that each typed one stands for, where there is exactly one. */
function readIn(list: string[], typed: string[]) {
  const plain = list.map(withoutAccents)
  const words = typed.map(withoutAccents).map((start) => {
    if (plain.includes(start) || start.length < ENOUGH_LETTERS) return list[plain.indexOf(start)]
    const [word, another] = list.filter((_, i) => plain[i]!.startsWith(start))
    return another === undefined ? word : undefined
  })
  const known = words.filter((word) => word !== undefined).length
  return { words, known, isValid: known === typed.length && validateMnemonic(words.join(' '), list) }
}

/** A language in which the phrase is valid or, failing that, which knows most of it and more than English. */
async function otherLanguageOf(typed: string[], english: { known: number }): Promise<string | undefined> {
  const { OTHER_LANGUAGES } = await import('./phrase-languages.ts')
  const readings = OTHER_LANGUAGES.map(([language, list]) => ({ language, ...readIn(list, typed) }))
  const least = Math.max(english.known, typed.length / 2, LENGTHS[0]! / 2)
  const likely = readings.filter(({ known }) => known > least).sort((a, b) => b.known - a.known)
  return (readings.find(({ isValid }) => isValid) ?? likely[0])?.language
}

function describeUnknown(typed: string): string {
  return wordlist.some((word) => word.startsWith(typed))
    ? `"${typed}", is too short. Type at least its first four letters.`
    : `"${typed}", is not a recovery word. The nearest is "${nearestWord(typed)}". Check it against your copy.`
}

/** Four letters are compared with the first four of each word. */
function nearestWord(typed: string): string {
  const forms =
    typed.length === ENOUGH_LETTERS ? wordlist.map((word) => word.slice(0, ENOUGH_LETTERS)) : wordlist
  return wordlist[forms.indexOf(closest(typed, forms))]!
}

/** "1. ab 7. gh 2. cd …", as a phrase in two columns is copied. Gives nothing unless each word has its number. */
function inNumberedOrder(tokens: string[]): string[] | undefined {
  if (tokens.length % 2 !== 0) return undefined
  const words = new Array<string | undefined>(tokens.length / 2).fill(undefined)
  for (let i = 0; i < tokens.length; i += 2) {
    const place = /^\d{1,2}[.):]?$/.test(tokens[i]!) ? parseInt(tokens[i]!) : 0
    if (place < 1 || place > words.length) return undefined
    words[place - 1] = tokens[i + 1]
  }
  return words.every((word) => word !== undefined) ? words : undefined
}
