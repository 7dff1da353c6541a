import { expect, test } from 'vitest'
import { decodeTextFile } from './text-file.ts'

const TEXT = 'memo\r\nCafé – 5 €\r\n'
const utf16le = (text) => Buffer.from(text, 'utf16le')

test.each([
  ['UTF-8', Buffer.from(TEXT), 'utf-8'],
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${TEXT}`), 'utf-8'],
  ['UTF-8 with the mark twice', Buffer.from(`\ufeff\ufeff${TEXT}`), 'utf-8'],
  ['UTF-8 with a DOS end mark', Buffer.from(`${TEXT}\u001a`), 'utf-8'],
  ['UTF-16 LE', utf16le(`\ufeff${TEXT}`), 'utf-16le'],
  ['UTF-16 BE', utf16le(`\ufeff${TEXT}`).swap16(), 'utf-16be'],
  ['UTF-16 LE without a mark', utf16le(TEXT), 'utf-16le'],
  ['UTF-16 BE without a mark', utf16le(TEXT).swap16(), 'utf-16be'],
  ['Windows-1252', Buffer.from('memo\r\nCaf\xe9 \x96 5 \x80\r\n', 'latin1'), 'windows-1252'],
])('reads %s', (_, bytes, encoding) => {
  expect(decodeTextFile(bytes)).toEqual({ text: TEXT, encoding })
})

test('an empty file is empty text', () => {
  expect(decodeTextFile(new Uint8Array()).text).toBe('')
})

test.each([
  ['a workbook', Buffer.from('PK\x03\x04rest', 'latin1'), /workbook/],
  ['binary data', Uint8Array.of(1, 0, 0, 2, 3, 4, 5, 6), /not a text file/],
  ['UTF-32', Uint8Array.of(0xff, 0xfe, 0, 0, 65, 0, 0, 0), /not a text file/],
  ['UTF-16 cut in a character', utf16le(`\ufeff${TEXT}`).subarray(0, 7), /cut short/],
  ['a UTF-8 mark before other bytes', Uint8Array.of(0xef, 0xbb, 0xbf, 0xe9), /damaged/],
])('refuses %s with the cause', (_, bytes, cause) => {
  expect(() => decodeTextFile(bytes)).toThrow(cause)
})
