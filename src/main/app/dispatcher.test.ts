import { expect, test } from 'vitest'
import { METHODS } from '../../shared/api/table.ts'
import { toErrorData } from '../../shared/errors.ts'
import { checkParams } from './dispatcher.ts'

function refusalOf(name, params) {
  try {
    checkParams(METHODS[name], params)
  } catch (error) {
    return toErrorData(error)
  }
}

const wallet = 'w'
const paying = (payment) => ({ wallet, payments: [{ address: 'a', amount: '1', ...payment }] })

test.each([
  [
    'payment.plan',
    paying({ amount: 'x'.repeat(120) }),
    'payments.0.amount',
    'The amount must be a number, such as 12.5.',
  ],
  [
    'payment.plan',
    paying({ amount: 1 }),
    'payments.0.amount',
    'The amount must be a number in quotation marks, such as "12.5".',
  ],
  ['payment.plan', paying({ lock: 5 }), 'payments.0.lock', 'The lock must name either a height or a time.'],
  [
    'payment.plan',
    paying({ tip: '1' }),
    'payments.0.tip',
    '"payments.0.tip" is not a parameter of this method.',
  ],
  ['payment.plan', { wallet, payments: [] }, 'payments', 'The payments must not be empty.'],
  [
    'payment.plan',
    { wallet, payments: [{ address: 'a', amount: '1' }, { amount: '1' }] },
    'payments.1.address',
    'The address in entry 2 of the payments must be given.',
  ],
  [
    'payment.plan',
    { ...paying(), speed: 'fast' },
    'speed',
    'The speed must be "low", "normal" or "priority".',
  ],
  ['wallet.rename', { wallet, name: '  ' }, 'name', 'The name must not be empty.'],
  [
    'history.setNote',
    { wallet, id: 'i', note: 'n'.repeat(501) },
    'note',
    'The note must have at most 500 characters.',
  ],
  ['history.list', { wallet, limit: 101 }, 'limit', 'The limit must be at most 100.'],
  [
    'wallet.rescan',
    { wallet, since: 'May' },
    'since',
    'The start date must be a time with its offset from UTC, such as 2026-03-01T14:30:00+01:00.',
  ],
  [
    'network.found',
    { wallet, name: 'n', supply: '1', epochSeconds: 0 },
    'epochSeconds',
    'The epoch seconds must be at least 1.',
  ],
  ['explorer.block', { height: 1.5 }, 'height', 'The height must be a whole number.'],
  [
    'payment.readFile',
    { file: '', amountColumn: true },
    'amountColumn',
    'The amount column must be text or be a whole number.',
  ],
  ['proof.verify', { file: '%' }, 'file', 'The file must be in base64.'],
  ['wallet.list', 7, '', 'The input must be a set of named values.'],
])('%s refuses bad input in plain words (%#)', (name, params, field, message) => {
  expect(refusalOf(name, params)).toEqual({ code: 'invalid_params', field, message })
})

test("no parameter of any method is refused in the schema library's words, or quoted", () => {
  const wrong = [null, true, -1, 0.5, 2 ** 60, '', 'hunter2!'.repeat(3000), [], [null], { hunter2: 1 }]
  const messages = Object.values(METHODS).flatMap(({ params }) =>
    Object.keys(params.shape).flatMap((key) =>
      wrong.flatMap((value) => {
        try {
          checkParams({ params: params.pick({ [key]: true }) }, { [key]: value })
          return []
        } catch (error) {
          return [error.message]
        }
      }),
    ),
  )
  expect(messages.length).toBeGreaterThan(3000)
  const isPlain = (text) =>
    /^(The|Entry) .* must .*\.$/.test(text) && !/invalid|expected|[<>]|hunter2/i.test(text)
  expect([...new Set(messages)].filter((text) => !isPlain(text))).toEqual([])
})

test('a schema error that nothing caught is one sentence', () => {
  const { error } = METHODS['app.info'].result.safeParse({ version: 1 })
  expect(toErrorData(error)).toEqual({
    code: 'internal',
    message: 'Something went wrong inside Sotto: The version must be text.',
  })
})
