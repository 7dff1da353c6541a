import { expect, test } from 'vitest'
import {
  A,
  amountsOf,
  B,
  COOP,
  MEAL,
  read,
  refusalOf,
  rulesFor,
} from '../../../../test/support/payment-lists.ts'
import { readPaymentList } from './payment-list.ts'

test.each([
  [`Address;Amount (€)\n${A};15`, '€'],
  [`Wallet;Amount (EUR)\n${A};15`, 'EUR'],
  [`Address;Amount EUR\n${A};15`, 'EUR'],
  [`address;amount_usd\n${A};15`, 'usd'],
  [`address;amountChf\n${A};15`, 'Chf'],
  [`Address;Net pay in euros\n${A};15`, 'euros'],
  [`Address;Amount (cents)\n${A};15`, 'cents'],
  [`Address;Amount (COOP '000)\n${A};15`, "'000"],
  [`Address;HUF\n${A};15`, 'HUF'],
  [`ADRESA;SUMA RON\n${A};15`, 'RON'],
  [`Adresse;Eurobetrag\n${A};15`, 'Euro'],
  [`Address;Amount ZORK\n${A};15`, 'ZORK'],
  [`Address;Meal amount\n${A};15`, 'Meal'],
  [`Payroll March - HUF\nAddress;Amount\n${A};15`, 'HUF'],
  [`Token;ZORK\nAddress;Amount\n${A};15`, 'ZORK'],
  [`Address;Amount;Token ID\n${A};15;31566704`, '31566704'],
  [`Address;Amount;Mint\n${A};15;${'7a'.repeat(32)}`, '7a'.repeat(32)],
  [`Address;Amount;Unit\n${A};15;mCOOP`, 'mCOOP'],
  [`Odbiorca;Kwota zł\n${A};15`, 'zł'],
  [`Address;Meal vouchers\n${A};15`, 'Meal vouchers'],
  [`Address;Hours;Net pay\n${A};152;15,00 €`, '€'],
  [`Address,Amount\n${A},US$15.00`, 'US$'],
  [`Address;Amount\n${A};15 MEAL`, 'MEAL'],
  [`Address;Amount\n${A};15k`, 'k'],
  [`Wallet;Amount;Token\n${A};15;BREAD`, 'BREAD'],
  [`address;amount;symbol\n${A};15;MEAL`, 'MEAL'],
  [`token_address;recipient;amount\n${MEAL.id};${A};15`, MEAL.id],
  [`Address;Amount;Paid in\n${A};15;BREAD`, 'BREAD'],
  [`Address;Amount;What\n${A};15;meal`, 'meal'],
  [`Address;Amount;Unit\n${A};15;hours`, 'hours'],
  [`Address;Amount;Note\n${A};15;EUR`, 'EUR'],
  [`Address;Hours;Rate (£);Amount\n${A};3;5;15`, '£'],
  [`Address;Hours;Rate;Amount\n${A};3;£5;15`, '£'],
  [`All figures in SEK\nAddress;Amount\n${A};15`, 'SEK'],
  [`Address;Amount\n${A};15\nTotal (EUR);15`, 'EUR'],
  [`${A};15;MEAL`, 'MEAL'],
  [`${A} 15 EUR for June`, 'EUR'],
])('pays no coins for %j until it is told to', (text, unit) => {
  const refusal = refusalOf(text)
  expect(refusal).toMatchObject({ code: 'invalid_payment_list', field: 'ignoreUnits' })
  expect(refusal.message).toContain(unit)
  expect(refusalOf(text, { ignoreUnits: ['another'] }).field).toBe('ignoreUnits')

  const { payments, warnings } = read(text, { ignoreUnits: [unit.toUpperCase()] })
  expect(payments).toMatchObject([{ amount: 15_000n }])
  expect(warnings).toEqual([expect.stringMatching(/paid in COOP as they stand/)])
})

test('choosing the column does not settle its unit', () => {
  expect(refusalOf(`Address;Gross;Net (€)\n${A};20;15`, { amountColumn: 3 }).field).toBe('ignoreUnits')
})

test.each([
  `Wallet;Amount;Token\n${A};15;MEAL`,
  `Address;Amount (MEAL)\n${A};15`,
  `Address;Meal vouchers\n${A};15`,
  `Address;Token amount\n${A};15`,
  `Address;Amount\n${A};15 meal`,
  `token_type;token_address;receiver;amount\nerc20;${MEAL.id.toUpperCase()};${A};15`,
])('pays %j in its token, if that was chosen', (text) => {
  expect(amountsOf(text, {}, MEAL)).toEqual([15])
})

test.each([`Address;Amount (COOP)\n${A};15`, `token_type;receiver;amount\nnative;${A};15`, `${A};15 COOP`])(
  'pays no tokens for %j',
  (text) => expect(refusalOf(text, {}, MEAL).message).toMatch(/but this list pays MEAL/),
)

test.each([
  [`Address;Amount;Asset\n${A};1;MEAL\n${B};2;COOP`, COOP],
  [`Address;Amount\n${A};1 MEAL\n${B};€2`, COOP],
  [`token_address;recipient;amount\n${MEAL.id};${A};1\n;${B};2`, COOP],
  [`token_address;recipient;amount\n${MEAL.id};${A};1\n;${B};2`, MEAL],
])('no answer pays the mixed list %j', (text, asset) => {
  const refusal = refusalOf(text, { ignoreUnits: ['MEAL', '€', MEAL.id] }, asset)
  expect(refusal.message).toMatch(/row 2 asks for .* row 3 asks for .* one list per asset/)
})

test.each([
  `PAYROLL FOR ALL STAFF\nAddress;Amount\n${A};15`,
  `Pound Lane Allotments (DRAFT)\nAddress;Amount\n${A};15`,
  `Name;Address;Amount\nBOB;${A};15`,
  `Address;Amount;Memo\n${A};15;Refund of €20`,
  `Address;Amount;Currency\n${A};15;coop`,
  `Address;Amount;Currency\n${A};15;`,
  `Address;Amount;Status;Per cent\n${A};15;OPEN;5`,
  `Converted from EUR\nAddress;Amount (COOP)\n${A};15`,
  `${A};15;RENT`,
])('sees no other unit in %j', (text) => {
  expect(read(text)).toMatchObject({ payments: [{ amount: 15_000n }], warnings: [] })
})

test('a coin named EUR is written € too, and a token named NET spoils no heading', () => {
  const [euro, net] = [
    { ...COOP, ticker: 'EUR' },
    { ...MEAL, ticker: 'NET' },
  ]
  const { payments } = readPaymentList(`ADDRESS;NET PAY (€)\n${A};15 €`, rulesFor(euro, [euro, net]))
  expect(payments).toMatchObject([{ amount: 15_000n }])
})
