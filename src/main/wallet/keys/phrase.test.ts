import { entropyToMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { expect, test } from 'vitest'
import { seededRandom } from '../../../../test/support/seeded.ts'
import { newPhrase, readPhrase } from './phrase.ts'

// The second of BIP-39's English test vectors.
const PHRASE = 'legal winner thank year wave sausage worth useful legal winner thank yellow'
const WORDS = PHRASE.split(' ')
const cut = (phrase, letters = 4) => phrase.replace(/\S+/g, (word) => word.slice(0, letters))

test.each([
  [
    'lines, capitals, tabs and no-break spaces',
    ' LEGAL Winner\tthank\r\nyear\u00a0wave  sausage\nworth\u202fuseful legal winner thank yellow\n',
  ],
  ['commas, quotes and a byte-order mark', `\ufeff"${WORDS.join(', ')}"`],
  ['numbers', WORDS.map((word, i) => `${i + 1}.${word}`).join('\n')],
  [
    'numbers in two columns',
    WORDS.slice(0, 6)
      .map((word, i) => `${i + 1}) ${word}\t${i + 7}) ${WORDS[i + 6]}`)
      .join('\n'),
  ],
  ['a soft hyphen', PHRASE.replace('sausage', 'sau\u00adsage')],
  ['four letters of each word', 'LEGA WINN THAN YEAR WAVE SAUS WORT USEF LEGA WINN THAN YELL'],
  ['four letters, joined by hyphens', cut(PHRASE).replaceAll(' ', '-')],
  ['five letters of each word', cut(PHRASE, 5)],
])('reads a phrase pasted with %s', async (_, pasted) => {
  expect(await readPhrase(pasted, 'secret')).toBe(PHRASE)
})

test.each([
  [PHRASE.replace('worth', 'worht'), /^Word 7, "worht"/],
  [WORDS.slice(1).join(' '), /this has 11/],
  [PHRASE.replace('yellow', 'year'), /checksum/],
  [' \n', /^Enter/],
  [PHRASE.replace('thank', 'tha'), /^Word 3, "tha", is too short/],
  [PHRASE.replace('useful', 'usefool'), /^Word 8, "usefool", is not a recovery word/],
  [cut(PHRASE).replace('usef', 'uxef'), /^Word 8, "uxef".* "useful"/],
  [cut(PHRASE).replace('yell', 'year'), /checksum/],
  ['abeja', /^Word 1/],
])('refuses %j and names the cause', async (text, message) => {
  await expect(readPhrase(text, 'secret')).rejects.toThrow(message)
})

test.each([12, 24])('a new phrase of %i words reads back', async (words) => {
  const phrase = newPhrase(words, seededRandom('phrase'))
  expect((await readPhrase(phrase, 'secret')).split(' ')).toHaveLength(words)
})

test('four letters name a word, and three name only a word of three: act, action, actor', async () => {
  for (let first = 0; first < wordlist.length; first += 230) {
    const bits = Array.from({ length: 23 }, (_, i) => BigInt((first + i) % 2048)).reduce(
      (a, b) => (a << 11n) | b,
    )
    const phrase = entropyToMnemonic(
      Buffer.from((bits << 3n).toString(16).padStart(64, '0'), 'hex'),
      wordlist,
    )
    expect(phrase.split(' ')[0]).toBe(wordlist[first])
    expect(await readPhrase(cut(phrase), 'secret')).toBe(phrase)
  }
})

test.each([
  ['czech', 'Czech'],
  ['french', 'French'],
  ['italian', 'Italian'],
  ['japanese', 'Japanese'],
  ['korean', 'Korean'],
  ['portuguese', 'Portuguese'],
  ['simplified-chinese', 'Chinese'],
  ['spanish', 'Spanish'],
  ['traditional-chinese', 'Chinese'],
])('names the language of a phrase from the %s list', async (file, language) => {
  const { wordlist: list } = await import(`@scure/bip39/wordlists/${file}.js`)
  const phrase = entropyToMnemonic(seededRandom(file)(16), list).normalize('NFC')
  const misspelt = phrase.replace(/\S+/, 'zzzz')
  const short =
    language === 'Chinese'
      ? phrase.replaceAll(' ', '')
      : cut(phrase.replace(/[áéè]/g, (c) => c.normalize('NFD')[0]))
  for (const text of [phrase, misspelt, short]) {
    await expect(readPhrase(text, 'secret')).rejects.toMatchObject({
      code: 'invalid_phrase',
      field: 'secret',
      message: expect.stringContaining(`is in ${language},`),
    })
  }
})

test('asks for whole words where four letters make a valid phrase in two languages', async () => {
  const phrase = 'resemble violin travel client noise dress potato rally income unique inform adult'
  expect(await readPhrase(phrase, 'secret')).toBe(phrase)
  await expect(readPhrase(cut(phrase), 'secret')).rejects.toThrow(/in English and another in French/)
})
