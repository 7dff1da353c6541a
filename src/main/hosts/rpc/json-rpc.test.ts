import { setImmediate as nextTurn } from 'node:timers/promises'
import { expect, it, vi } from 'vitest'
import { MAX_RECIPIENTS } from '../../../shared/api/payments.ts'
import { answer, MAX_BATCH } from './json-rpc.ts'

const request = (params = {}) => JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'payment.plan', params })
const swarm = `[${'{},'.repeat(100_000)}{}]`

it.each([
  ['a batch of empty requests', swarm, -32600, /from 1 to 100 requests/],
  ['a request of too many values', `{"params": ${swarm}}`, -32600, /over 50,000 values/],
  ['a batch with such a request', `[${request()}, ${swarm}]`, -32600, /over 50,000 values/],
  ['a deep request', `{"params": ${'['.repeat(100_000)}`, -32600, /deeper than 32/],
  ['a batch that ends badly', `[${request()}, {"id": }]`, -32700, /not JSON/],
])('refuses %s, runs none of it, and never parses the bulk', async (_, text, code, message) => {
  const [invoke, parse] = [vi.fn(), vi.spyOn(JSON, 'parse')]
  const reply = await answer(text, invoke)
  const parsed = parse.mock.calls.reduce((sum, [{ length }]) => sum + length, 0)
  parse.mockRestore()
  expect(reply).toMatchObject({ id: null, error: { code, message: expect.stringMatching(message) } })
  expect(invoke).not.toHaveBeenCalled()
  expect(parsed).toBeLessThan(100)
})

it('takes a batch in which each request pays the most recipients', async () => {
  const payments = Array(MAX_RECIPIENTS).fill({ address: 'a', amount: '1', memo: '', lock: { height: 1 } })
  const batch = `[${Array(3).fill(request({ wallet: 'w', payments }))}]`
  const replies = await answer(batch, async (_, params) => ({ result: params.payments.length }))
  expect(replies.map(({ result }) => result)).toEqual(Array(3).fill(MAX_RECIPIENTS))
})

it('lets other work run between the requests of a batch', async () => {
  let [turns, isDone] = [0, false]
  const batch = `[${Array(MAX_BATCH).fill(request())}]`
  const answered = answer(batch, async () => ({ result: turns })).finally(() => (isDone = true))
  for (; !isDone; turns++) await nextTurn()
  expect(new Set((await answered).map(({ result }) => result)).size).toBe(MAX_BATCH)
})
