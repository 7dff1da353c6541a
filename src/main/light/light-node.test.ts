import { readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { COIN } from '../../../test/support/chain.ts'
import {
  closing,
  joinLight,
  lightEnvironment,
  restartLight,
  serve,
  syncedLight,
  untilState,
} from '../../../test/support/light-nodes.ts'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { SignedChain, signersOf } from '../../../test/support/signed-chain.ts'
import { SILENCE } from '../../../test/support/test-gateway.ts'
import { until } from '../../../test/support/until.ts'
import { SyncStatus } from '../../shared/api/networks.ts'
import { tokenSlots } from '../ledger/features/tokens/records.ts'
import { hexOf } from '../ledger/fields.ts'
import { encodeGenesis } from '../ledger/genesis/genesis.ts'
import { POOL_LISTS, PoolNote } from '../ledger/notes.ts'
import { read, slots } from '../ledger/records.ts'
import { keyImagesOf } from '../ledger/transaction/transaction.ts'
import { LightNode } from './light-node.ts'
import { SEGMENT_ENTRIES } from './store/stream-schema.ts'

let base, payments, issue
beforeAll(() => {
  base = new SignedChain()
  base.idle(2)
  const lock = { kind: 'height', height: 900 }
  payments = [{}, { lock }].map((options) =>
    base.confirm(base.founder.pay(base.wallet('baker'), COIN, options)),
  )
  issue = base.confirm(base.founder.issue('BREAD', 500n))
})

const streamOf = ({ state }) =>
  Array.from({ length: state.size('stream') }, (_, i) => state.item('stream', i))
const storedStream = (light) => light.stream.read(0, 1000).map(({ bytes }) => bytes)

describe('a synced light node', () => {
  it("holds the ledger's stream, pools, key images, assets and public records", async () => {
    const gateway = await serve(base)
    gateway.page = { maxItems: 3, maxBytes: 1e6 }
    const light = await syncedLight(gateway)
    const { stream } = light
    expect(SyncStatus.parse(light.status())).toMatchObject({ state: 'verified', height: base.height - 1 })
    expect(storedStream(light)).toEqual(streamOf(base))
    for (const [pool, list] of Object.entries(POOL_LISTS)) {
      expect(stream.noteCount(pool)).toBe(base.state.size(list))
      for (let index = 0; index < stream.noteCount(pool); index++) {
        expect(PoolNote.encode(stream.note(pool, index))).toEqual(base.state.item(list, index))
      }
    }
    const [image] = keyImagesOf(payments[1].transaction)
    const entry = stream.findTransaction(payments[1].id)
    expect(entry.height).toBe(5)
    expect(stream.findSpend(image)).toEqual(entry)
    expect(stream.findSpend(image.with(31, image[31] ^ 1))).toBeUndefined()
    expect(stream.findTransaction(image)).toBeUndefined()
    expect([stream.indexAtHeight(4), stream.indexAtTime(entry.time)]).toEqual([entry.index, entry.index])
    expect(stream.publicEntries(entry.index, 10).map(({ index }) => index)).toEqual([
      entry.index + 1,
      entry.index + 2,
    ])
    expect(stream.assets()).toEqual([read(base.state, tokenSlots.asset(issue.asset))])
    expect(light.state().supply).toEqual(read(base.state, slots.supply))
    expect(light.state().validators.map(({ name }) => name)).toEqual(['founder'])
    expect(light.providers.traffic().data.some(({ received, sent }) => received > sent && sent > 0)).toBe(
      true,
    )
  })

  it('finds transactions anywhere in a stream of many pages', async () => {
    const chain = base.fork()
    const late = chain.founder.pay(chain.wallet('baker'), COIN)
    const filler = chain.state.item('stream', 0)
    chain.seal([], {
      cheat: (state) => Array.from({ length: SEGMENT_ENTRIES }, () => state.append('stream', filler)),
    })
    chain.confirm(late)
    const { stream } = await syncedLight(await serve(chain))
    expect(stream.findTransaction(payments[0].id).height).toBe(3)
    expect(stream.findSpend(keyImagesOf(late.transaction)[0]).index).toBe(stream.size - 1)
  })

  it('follows new blocks on a notice, and tells its listeners', async () => {
    const chain = base.fork()
    const light = await syncedLight(await serve(chain), { timing: { poll: 600_000 } })
    const changes = new Set()
    light.subscribe((change) => changes.add(change))
    const payment = chain.founder.pay(chain.wallet('baker'), COIN)
    expect(await light.submit(payment.bytes)).toEqual({ outcome: 'accepted' })
    await until(() => light.status().height === chain.height - 1)
    expect(light.stream.findTransaction(payment.id).height).toBe(chain.height - 1)
    expect([...changes].sort()).toEqual(['block', 'status', 'stream'])
  })

  it('lists blocks and transactions in pages, both ways', async () => {
    const chain = base.fork()
    chain.idle(120)
    const { explorer } = await syncedLight(await serve(chain))
    const heights = ({ data, hasMore }) => [data.map(({ height }) => height), hasMore]
    expect(heights(await explorer.blocks({ limit: 2, starting_after: '3' }))).toEqual([[2, 1], false])
    expect(heights(await explorer.blocks({ limit: 2 }))).toEqual([[127, 126], true])
    expect(heights(await explorer.blocks({ limit: 2, ending_before: '3' }))).toEqual([[5, 4], true])
    await expect(explorer.blocks({ limit: 2, starting_after: '999' })).rejects.toMatchObject({
      code: 'unknown_cursor',
    })
    const id = hexOf(payments[0].id)
    expect(await explorer.block(3)).toMatchObject({
      block: { proposer: 'founder', transactions: 1 },
      transactions: [{ id, inputs: 1, outputs: 2, action: null }],
    })
    expect(heights(explorer.transactions({ limit: 2 }))).toEqual([[7, 5], true])
    expect(heights(explorer.transactions({ limit: 2, starting_after: id }))).toEqual([[0], false])
    expect(heights(explorer.transactions({ limit: 5, ending_before: id }))).toEqual([[7, 5], false])
    expect(explorer.transaction(hexOf(issue.id).toUpperCase())).toMatchObject({
      hasTokens: true,
      action: 'issue',
    })
    expect(() => explorer.transaction('00')).toThrow(/No verified transaction/)
  })

  it('bisects across complete changes of the validators', async () => {
    const chain = base.fork()
    const gateway = await serve(chain)
    const light = await joinLight(gateway)
    for (const names of [
      ['a', 'b'],
      ['c', 'd'],
    ]) {
      chain.usurpers = signersOf(...names)
      chain.idle(20)
    }
    expect((await light.sync()).height).toBe(chain.height - 1)
    const fetched = gateway.asked('commit').filter(({ height }) => height > base.height)
    expect(fetched.length).toBeGreaterThan(1)
    expect(fetched.length).toBeLessThan(20)
    const links = await light.linksTo(light.state().proof.block)
    expect(links.map(({ nextValidators }) => nextValidators)).toEqual([
      signersOf('a', 'b'),
      signersOf('c', 'd'),
    ])
  })
})

it('trusts a genesis that this computer made, and follows its own node', async () => {
  const light = closing(
    LightNode.create(scratchFolder(), { genesis: encodeGenesis(base.genesis) }, lightEnvironment()),
  )
  expect(light.status().state).toBe('connecting')
  await expect(light.sync()).rejects.toMatchObject({ code: 'no_provider' })
  expect(() => light.state()).toThrow(/not been verified/)
  light.setOwnNode((await serve(base)).url)
  expect(await light.sync()).toMatchObject({ state: 'verified', height: base.height - 1 })
})

describe('after a restart', () => {
  it('resumes a first sync at the page where it stopped', async () => {
    const gateway = await serve(base)
    gateway.page = { maxItems: 2, maxBytes: 1e6 }
    gateway.lies.stream_page = (page, { start }) => (start >= 4 ? SILENCE : page)
    const first = await joinLight(gateway)
    first.start()
    await until(() => first.stream.size === 4)
    const total = base.state.size('stream')
    expect(first.status()).toMatchObject({ state: 'syncing', height: 0, progress: { done: 4, total } })

    const second = await restartLight(first, () => Object.assign(gateway, { lies: {}, requests: [] }))
    await second.sync()
    expect(gateway.asked('stream_page')[0].start).toBe('4')
    expect(storedStream(second)).toEqual(streamOf(base))
  })

  it('answers from its own copy while no provider does', async () => {
    const gateway = await serve(base)
    const light = await restartLight(await syncedLight(gateway), () => gateway.close())
    light.start()
    expect(await untilState(light, 'reconnecting')).toMatchObject({ height: base.height - 1 })
    expect(light.state().supply).toEqual(read(base.state, slots.supply))
    expect(storedStream(light)).toEqual(streamOf(base))
  })

  const DAMAGE = {
    truncated: (path) => truncateSync(path, 9000),
    overwritten: (path) => writeFileSync(path, 'not a database, '.repeat(100)),
  }
  it.each(
    ['stream.sqlite', 'headers.sqlite', 'trust.json'].flatMap((file) =>
      Object.keys(DAMAGE).map((how) => [file, how]),
    ),
  )('rebuilds %s when it is %s', async (file, how) => {
    const gateway = await serve(base)
    const first = await syncedLight(gateway, { extraProviders: [gateway.url] })
    const light = await restartLight(first, () => DAMAGE[how](join(first.folder, file)))
    expect(await light.sync()).toMatchObject({ state: 'verified', height: base.height - 1 })
    expect(storedStream(light)).toEqual(streamOf(base))
  })

  it('raises no alarm when it has lost its newest headers and the provider is behind', async () => {
    const gateway = await serve(base.fork(2))
    const first = await syncedLight(gateway)
    const trust = readFileSync(join(first.folder, 'trust.json'))
    gateway.chain = base
    await first.sync()
    const light = await restartLight(first, () => {
      writeFileSync(join(first.folder, 'trust.json'), trust)
      DAMAGE.overwritten(join(first.folder, 'headers.sqlite'))
    })
    gateway.chain = base.fork(4)
    await expect(light.sync()).rejects.toThrow(/is behind this computer/)
    gateway.chain = base
    expect(await light.sync()).toMatchObject({ state: 'verified', alarm: null })
  })

  it('never gives an entry with a changed byte, and fetches it again', async () => {
    const first = await syncedLight(await serve(base))
    const light = await restartLight(first, () => {
      const path = join(first.folder, 'stream.sqlite')
      const file = readFileSync(path)
      file[file.lastIndexOf(payments[0].transaction.native.outputs[0].key)] ^= 1
      writeFileSync(path, file)
    })
    await light.sync()
    expect(() => storedStream(light)).toThrow(/being fetched again/)
    expect(light.status()).toMatchObject({ state: 'syncing', height: 0 })
    await untilState(light, 'verified')
    expect(storedStream(light)).toEqual(streamOf(base))
  })
})
