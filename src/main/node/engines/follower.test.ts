import { once } from 'node:events'
import { describe, expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { COIN } from '../../../../test/support/chain.ts'
import { openNode } from '../../../../test/support/full-node.ts'
import { closing, offencesOf, serve, syncedLight } from '../../../../test/support/light-nodes.ts'
import { blocksOf, SignedChain } from '../../../../test/support/signed-chain.ts'
import { until } from '../../../../test/support/until.ts'
import { openLedger, plainBlocks } from '../../../../test/support/varied-chain.ts'
import { encodeRun, expandRun } from '../../ledger/consensus/block-run.ts'
import { YEAR } from '../../ledger/parameters.ts'
import { Follower } from './follower.ts'

const chain = new SignedChain()
chain.idle(5)
chain.confirm(chain.founder.pay(chain.wallet('baker'), COIN))
chain.idle(13)

const noSuchMethod = () => {
  throw Object.assign(new Error('There is no such method.'), { code: -32601 })
}
const changingBlocks = (change) => (result) => ({
  ...result,
  run: encodeRun(change(plainBlocks(expandRun(result.run)))),
})
const falselySigned = ({ block, commit }) => ({
  block,
  commit: { ...commit, signatures: [{ ...commit.signatures[0], signature: new Uint8Array(64) }] },
})

/** A follower whose providers are those gateways, the first of them in use. */
async function followerOf(gateways, application = openLedger(chain)) {
  const light = await syncedLight(gateways[0], { timing: { firstRetry: 60_000, lastRetry: 60_000 } })
  for (const { url } of gateways.slice(1)) light.providers.add(url)
  const upstream = {
    ask: (...request) => light.ask(...request),
    passOver: (url, lie) => light.providers.passOver(url, lie),
    onNews: () => () => {},
  }
  const catchUp = () =>
    new Follower(application, upstream, async () => 'leave').run(new AbortController().signal)
  return { light, catchUp, stored: () => plainBlocks(expandRun(application.archive.run(1, 1000))) }
}

describe('a follower', () => {
  it('fetches runs, each from where the last one ended', async () => {
    const gateway = await serve(chain)
    gateway.lies.block_range = changingBlocks((blocks) => blocks.slice(0, 8))
    const { catchUp, stored } = await followerOf([gateway])
    await catchUp()
    await catchUp()
    expect(stored()).toEqual(blocksOf(chain))
    expect(gateway.asked('block_range').map(({ from }) => from)).toEqual(['1', '9', '17'])
    expect(gateway.asked('block')).toEqual([])
  })

  it('fetches single blocks from a gateway that has no ranges, and holds nothing against it', async () => {
    const gateway = await serve(chain)
    gateway.lies.block_range = noSuchMethod
    const { light, catchUp, stored } = await followerOf([gateway])
    await catchUp()
    expect(stored()).toEqual(blocksOf(chain))
    expect([offencesOf(light, gateway), light.status().state]).toEqual([[], 'verified'])
  })

  it('is not held back by a gateway that has ranges and lags behind one that has none', async () => {
    const [old, lagging] = [await serve(chain), await serve(chain.fork(9))]
    old.lies.block_range = noSuchMethod
    const { light, catchUp, stored } = await followerOf([old, lagging])
    await catchUp()
    expect(stored()).toEqual(blocksOf(chain))
    expect([old.asked('block').length, offencesOf(light, lagging)]).toEqual([11, []])
  })

  it('stops where the dates run backwards, though every result is right', async () => {
    const wrong = chain.fork(2)
    const present = wrong.time
    wrong.time += YEAR
    wrong.seal()
    wrong.time = present
    wrong.idle(2)
    const gateway = await serve(chain)
    const { catchUp, stored } = await followerOf([gateway])
    gateway.chain = wrong
    await expect(catchUp()).rejects.toMatchObject({ code: 'ledger_diverged' })
    expect(stored()).toHaveLength(3)
  })

  it('publishes an event for each block of a batch', async () => {
    const gateway = await serve(chain)
    const light = await syncedLight(gateway)
    const upstream = { ask: (...request) => light.ask(...request), onNews: () => () => {} }
    const node = closing(openNode(chain, { key: 'member', upstream }))
    const feed = new WebSocket(`ws://127.0.0.1:${(await node.listen('127.0.0.1', 0)).port}/v1/events`)
    const heights = []
    feed.on('message', (text) => {
      const { event, data } = JSON.parse(text)
      if (event === 'block.accepted') heights.push(data.height)
    })
    await once(feed, 'open')
    await node.supervisor.start()
    await until(() => heights.at(-1) === chain.height)
    expect(heights).toEqual(blocksOf(chain).map((_, i) => i + 1))
  })
})

describe.each([
  [
    'alters a signature',
    { block_range: changingBlocks((all) => all.with(9, falselySigned(all[9]))) },
    9,
    /signatures is false/,
  ],
  [
    'alters a payment',
    { block_range: (result) => ({ ...result, run: result.run.with(-1, ~result.run.at(-1)) }) },
    0,
    /cannot be read/,
  ],
  [
    'leaves out the first block',
    { block_range: changingBlocks((all) => all.slice(1)) },
    0,
    /not the block asked for/,
  ],
  ['leaves out every block', { block_range: changingBlocks(() => []) }, 0, /left out/],
  [
    'sends more than was asked for',
    {
      commit: () => ({ signed_header: chain.signed[10], canonical: true }),
      block_range: (result) => ({ ...result, run: encodeRun(blocksOf(chain)) }),
    },
    0,
    /more than was asked for/,
  ],
  [
    'has no ranges, and leaves out a payment',
    {
      block_range: noSuchMethod,
      block: (result) => ({ ...result, block: { ...result.block, transactions: [] } }),
    },
    5,
    /not the block asked for/,
  ],
])('a provider that %s', (_, lies, kept, flaw) => {
  it('is refused and flagged, and what came before is kept', async () => {
    const liar = await serve(chain)
    const { light, catchUp, stored } = await followerOf([liar])
    liar.lies = lies
    await expect(catchUp()).rejects.toMatchObject({
      code: 'invalid_block',
      message: expect.stringMatching(flaw),
    })
    expect(stored()).toEqual(blocksOf(chain, 1, kept))
    expect(offencesOf(light, liar)).toEqual([expect.stringMatching(flaw)])
  })

  it('is passed over for an honest one', async () => {
    const [liar, honest] = [await serve(chain), await serve(chain)]
    const { light, catchUp, stored } = await followerOf([liar, honest])
    liar.lies = lies
    await catchUp()
    expect(stored()).toEqual(blocksOf(chain))
    expect(offencesOf(light, honest)).toEqual([])
  })
})

it('passes over, and does not flag, a provider whose blocks may be of another history', async () => {
  const [other, honest] = [await serve(chain), await serve(chain)]
  const { light, catchUp, stored } = await followerOf([other, honest])
  other.lies.block_range = changingBlocks(([{ block, commit }]) => [
    { block: { ...block, header: { ...block.header, appHash: new Uint8Array(32) } }, commit },
  ])
  await catchUp()
  expect(stored()).toEqual(blocksOf(chain))
  expect([other.asked('block_range')[0].from, offencesOf(light, other)]).toEqual(['1', []])
})

it('gives up on a provider that is asked again and sends the same', async () => {
  const result = { signed_header: chain.tip, run: encodeRun([]), newest: chain.height }
  const upstream = { ask: async () => ({ result, url: 'liar' }), passOver() {}, onNews: () => () => {} }
  const follower = new Follower(openLedger(chain), upstream, async () => 'leave')
  await expect(follower.run(new AbortController().signal)).rejects.toMatchObject({ code: 'invalid_block' })
})
