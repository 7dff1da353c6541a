import { expect, test } from 'vitest'
import { seededRandom } from '../../../test/support/seeded.ts'
import { newPhrase, readPhrase } from './phrase.ts'

// The second of BIP-39's English test vectors.
const PHRASE = 'legal winner thank year wave sausage worth useful legal winner thank yellow'
const WORDS = PHRASE.split(' ')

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
])('reads a phrase pasted with %s', (_, pasted) => {
  expect(readPhrase(pasted, 'secret')).toBe(PHRASE)
})

test.each([
  [PHRASE.replace('worth', 'worht'), /^Word 7, "worht"/],
  [WORDS.slice(1).join(' '), /this has 11/],
  [PHRASE.replace('yellow', 'year'), /checksum/],
  [' \n', /^Enter/],
])('refuses %j and names the cause', (text, message) => {
  expect(() => readPhrase(text, 'secret')).toThrow(message)
})

test.each([12, 24])('a new phrase of %i words reads back', (words) => {
  const phrase = newPhrase(words, seededRandom('phrase'))
  expect(readPhrase(phrase, 'secret').split(' ')).toHaveLength(words)
})
