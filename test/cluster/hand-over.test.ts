import { Comet38Client } from '@cosmjs/tendermint-rpc'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { choosePort } from '../../src/main/io/ports.ts'
import { addMember, carryOut, foundNetwork, pay, PASSWORD, startApp } from '../support/app.ts'
import { startProgram } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'
import { until } from '../support/until.ts'
import { COMETBFT, enginesOf, getJson } from './cluster.ts'

describe('an embedded network that moves to CometBFT', () => {
  let founder, member, gateway
  const balances = () =>
    Promise.all([founder, member].map(async ({ ask }) => (await ask('balance.get')).spendable))

  /** The stock light client trusts the first header, and must verify its way to the newest. */
  async function expectStockLightClientToAccept(...flags) {
    const [first, head] = [await getJson(gateway, '/v1/blocks/1'), await getJson(gateway, '/v1/head')]
    const port = await choosePort()
    const trust = ['--height', '1', '--hash', first.hash, '-p', gateway, '-w', gateway]
    const light = startProgram([
      COMETBFT,
      'light',
      founder.network,
      ...trust,
      '--laddr',
      `tcp://127.0.0.1:${port}`,
      '--home-dir',
      scratchFolder(),
      '--home',
      scratchFolder(),
      ...flags,
    ])
    try {
      const ask = () => getJson(`http://127.0.0.1:${port}`, `/block?height=${head.height}`).catch(() => {})
      const answer = await Promise.race([until(ask), light.ended])
      expect(answer).toMatchObject({ result: { block_id: { hash: head.hash.toUpperCase() } } })
    } finally {
      await light.stop('SIGKILL')
    }
  }

  beforeAll(async () => {
    founder = await foundNetwork()
    member = await addMember(founder)
    gateway = (await founder.call('node.status', {})).url.replace('ws', 'http')
    await pay(founder, member, '50', 'before')
  })
  afterAll(() => Promise.all([founder.close(), member.close()]))

  it('is accepted by the stock light client', () => expectStockLightClientToAccept('--sequential'))

  it('is accepted by @cosmjs/tendermint-rpc', async () => {
    const client = await Comet38Client.connect(gateway)
    const { nodeInfo, syncInfo } = await client.status()
    const { blockMetas } = await client.blockchain()
    const paid = blockMetas.find(({ numTxs }) => numTxs === 1)
    const { block, blockId } = await client.block(paid.header.height)
    const { commit } = await client.commit(paid.header.height)
    const { validators } = await client.validatorsAll(paid.header.height)
    expect([nodeInfo.network, (await client.genesis()).chainId]).toEqual([founder.network, founder.network])
    expect(syncInfo.latestBlockHeight).toBeGreaterThan(paid.header.height)
    expect(commit.blockId.hash).toEqual(blockId.hash)
    expect(commit.signatures[0].validatorAddress).toEqual(validators[0].address)
    expect((await client.broadcastTxSync({ tx: block.txs[0].slice(1) })).code).not.toBe(0)
  })

  it('keeps its id and balances, and confirms a new payment', async () => {
    const before = await balances()
    const { fee } = await carryOut(founder, 'validator.planHandOver', {})
    await until(async () => (await getJson(gateway, '/v1/node')).engine === 'cometbft')
    await until(async () => (await member.call('network.list', {})).data[0].engine === 'cometbft')
    const after = await balances()
    expect(after[1]).toBe(before[1])
    expect(Number(before[0]) - Number(after[0])).toBeLessThanOrEqual(Number(fee) + 1e-8)

    await pay(member, founder, '5', 'after')
    expect((await founder.ask('history.list')).data[0]).toMatchObject({ amount: '5', memo: 'after' })
    expect((await member.call('network.list', {})).data[0].id).toBe(founder.network)
    expect(enginesOf(founder.home)).toHaveLength(1)
  })

  it('lets the stock light client cross the hand-over', () => expectStockLightClientToAccept('--sequential'))

  it('lets a new full node, and an auditor, replay from the first block', async () => {
    const late = await addMember(founder, 'late')
    const head = await getJson(gateway, '/v1/head')
    await late.call('network.setAudit', { enabled: true })
    const { url } = await late.call('node.setFull', { enabled: true })
    await until(async () => (await late.call('node.status', {})).height >= head.height)
    expect(await getJson(url, `/v1/blocks/${head.height}`)).toEqual(head)
    expect(await getJson(url, '/v1/supply')).toEqual(await getJson(gateway, '/v1/supply'))
    await until(async () => (await late.call('network.status', {})).auditedHeight >= head.height - 1)
    expect((await late.call('network.status', {})).alarm).toBeNull()
    await late.close()
  })

  it('starts again on CometBFT', async () => {
    await founder.close()
    expect(enginesOf(founder.home)).toEqual([])
    const again = await startApp(founder.home)
    await again.call('wallet.unlock', { wallet: 'founder', password: PASSWORD })
    founder = {
      ...founder,
      ...again,
      ask: (method, params = {}) => again.call(method, { wallet: 'founder', ...params }),
    }
    expect((await pay(founder, member, '1')).status).toBe('confirmed')
  })
})
