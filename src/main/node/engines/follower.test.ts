import { expect, it, onTestFinished } from 'vitest'
import { openNode } from '../../../../test/support/full-node.ts'
import { SignedChain } from '../../../../test/support/signed-chain.ts'
import { YEAR } from '../../ledger/parameters.ts'
import { Follower } from './follower.ts'

it('stops where the dates run backwards, though every result is right', async () => {
  const chain = new SignedChain()
  chain.idle(2)
  const present = chain.time
  chain.time += YEAR
  chain.seal()
  chain.time = present
  chain.idle(2)
  const node = openNode(chain, { key: 'member' })
  onTestFinished(() => node.close())
  const ask = async (_, { height = chain.height }) => ({
    result: { block: chain.whole[height], signed_header: chain.signed[height] },
  })
  const follower = new Follower(node.application, { ask, onNews: () => () => {} }, async () => 'leave')
  await expect(follower.run(new AbortController().signal)).rejects.toMatchObject({ code: 'ledger_diverged' })
  expect(node.application.archive.height).toBe(3)
})
