import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { A, amountsOf, B, read, refusalOf, rulesFor } from '../../../../test/support/payment-lists.ts'
import { previewPaymentList } from './payment-list.ts'

/** "A" and "B" at the start of a cell stand for the two addresses, and "/" for a line break. */
const list = (text) => text.replaceAll(' / ', '\n').replace(/\b[AB]\b/g, (letter) => ({ A, B })[letter])

test.each([
  'Address;Hours;Net pay / A;152;910.25 / B;96;600',
  'Address;Staff no;Take-home pay / A;301;910.25 / B;302;600',
  'Employee ID;Name;Wallet;Hours worked;Hourly rate;Amount / 301;Mill;A;152;6;910.25 / 302;Dairy;B;96;6.25;600',
  'Address;Qty;Unit;Unit price;Amount / A;5;kg;182.05;910.25 / B;3;kg;200;600',
  'Address;Amount;VAT;Invoice;Date / A;910.25;91.02;1042;01.06.2026 / B;600;60;1043;02.06.2026',
  'Address;Amount;Phone;Dept;Paid / A;910.25;0171 5550;HR;no / B;600;0171 5551;OPS;no',
  'Address;Total hours;Amount (after tax) / A;152;910.25 / B;96;600',
  'Address;Amount;Reference / A;910.25;20260601 / B;600;20260602',
  'Address;Amount (COOP);Value (EUR) / A;910.25;455 / B;600;300',
  'Address;Hours;COOP / A;152;910.25 / B;96;600',
  ';address;amount / 0;A;910.25 / 1;B;600',
  '#;Address;Amount June 2026 / 7;A;910.25 / 9;B;600',
  'From;To;Amount / B;A;910.25 / A;B;600',
  'Address;Wallet;Amount / 1 Quay Road;A;910.25 / 2 Quay Road;B;600',
  'kind;token_address;receiver;amount;id / native;;A;910.25; / native;;B;600;',
  'Name;Adresse;Stunden;Betrag / Mill;A;152;910,25 / Dairy;B;96;600',
  'Odbiorca;Kwota;Tytuł / A;910,25;Czerwiec / B;600;Czerwiec',
  'Адрес;Сумма / A;910,25 / B;600',
  'A;910.25;Invoice 1042 / B;600;5 bricks',
  'A,910.25,"1042" / B,600,"1043"',
  'Address,Amount,Hours / A,910.25,1520 / B,600,96',
  'Address;Amount;Pay period;Due;Payment for / A;910.25;2026-03;30/06/2026;Invoice 12 / B;600;2026-03;;Invoice 13',
  'Address;Amount;Cost centre;Town;Approved / A;910.25;10;LEEDS;YES / B;600;20;YORK;YES',
  'Refund address;Grant amount / A;910.25 / B;600',
  'Address;Amount owing / A;910.25 / B;600',
  'Address;Bonus / A;910.25 / B;600',
  'Adresse;Net à payer / A;910,25 / B;600',
  'Adresse;Arbeitsstunden;Auszahlungsbetrag / A;152;910,25 / B;96;600',
  'Odbiorca;Kwota (COOP) / A;910,25 / B;600',
  'A,910.25,3 eggs / B,600,1st',
])('is certain of %s', (text) => {
  expect(read(list(text)).payments).toMatchObject([
    { address: A, amount: 910_250n },
    { address: B, amount: 600_000n },
  ])
})

test.each([
  ['Address;Value;Amount to pay / A;1500;12.5', /B \("Value"\) and column C \("Amount to pay"\)/],
  ['Address;Amount;Net pay / A;1500;1200', /"Amount".*"Net pay"/],
  ['Address;Gross;Amount / A;1500;1200', /"Gross".*"Amount"/],
  ['Address;Amount;Amount incl. VAT / A;100;120', /"Amount incl. VAT"/],
  ['Address;Amount;Price / A;5;120', /"Price"/],
  ['Address;Amount;Approved / A;500;120', /"Approved"/],
  ['Address;Amount;Invoice / A;5;120.50', /"Invoice"/],
  ['Address;Amount;Pay this month / A;5;120', /"Pay this month"/],
  ['Address;Amount;Net / A;5;#REF!', /"Net"/],
  ['Address;Total;Net pay / A;100;####', /"Net pay"/],
  ['Address;Total;Net pay / A;100;=C2*0.8', /"Net pay"/],
  ['Address;Amount;;Memo / A;5;120;x', /column C could each/],
  ['Address;May;June / A;100;120', /"May".*"June"/],
  ['Address;Hours;Wage / A;152;12.5', /"Hours".*"Wage"/],
  ['Address;Basic;Net pay / A;152; / B;96;', /"Basic".*"Net pay"/],
  ['Address;Amount (EUR);COOP price / A;1000;1.5', /"COOP price"/],
  ['Address;Quantity;UnitAmount / A;12;25.00', /"UnitAmount"/],
  ['Address;Hours;Overtime;Total;Rate / A;38;2;40;15.50', /"Total"/],
  ['Address;Net amount;VAT / A;100;20', /"VAT"/],
  ['Address;Net;Total incl. 20% VAT / A;100;120', /"Total incl/],
  ['Address;Invoice total;Amount due to date / A;100;80', /"Amount due to date"/],
  ['Address;Gross pay;Net pay (no tips) / A;100;80', /no tips/],
  ['Address;Total due;Amount per month / A;1200;100', /per month/],
  ['Address;Total;This month / A;1200;100', /"This month"/],
  ['Address;Amount;Cost / A;12;100', /"Cost"/],
  ['Address;Amount paid;Amount due / A;100;-', /"Amount due"/],
  ['Adresse;Stundenlohn / A;38', /"Stundenlohn"/],
  ['Address;Kwota;Godziny / A;;38', /"Kwota"/],
  ['Address,Amount,Invoice no / A,1,250.00 / B,900.00,1043', /Row 2: "1,250.00" may be one amount/],
  ['Address;Hours / A;152', /No column is headed as the amount.*"Hours"/],
  ['Address;Staff no;Memo / A;301;June', /"Staff no"/],
  ['Address;Hourly rate / A;12.5', /"Hourly rate"/],
  ['Address;Amount (hours) / A;152', /"Amount \(hours\)"\) may hold something other/],
  ['Address;Amount (k) / A;1.5', /may hold something other/],
  ['Address;Amount in ducats / A;15', /ducats/],
  ['Address;Token amount / A;15', /"Token amount"/],
  ['Odbiorca;Godziny;Kwota / A;152;1450 Ft', /"Godziny".*"Kwota"/],
  ['Odbiorca;Godziny;Kwota / A;152;1450 / B;96;', /"Godziny".*"Kwota"/],
  ['A;152;1450.50 / B;96;tbd', /Column B and column C could each/],
  ['A;152;€1450', /Column B and column C could each/],
  ['A;152;June;1450 / B;96;June;600', /more cells than address, amount and memo/],
  ['301;A;1450', /does not start with the address/],
])('asks which column is the amount in %s', (text, reason) => {
  expect(refusalOf(list(text))).toEqual({
    code: 'invalid_payment_list',
    field: 'amountColumn',
    message: expect.stringMatching(reason),
  })
})

test('asks which of two columns holds the addresses, or the memos', () => {
  const addresses = list('Address;New address;Amount / A;B;1')
  expect(refusalOf(addresses).field).toBe('addressColumn')
  expect(read(addresses, { addressColumn: 'new address' }).payments[0].address).toBe(B)
  const memos = list('Address;Amount;Memo;Memo / A;1;one;two')
  expect(refusalOf(memos).field).toBe('memoColumn')
  expect(read(memos, { memoColumn: 'D' }).payments[0].memo).toBe('two')
  expect(read(memos, { memoColumn: 'none' }).payments[0].memo).toBe('')
})

test.each([
  'Name,Address,Amount,Memo / Mill,,12.50,No address yet / Dairy,B,50,rent',
  'Name,Address,Amount / Mill,no wallet,tbd / Dairy,B,50',
  'Name,Address,Amount / Dairy,B,50 / Total Cleaning,,50',
])('leaves nobody out of %s', (text) => {
  expect(refusalOf(list(text)).message).toMatch(/^Row \d: This is not an address/)
})

test('asks before it pays another column than an empty Address', () => {
  expect(refusalOf(list('Address;Referrer address;Amount / ;B;1')).field).toBe('addressColumn')
})

test('choosing the amount settles a comma that may be a decimal mark, if numbers follow in every row', () => {
  expect(amountsOf(list('Address,Amount,Memo / A,120,101'), { amountColumn: 2 })).toEqual([120])
  const mixed = list('Address,Amount,Memo / A,12,50 / B,3,rent')
  expect(refusalOf(mixed, { amountColumn: 2 }).message).toMatch(/Row 2: "12,50" may be one amount/)
})

test('a blank in the pay column is a fault, and never makes another column the amount', () => {
  expect(refusalOf(list('Address;Hours;Net pay / A;152;910.25 / B;96;')).message).toBe(
    'Row 3: Enter an amount.\nThe amounts are read from column C ("Net pay").',
  )
})

test('a column is chosen by its heading, letter or number', () => {
  const text = list('Address,Gross,Net / A,150,120')
  for (const amountColumn of ['NET ', 'c', '3', 3]) expect(amountsOf(text, { amountColumn })).toEqual([120])
  expect(amountsOf(text, { amountColumn: 'Gross' })).toEqual([150])
  expect(amountsOf(list('Mill;A;152;June;1450'), { amountColumn: 'E' })).toEqual([1450])
})

test.each([
  [{ amountColumn: 'Pay' }, /no column "Pay". It has column A \("Address"\), column B/],
  [{ amountColumn: 'b' }, /could mean column B .* and column C/],
  [{ amountColumn: 2, memoColumn: 2 }, /chosen twice/],
])('refuses the choice %o', (choice, reason) => {
  expect(refusalOf(`Address;D;B\n${A};150;120`, choice).message).toMatch(reason)
})

test('says how it read each column, and joins a name that stands in two', () => {
  const { columns, payments } = read(
    list('First name;Last name;Wallet;Hours;Amount;Note / Mill;Bakery;A;8;5;June'),
  )
  expect(columns.map(({ role }) => role)).toEqual(['name', 'name', 'address', null, 'amount', 'memo'])
  expect(payments).toEqual([{ row: 2, address: A, amount: 5000n, memo: 'June', name: 'Mill Bakery' }])
})

test('a preview has the table and the question, and suggests no amount that is in doubt', () => {
  const text = list(`Payroll / Address;Gross;Net${' / A;150;120'.repeat(7)}`)
  expect(previewPaymentList(text, rulesFor())).toMatchObject({
    columns: [{ letter: 'A', role: 'address' }, { heading: 'Gross', role: null }, { role: null }],
    rows: { length: 5, 0: { number: 3, cells: [A, '150', '120'] } },
    count: 7,
    question: { field: 'amountColumn' },
  })
  expect(previewPaymentList(text, rulesFor(), { amountColumn: 3 }).question).toBeNull()
})

test('whatever stands beside it and in any order, a list pays its pay column or is refused', async () => {
  const pay = fc.constantFrom('Amount', 'Net pay', 'Pay', 'To pay', 'Total', 'Betrag', 'Kwota', 'June', '')
  const others = fc.uniqueArray(
    fc.constantFrom(
      'Hours',
      'Staff no',
      'Rate',
      'Gross',
      'Value',
      'Tax',
      'Year',
      'Stunden',
      'Godziny',
      'Sum',
      'ID',
    ),
    { minLength: 1, maxLength: 3 },
  )
  const saved = fc.record({ pay, others, turn: fc.nat(4), delimiter: fc.constantFrom(',', ';', '\t') })
  const outcomes = (await fc.sample(saved, { numRuns: 500, seed: 1 })).map(
    ({ pay, others, turn, delimiter }) => {
      const columns = [
        ['Address', A, B],
        [pay, '910.25', '600'],
        ...others.map((name) => [name, '152', '96']),
      ]
      const turned = columns.map((_, i) => columns[(i + turn) % columns.length])
      return refusalOf([0, 1, 2].map((row) => turned.map((cells) => cells[row]).join(delimiter)).join('\n'))
    },
  )
  const paid = outcomes.flatMap(({ paid }) => paid?.join() ?? [])
  expect(new Set(paid)).toEqual(new Set(['910.25,600']))
  expect(paid.length).toBeGreaterThan(100)
})
