import { entropyToMnemonic, validateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { closest } from 'fastest-levenshtein'
import { SottoError } from '../../shared/errors.ts'
import type { Random } from '../crypto/random.ts'

const LENGTHS = [12, 15, 18, 21, 24]
const KNOWN = new Set(wordlist)

export function newPhrase(words: 12 | 24, random: Random): string {
  return entropyToMnemonic(random((words * 4) / 3), wordlist)
}

/**
 * Reads a BIP-39 phrase as people paste it: in any case, over several lines, numbered or with commas.
 * A refusal quotes the misspelt word, so it must never be logged.
 */
export function readPhrase(text: string, field: string): string {
  const refuse = (message: string) => new SottoError('invalid_phrase', message, { field })
  const tokens = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\u00ad/g, '')
    .split(/[\s\p{Cf},;"“”]+|(?<=\d[.):])/u)
    .filter((token) => token !== '')
  const words = inNumberedOrder(tokens) ?? tokens
  if (words.length === 0) throw refuse('Enter the recovery phrase.')

  const unknown = words.findIndex((word) => !KNOWN.has(word))
  if (unknown >= 0) {
    const typed = words[unknown]!.slice(0, 20)
    throw refuse(
      `Word ${unknown + 1}, "${typed}", is not a recovery word. The nearest is "${closest(typed, wordlist)}". Check it against your copy.`,
    )
  }
  if (!LENGTHS.includes(words.length)) {
    throw refuse(
      `A recovery phrase has 12 or 24 words, and this has ${words.length}. Look for a missing or doubled word.`,
    )
  }
  const phrase = words.join(' ')
  if (!validateMnemonic(phrase, wordlist)) {
    throw refuse(
      "Each word is a recovery word, but the phrase's checksum is wrong. Check the words and their order.",
    )
  }
  return phrase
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
