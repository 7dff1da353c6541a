import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  formatAmount,
  formatCount,
  formatMoney,
  MAX_AMOUNT,
  parseAmount,
  parsePositiveAmount,
} from './amount.ts'

test.each([
  ['0.2', 20_000_000n],
  ['0,2', 20_000_000n],
  ['0,001', 100_000n],
  ['.5', 50_000_000n],
  [' 12 ', 1_200_000_000n],
  ['1.000,5', 100_050_000_000n],
  ['1,000.5', 100_050_000_000n],
  ['1\u00a0000,5', 100_050_000_000n],
  ["1'000.5", 100_050_000_000n],
  ['1,000,000', 100_000_000_000_000n],
  ['1,45,000.5', 14_500_050_000_000n],
  ['12,34,56,789', 12_345_678_900_000_000n],
  ['0.00000001', 1n],
  ['0.1000000000', 10_000_000n],
  ['90071992.54740993', 2n ** 53n + 1n],
])('reads %s exactly', (text, units) => {
  expect(parseAmount(text, 8)).toBe(units)
})

test.each([
  ['12,001', /reads two ways/],
  ['1e3', /exponent/],
  ['-1', /negative/],
  ['0.000000001', /more than 8 decimals/],
  ['', /Enter an amount/],
  ['.', /not an amount/],
  ['ten', /not an amount/],
  ['1,00.5', /wrong place/],
  ['1,45,00', /wrong place/],
  ['145,45,000', /wrong place/],
  ['1.2.3', /wrong place/],
  ['1 2', /wrong place/],
  ['184467440737.09551616', /largest amount/],
  ['1'.repeat(100), /at most 64/],
])('refuses %s with the reason', (text, reason) => {
  expect(() => parseAmount(text, 8)).toThrow(reason)
})

test('a known decimal mark settles text that reads two ways', () => {
  expect(parseAmount('12,001', 3, { decimalMark: ',' })).toBe(12_001n)
  expect(parseAmount('12,001', 3, { decimalMark: '.' })).toBe(12_001_000n)
  expect(parseAmount('12.001', 3, { decimalMark: ',' })).toBe(12_001_000n)
  expect(() => parseAmount('0.5', 3, { decimalMark: ',' })).toThrow(/wrong place/)
})

test('three digits after a point may be thousands where the asset has fewer decimals', () => {
  expect(() => parseAmount('100.000', 0)).toThrow('"100.000" reads two ways. Write 100000 or 100.')
  expect(() => parseAmount('1.500', 2)).toThrow('"1.500" reads two ways. Write 1500 or 1.5.')
  expect(() => parseAmount('1,500', 2)).toThrow('"1,500" reads two ways. Write 1500 or 1.5.')
  expect(parseAmount('1.500', 3)).toBe(1500n)
  expect(parseAmount('1.500', 2, { decimalMark: '.' })).toBe(150n)
})

test('groups thousands, and never decimals, for a sentence', () => {
  expect(formatMoney('-1234567.12345', { ticker: 'COOP' })).toBe('-1,234,567.12345 COOP')
  expect(formatMoney('999', { ticker: 'COOP' })).toBe('999 COOP')
  expect(formatCount(1204)).toBe('1,204')
})

test('zero is no payment', () => {
  expect(parseAmount('0', 0)).toBe(0n)
  expect(() => parsePositiveAmount('0.0', 8)).toThrow(/above zero/)
})

test('every amount survives formatting and parsing', async () => {
  const property = fc.property(
    fc.bigInt(0n, MAX_AMOUNT),
    fc.integer({ min: 0, max: 18 }),
    (units, decimals) => {
      expect(parseAmount(formatAmount(units, decimals), decimals)).toBe(units)
    },
  )
  await fc.assert(property, { seed: 1 })
})
