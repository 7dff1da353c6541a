import { expect, test } from 'vitest'
import { tickerOf } from '../../../shared/ticker.ts'
import { Tickers } from './tickers.ts'

const label = (ticker, start) => ({ id: start.padEnd(64, '0'), name: ticker, ticker, decimals: 0 })
const coin = { ...label('COOP', ''), id: 'native' }

function shown(...tokens) {
  const tickers = new Tickers([coin, ...tokens])
  return [coin, ...tokens].map((asset) => tickerOf(tickers.mark(asset)))
}

test.each(['COOP', 'C00P', 'CO0P', 'COQP'])('a token called %s is marked, and the coin is not', (ticker) => {
  expect(shown(label(ticker, 'abcdef12'))).toEqual(['COOP', `${ticker}·abcdef`])
})

test.each([
  ['MEAL', 'MEAL'],
  ['MEAL', 'MEA1'],
  ['MEAL', 'MEAI'],
  ['USD', 'V5D'],
  ['WAGE', 'VVA6E'],
  ['BIZ', '812'],
])('the tokens %s and %s are both marked', (first, second) => {
  expect(shown(label(first, 'a'), label(second, 'b'))).toEqual([
    'COOP',
    `${first}·a00000`,
    `${second}·b00000`,
  ])
})

test('a ticker that resembles no other stays bare', () => {
  expect(shown(label('MEAL', 'a'), label('MEAT', 'b'), label('COOP2', 'c'))).toEqual([
    'COOP',
    'MEAL',
    'MEAT',
    'COOP2',
  ])
})

test('ids that begin alike are shown up to where they differ', () => {
  expect(shown(label('MEAL', 'abcdef1234'), label('MEA1', 'abcdef1299'), label('MEAL', 'f'))).toEqual([
    'COOP',
    'MEAL·abcdef123',
    'MEA1·abcdef129',
    'MEAL·f00000',
  ])
})

test('a stored mark is worked out afresh', () => {
  const meal = label('MEAL', 'a')
  expect(new Tickers([coin, meal]).mark({ ...meal, distinctTicker: 'MEAL·a00000' })).toEqual(meal)
})
