import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { readPaymentLink, writePaymentLink } from './payment-link.ts'

test('any memo survives a link, and adds no field to it', () => {
  const memos = fc.oneof(fc.string({ unit: 'grapheme', minLength: 1 }), fc.constant('a+b &amount=9#x%'))
  fc.assert(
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

test.each([
  ['https://example.org/', /not a payment link/],
  ['sotto:sotto1abc?amount=1&amount=100', /amount twice/],
  ['sotto:sotto1abc?req-expiry=1', /Update Sotto/],
])('refuses %s', (link, message) => {
  expect(() => readPaymentLink(link)).toThrow(message)
})
