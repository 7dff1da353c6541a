import { copyFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { COIN, TestChain } from '../../../test/support/chain.ts'
import { confirmOn, fundedNode, openNode } from '../../../test/support/full-node.ts'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { until } from '../../../test/support/until.ts'
import { hexOf } from '../ledger/fields.ts'
import { lightRoutes } from './gateway/light-routes.ts'

const codeOf = (promise) =>
  promise.then(
    () => 'accepted',
    (error) => error.code,
  )
const upstreamOf = (node, alter = (_route, result) => result) => ({
  ask: async (route, params) => ({
    result: alter(
      route,
      await lightRoutes(node)[route](params, { chargeHeavy() {}, allowance: { charge() {} } }),
    ),
    url: '',
  }),
  onNews: (listener) => (
    node.application.on('block', listener),
    () => node.application.off('block', listener)
  ),
})

describe('a full node', () => {
  it('checks proofs once for mempool and block, by the full bytes and never by the id', async () => {
    const { chain, node } = await fundedNode(['a'])
    const payment = chain.wallet('a').pay(chain.founder, COIN)
    const forged = payment.bytes.slice()
    forged[forged.length - 40] ^= 1
    await node.supervisor.stop()
    node.checked.length = 0
    await node.submit(payment.bytes)
    const block = { height: node.application.last.height + 1, time: node.now(), signers: [], evidence: [] }
    const { execution } = await node.application.finalizeBlock({
      ...block,
      transactions: [forged, payment.bytes, payment.bytes],
    })
    expect(execution.outcomes.map((outcome) => outcome.refusal?.code)).toEqual([
      'unbalanced',
      undefined,
      'double_spend',
    ])
    expect(node.checked.map(({ bytes }) => bytes)).toEqual([payment.bytes, forged])
    await node.close()
  })

  it('admits what waits anew when the rules change, and trusts no verdict of the rules before', async () => {
    const chain = new TestChain({ rules: 1, parameters: { epochPeriod: 1000, parameterDelay: 1000 } })
    const node = openNode(chain)
    const { application } = node
    async function run(transactions = []) {
      chain.run(transactions)
      application.commit(await application.finalizeBlock(chain.blocks.at(-1).block), () => {})
    }
    const { position } = chain.genesis.charter.validators[0].request
    await run([chain.founder.act(position, { kind: 'propose', changes: { rulesVersion: 2 } })])
    const payment = chain.founder.pay(chain.wallet('a'), COIN)
    node.checked.length = 0
    await application.checkTx(payment.bytes)
    await run()
    expect([application.rules, application.standingOf(payment.bytes)]).toEqual([2, 'waiting'])
    await until(() => node.checked.length === 2)
    await run([payment])
    expect(application.standingOf(payment.bytes)).toBe('confirmed')
    expect(node.checked.map(({ rules }) => rules)).toEqual([1, 2])
    await node.close()
  })

  it('takes the same bytes twice, refuses a rival spend, and drops what a block makes invalid', async () => {
    const { chain, node } = await fundedNode(['a', 'b'])
    const { application } = node
    const [mine, rival] = [1n, 2n].map((amount) => chain.wallet('a').pay(chain.founder, amount))
    const fleeting = chain.wallet('b').pay(chain.founder, 1n, { expiresAt: node.now() + 600_000 })
    await node.supervisor.stop()
    const outcomes = []
    for (const { bytes } of [mine, mine, rival, fleeting]) outcomes.push(await codeOf(node.submit(bytes)))
    expect(outcomes).toEqual(['accepted', 'accepted', 'mempool_conflict', 'accepted'])

    const removed = []
    application.on('removed', (...event) => removed.push(event))
    node.clock.ahead = 700_000
    const block = {
      height: application.last.height + 1,
      time: node.now(),
      signers: [],
      evidence: [],
      transactions: [rival.bytes],
    }
    application.commit(await application.finalizeBlock(block), () => {})
    expect(removed).toEqual([
      [hexOf(mine.id), 'double_spend'],
      [hexOf(fleeting.id), 'expired'],
    ])
    expect([await codeOf(node.submit(rival.bytes)), await codeOf(node.submit(mine.bytes))]).toEqual([
      'accepted',
      'double_spend',
    ])
    await node.close()
  })

  it('is followed, and passed payments, by a node that replays from the first block', async () => {
    const { chain, node } = await fundedNode(['a'])
    const follower = openNode(chain, { key: 'member', upstream: upstreamOf(node) })
    await follower.supervisor.start()
    await confirmOn(follower, chain.wallet('a').pay(chain.founder, COIN))
    expect(follower.engineStatus()).toEqual({ engine: 'follower', problem: null })
    expect(follower.application.last).toEqual(node.application.last)
    await Promise.all([follower.close(), node.close()])
  })

  it('follows no block that was altered on the way', async () => {
    const { chain, node } = await fundedNode(['a'])
    const altered = (route, result) => {
      if (route !== 'block_range') return result
      const run = result.run.slice()
      run[run.length - 1] ^= 1
      return { ...result, run }
    }
    const follower = openNode(chain, { key: 'member', upstream: upstreamOf(node, altered) })
    await follower.supervisor.start()
    expect(await until(() => follower.engineStatus().problem)).toMatch(/was refused/)
    expect(follower.application.archive.height).toBeLessThan(node.application.archive.height - 1)
    await Promise.all([follower.close(), node.close()])
  })

  it('never signs a height again from an old copy of its ledger, and recovers from another node', async () => {
    const { chain, node: first } = await fundedNode(['a'])
    const { folder } = first
    await first.close()
    copyFileSync(join(folder, 'ledger.db'), join(folder, 'backup'))
    const second = openNode(chain, { folder })
    const witness = openNode(chain, { key: 'member', upstream: upstreamOf(second) })
    await Promise.all([second.supervisor.start(), witness.supervisor.start()])
    await confirmOn(witness, chain.wallet('a').pay(chain.founder, COIN))
    await witness.supervisor.stop()
    const { last } = second.application
    await second.close()

    copyFileSync(join(folder, 'backup'), join(folder, 'ledger.db'))
    const stranded = openNode(chain, { folder, clock: { ahead: 3_600_000 } })
    await stranded.supervisor.start()
    expect(stranded.engineStatus()).toEqual({
      engine: 'follower',
      problem: expect.stringMatching(/will not sign those blocks again/),
    })
    await stranded.close()

    const helped = openNode(chain, { folder, upstream: upstreamOf(witness), clock: { ahead: 3_600_000 } })
    await helped.supervisor.start()
    await until(() => helped.application.last.height > last.height)
    expect([helped.engineStatus().engine, helped.application.store.execution(last.height)]).toEqual([
      'embedded',
      last,
    ])
    await Promise.all([helped.close(), witness.close()])
  })

  it('fetches what it signed after its whole folder was copied, before the copy signs', async () => {
    const { chain, node } = await fundedNode(['a'])
    await node.close()
    const copy = scratchFolder()
    cpSync(node.folder, copy, { recursive: true })
    const original = openNode(chain, { folder: node.folder })
    await original.supervisor.start()
    await confirmOn(original, chain.wallet('a').pay(chain.founder, COIN))
    await original.supervisor.stop()
    const { last } = original.application

    const restored = openNode(chain, {
      folder: copy,
      upstream: upstreamOf(original),
      clock: { ahead: 3_600_000 },
    })
    await restored.supervisor.start()
    await until(() => restored.application.last.height === last.height)
    expect(restored.signer.hold).toMatchObject({ reason: 'copy', laterHeight: null })
    restored.signer.resume({ abandon: false })
    await until(() => restored.application.last.height > last.height)
    expect(restored.application.store.execution(last.height)).toEqual(last)
    await Promise.all([restored.close(), original.close()])
  })

  it('brings its mark up to date before it signs, and is not stopped by a forged signature', async () => {
    const { chain, node } = await fundedNode(['a'])
    await node.supervisor.stop()
    const { height } = node.application.last
    const { header, commit } = node.application.archive.meta(height)
    await node.close()
    const mark = join(node.folder, 'signed-height')
    writeFileSync(mark, '1')
    const result = { signed_header: { header, commit: { ...commit, height: height + 1 } } }
    const again = openNode(chain, { folder: node.folder, upstream: { ask: async () => ({ result }) } })
    await again.supervisor.start()
    expect([again.engineStatus().engine, Number(readFileSync(mark, 'utf8'))]).toEqual(['embedded', height])
    await again.close()
  })
})
