import { expect, test } from 'vitest'
import { A, amountsOf, B, COOP, read } from '../../../../test/support/payment-lists.ts'
import { MAX_RECIPIENTS } from '../../../shared/api/payments.ts'
import { MAX_LIST_BYTES } from './payment-list.ts'

const paymentsOf = (source) =>
  read(source).payments.map(({ address, amount, memo }) => [address, amount, memo])

const CLEAN = `address,amount,memo\n${A},1250.5,"Café, March"\n${B},3,\n`

test.each([
  ['clean', CLEAN],
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['no header', `${A},1250.5,"Café, March"\n${B},3`],
  ['semicolons and a decimal comma', `Address;Amount;Memo\n${A};1.250,5;Café, March\n${B};3;`],
  ['a quoted decimal comma', `address,amount,memo\n${A},"1250,5","Café, March"\n${B},3,`],
  ['tabs', `address\tamount\tmemo\n${A}\t1 250,50\tCafé, March\n${B}\t3\t`],
  ['a sep line', `sep=;\naddress;amount;memo\n${A};1250.5;Café, March\n${B};3`],
  [
    'other columns, in another order',
    `MEMO,Recipient,Amount (COOP), Address \n"Café, March",Shop,1250.5,${A}\n,Member,3,${B}`,
  ],
  ['a title and blank rows', `Payroll, March\n\n,,\n${CLEAN.replaceAll('\n', '\n,,\n\n')}`],
  ['a title and no header', `Payroll\n${A},1250.5,"Café, March"\n${B},3`],
  ['headings in another language', CLEAN.replace('address,amount,memo', 'Adresse,Betrag,Zweck')],
  ['the empty rest of a sheet', CLEAN + ',,\r\n'.repeat(200_000)],
  ['an empty margin', `,${A},1250.5,"Café, March",,\n,${B},3,,,`],
  ['padding', `address, amount, memo\n ${A} , 1250.5 , "Café, March"\n${B.toUpperCase()}\u00a0,3`],
  ['a repeated header and a comment', `${CLEAN}# checked\naddress,amount,memo\n`],
  ['a row of totals', `${CLEAN}Totals,1253.5,`],
  ['a total with a remark', `${CLEAN}Grand total (2 people),1253.5,`],
  ['a title of two cells and no header', `Payroll,week 3\n${A},1250.5,"Café, March"\n${B},3`],
  ['a true total', `${CLEAN}Total,1253.5,`],
  ['the ticker beside an amount', `${A},1250.5 COOP,"Café, March"\n${B},coop 3`],
  ['typed with spaces', `${A} 1\u00a0250,5 Café, March\n${B}  3`],
  ['a remark in a heading', CLEAN.replace('amount', 'Amount (net)')],
  ['comments of any kind', `${CLEAN}#checked, by Ann\n# 2026\n####`],
])('gives the same payments with %s', (_, source) => {
  expect(paymentsOf(source)).toEqual([
    [A, 1_250_500n, 'Café, March'],
    [B, 3000n, ''],
  ])
})

test('the other amounts settle one that reads two ways', () => {
  expect(paymentsOf(`${A};1.250\n${B};0,5`)[0][1]).toBe(1_250_000n)
  expect(paymentsOf(`${A};1.250\n${B};0.5`)[0][1]).toBe(1250n)
  expect(paymentsOf(`${A};1,250\n${B};0,5`)[0][1]).toBe(1250n)
  expect(paymentsOf(`${A},"1,250"\n${B},0.5`)[0][1]).toBe(1_250_000n)
  expect(paymentsOf(`${A},1.250`)[0][1]).toBe(1250n)
})

test.each([
  ['a point that may group', `${A};1.250\n${B};3`, /Row 1: "1.250" reads two ways/],
  ['a comma that may group', `address,amount\n\n${A},"1,250"`, /Row 3: "1,250" reads two ways/],
  ['a bare decimal comma', `address,amount,memo\n${A},12,50`, /Row 2: "12,50" may be one amount or two/],
  ['a bare grouping comma', `${A},0.5\n${B},1,250.5`, /Row 2: "1,250.5" may be one amount/],
  ['a bare comma after a grouping point', `${A}, 1.250,50`, /Row 1: "1.250,50" may be one amount/],
  ['a bare comma after a grouping space', `${A},1 250,50`, /Row 1: "1 250,50" may be one amount/],
  ['a bare comma before the ticker', `${A},1,250 COOP`, /Row 1: "1,250 COOP" may be one amount/],
  ['a bare comma after the ticker', `${A},COOP 1,250`, /Row 1: "COOP 1,250" may be one amount/],
  ['a bare comma where no point is sure', `${A},1.250\n${B},12,50`, /Row 2: "12,50" may be one amount/],
  ['a typed memo that starts with a number', `${A} 5 100 bricks`, /Row 1: "5 100" may be one amount/],
  ['a failed lookup', `address,amount\n${A},1\n#N/A,2`, /Row 3: This is not an address/],
  ['a row of broken references', `${A},1\n#REF!,#REF!`, /Row 2: This is not an address/],
  ['a failed lookup in the first row', `#N/A,#N/A\n${A},1`, /Row 1: This is not an address/],
  ['a numbered row with no address', `ref,address,amount\n#a1,${A},1\n#a2,,2`, /Row 3: This is not an/],
  ['a first row with a ticker and no address', `shop,1'000 COOP\n${B},2`, /Row 1: This is not an address/],
  ['another asset in a heading', `address,Amount (MEAL)\n${A},1`, /Row 1: It asks for "MEAL"/],
  ['unknown headings over two numbers', `Address;Hours;Pay\n${A};8;120`, /row 1 does not say which/],
  ['a bare comma in a memo', `address,amount,memo\n${A},1,rent, March`, /Row 2: It has more cells/],
  ['an open quote', `${A},1,ok\n${A},1,"rent\n${B},2,pay`, /Row 2 opens a quotation mark/],
  ['a quote that swallows a row', `${A},1,"rent\n${B},2,pay"`, /Row 1: A quotation mark here runs on/],
  ['a mistyped first address', `${A}x,1\n${B},2`, /Row 1: This is not an address/],
  ['a first row without its address', `shop,1\n${B},2`, /Row 1: This is not an address/],
  ['a missing amount', `${A},1\n${B},`, /Row 2: Enter an amount/],
  ['a false total', `${CLEAN}Total,2000,`, /Row 4: The payments add up to 1,253.5 COOP/],
  ['another asset', `address,amount,currency\n${A},1,EUR`, /Row 2: It asks for "EUR"/],
  ['two amount columns', `address,amount,amount\n${A},1,2`, /B \("amount"\) and column C \("amount"\) could/],
  ['unnamed columns in another order', `1,${A}`, /Row 1 does not start with the address/],
  ['only a header', 'address,amount\n', /no payment below the header/],
  ['nothing', '', /no payment here/],
  ['too many rows', `${A},1\n`.repeat(MAX_RECIPIENTS + 1), /at most 5,000/],
  ['too many lines', `${A},1${'\n'.repeat(30_000)}${B},2`, /at most 20,000 lines/],
  ['too many columns', `${A},1${',x'.repeat(99)}`, /at most 100 columns/],
  ['too many bytes', new Uint8Array(MAX_LIST_BYTES + 1), /at most 1 MB/],
])('refuses %s, naming the cause', (_, source, cause) => {
  expect(() => read(source)).toThrow(cause)
})

test('reads amounts that are grouped in lakhs', () => {
  expect(amountsOf(`address;amount\n${A};2,75,000.25\n${B};20`)).toEqual([275_000.25, 20])
})

test('a point that nothing confirms is pointed out, and refused if another column has decimal commas', () => {
  expect(read(`${A},1.250`).warnings).toEqual([
    expect.stringMatching(/"1.250", in row 1, was read as a decimal/),
  ])
  expect(() => read(`Address,Hours,Amount\n${A},"37,5",1.250`)).toThrow(/reads two ways/)
})

test('warns of one address under two names, and not of two spellings of one', () => {
  const warningsFor = (one, other) =>
    read(`Name,Address,Amount\n${one},${A},1\nX,${B},1\n${other},${A},2`).warnings
  expect(warningsFor('Mill Bakery', 'Mill Dairy')).toEqual([
    expect.stringMatching(/^Rows 2 and 4 .* "Mill Bakery" and "Mill Dairy"/),
  ])
  expect(warningsFor('Mill Bakery', 'MILL  bakery')).toEqual([])
  expect(warningsFor('Mill Bakery', '')).toEqual([])
})

test('a point before three digits is not taken for granted where the asset has fewer decimals', () => {
  for (const list of [`${A},1.000`, `${A} 1.000`]) {
    expect(() => read(list, {}, { ...COOP, decimals: 0 })).toThrow(/reads two ways/)
  }
})

test('one refusal names several faulty rows', () => {
  expect(() => read(`${A},-1\n${A},1\n${A},1e3`)).toThrow(/Row 1: .*negative.*\nRow 3: .*exponent/)
})

test('warns of a repeated payment and of a guessed code page', () => {
  expect(read(CLEAN).warnings).toEqual([])
  expect(read(`${A},1\n${B},1\n${A},1`).warnings).toEqual([expect.stringMatching(/Rows 1 and 3/)])
  expect(read(Buffer.from(CLEAN, 'latin1')).warnings).toEqual([expect.stringMatching(/Windows-1252.*row 2/)])
})
