import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { readPaymentLink, writePaymentLink } from './payment-link.ts'

test('any memo survives a link, and adds no field to it', async () => {
  const memos = fc.oneof(fc.string({ unit: 'grapheme', minLength: 1 }), fc.constant('a+b &amount=9#x%'))
  await fc.assert(
    fc.property(memos, (memo) => {
      const link = { address: 'sotto1abc', amount: '1.5', memo }
      expect(readPaymentLink(writePaymentLink(link))).toEqual(link)
    }),
    { seed: 1 },
  )
})

test('takes the forms that browsers hand over, and passes over unknown fields', () => {
  expect(readPaymentLink(' SOTTO://sotto1abc/?label=x&amount=2 ')).toEqual({
    address: 'sotto1abc',
    amount: '2',
  })
})

const ASSET = 'ab'.repeat(32)
const LINK = writePaymentLink({ address: 'sotto1abc', amount: '12.5', asset: ASSET, memo: 'A & B' })

test.each([
  ['a web page', LINK.replaceAll('&', '&amp;')],
  ['two web pages', LINK.replaceAll('&', '&amp;amp;')],
  ['a numeric entity', LINK.replaceAll('&', '&#038;')],
  ['an entity that was escaped again', LINK.replaceAll('&', '&amp%3B')],
  ['JSON', LINK.replaceAll('&', '\\u0026')],
  ['a QR code', LINK.toUpperCase()],
  ['a web page and a QR code', LINK.replaceAll('&', '&amp;').toUpperCase()],
  ['mail that breaks lines', LINK.replace('asset=abab', 'as\r\nset=ab\r\nab')],
])('keeps its amount, asset and memo through %s', (_, link) => {
  expect(readPaymentLink(link)).toMatchObject({ amount: '12.5', asset: ASSET, memo: 'A & B' })
})

test.each([
  ['sotto:sotto1abc?amount=1&AMOUNT=100', /amount twice/],
  ['sotto:sotto1abc?REQ-EXPIRY=1', /Update Sotto/],
  ['sotto:sotto1abc?amount=1&ass', /damaged/],
  ['sotto:sotto1abc?amount=1&asset=', /damaged/],
  ['sotto:sotto1abc?amount=1&memo=x;asset=ab', /damaged/],
  ['sotto:sotto1abc?amount=1&token=ab', /damaged/],
  ['sotto:sotto1abc?amount=1&ampasset=ab', /damaged/],
  ['https://example.org/', /not a payment link/],
  ['sotto:sotto1abc?amount=1&amount=100', /amount twice/],
  ['sotto:sotto1abc?req-expiry=1', /Update Sotto/],
])('refuses %s', (link, message) => {
  expect(() => readPaymentLink(link)).toThrow(message)
})
