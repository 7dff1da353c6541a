import { expect, it } from 'vitest'
import { answer } from './json-rpc.ts'
import { openRpcDocument } from './open-rpc.ts'

const { methods } = openRpcDocument()

it('lists no optional parameter before a required one, as OpenRPC demands', () => {
  const isOutOfOrder = ({ params }) =>
    params.some(({ required }, i) => required && params[i - 1]?.required === false)
  expect(methods.filter(isOutOfOrder).map(({ name }) => name)).toEqual([])
})

it('gives the true position of each parameter, and offers positions only where the list is in that order', async () => {
  for (const { name, params, paramStructure } of methods) {
    const call = { jsonrpc: '2.0', id: 1, method: name, params: [...params.keys()] }
    const { result: positions } = await answer(JSON.stringify(call), async (_, named) => ({ result: named }))
    expect(Object.fromEntries(params.map((param) => [param.name, param['x-position']]))).toEqual(positions)
    const isInOrder = params.every((param, i) => positions[param.name] === i)
    expect(paramStructure, name).toBe(isInOrder ? 'either' : 'by-name')
  }
})
