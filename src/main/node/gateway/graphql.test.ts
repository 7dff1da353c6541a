import { expect, it, onTestFinished } from 'vitest'
import { COIN } from '../../../../test/support/chain.ts'
import { confirmOn, fundedNode } from '../../../../test/support/full-node.ts'
import { hexOf } from '../../ledger/fields.ts'

const aliased = (count, field) => Array.from({ length: count }, (_, i) => `a${i}: ${field}`).join(' ')

it('stops a query of few rows once their bytes pass the limit', async () => {
  const { chain, node } = await fundedNode(Array(15).fill('a'))
  onTestFinished(() => node.close())
  const { port } = await node.listen('127.0.0.1', 0)
  const large = chain.wallet('a').pay(chain.founder, 1450n * COIN)
  await confirmOn(node, large)
  async function errorsOf(count) {
    const query = `query ($id: ID!) { ${aliased(count, 'transaction(id: $id) { ...copies }')} }
      fragment copies on Transaction { ${aliased(55, 'base64')} }`
    const body = JSON.stringify({ query, variables: { id: hexOf(large.id) } })
    return (await (await fetch(`http://127.0.0.1:${port}/graphql`, { method: 'POST', body })).json()).errors
  }
  expect(await errorsOf(1)).toBeUndefined()
  expect((await errorsOf(17))[0].message).toMatch(/20 MiB of transactions/)
})
