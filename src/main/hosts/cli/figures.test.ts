import { afterEach, expect, test, vi } from 'vitest'
import { METHODS } from '../../../shared/api/table.ts'
import { withReadableFigures } from './figures.ts'
import { readable } from './readable.ts'

afterEach(() => vi.unstubAllEnvs())

const TIME = '2026-03-01T23:05:09.000Z'
const shown = (name, result) => readable(withReadableFigures(METHODS[name].result, result))

test('groups amounts and heights and shows local times, but leaves what people wrote', () => {
  vi.stubEnv('TZ', 'Asia/Kolkata')
  const row = { amount: '-1234567.12345', memo: '1000000', note: TIME, lock: { time: TIME }, height: 1204 }
  expect(shown('history.get', row).split(/\n|: +/)).toEqual([
    ...['amount', '-1,234,567.12345', 'memo', '1000000', 'note', TIME],
    ...['lock', 'time 2 Mar 2026, 04:35:09', 'height', '1,204'],
  ])
})

test('signs percentages, and leaves a port alone', () => {
  expect(shown('validator.list', { data: [{ stake: '10000', uptime: '99.5' }] })).toMatch(/10,000 +99.5%$/)
  expect(shown('config.show', { data: [{ key: 'rpc.port', value: 7700 }] })).toMatch(/ 7700$/)
})

test('marks a token that copies a ticker, and ends with the notice of what was skipped', () => {
  const asset = { id: 'abcdef12', name: 'Copy', ticker: 'COOP', decimals: 0, distinctTicker: 'COOP·abcdef' }
  const text = shown('balance.get', { notice: 'Some were skipped.', tokens: [{ asset, spendable: '5000' }] })
  expect(text).toMatch(/COOP·abcdef +5,000\n\nWarning: Some were skipped.$/)
})

test("shows a proof's figures readably, and what was signed to the letter", () => {
  vi.stubEnv('TZ', 'UTC')
  const values = {
    Amount: '5000 COOP (the token 12345678)',
    'Signed header': `1204, ${TIME}`,
    Message: `5000 ${TIME}`,
  }
  const facts = Object.entries(values).map(([label, value]) => ({ label, value }))
  expect(
    withReadableFigures(METHODS['proof.verify'].result, { facts }).facts.map(({ value }) => value),
  ).toEqual(['5,000 COOP (the token 12345678)', '1,204 · 1 Mar 2026, 23:05', `5000 ${TIME}`])
})
