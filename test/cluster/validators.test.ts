import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { addMember, pay } from '../support/app.ts'
import { cliAt } from '../support/cli.ts'
import { until } from '../support/until.ts'
import { enginesOf, getJson, lightMember, socketsOf, startCluster } from './cluster.ts'

const HEARTBEAT_SECONDS = 3

describe('four validators on CometBFT', () => {
  let cluster, validators, payer, payee
  const balance = async () => (await payee.ask('balance.get')).spendable

  async function expectAgreement() {
    const height = Math.max(...(await Promise.all(validators.map((validator) => validator.height()))))
    const blocks = await Promise.all(validators.map((validator) => validator.block(height + 1)))
    expect(new Set(blocks.map(({ appHash, hash }) => appHash + hash)).size).toBe(1)
    const ownResults = await Promise.all(validators.map(({ gateway }) => getJson(gateway, '/v1/supply')))
    expect(new Set(ownResults.map(({ notes }) => notes)).size).toBe(1)
  }

  beforeAll(async () => {
    cluster = await startCluster(4, { heartbeatSeconds: HEARTBEAT_SECONDS })
    ;({ validators } = cluster)
    payer = await lightMember(validators, cluster.phrase)
    payee = await lightMember(validators)
  })
  afterAll(() =>
    Promise.all([payer?.close(), payee?.close(), ...validators.map((validator) => validator.stop())]),
  )

  it('all see one fingerprint, and each its own seat', () => {
    for (const [i, { fingerprint, validators: seats }] of cluster.inspections.entries()) {
      expect(fingerprint).toBe(cluster.fingerprint)
      expect(seats.filter(({ own }) => own)).toMatchObject([{ name: `V${i}` }])
    }
  })

  it('confirm a payment from a light node, and hold the same app hash', async () => {
    await pay(payer, payee, '10', 'first')
    expect(await balance()).toBe('10')
    await expectAgreement()
  })

  it('listen and dial on loopback only, and show the log', async () => {
    const sockets = validators.flatMap(({ home }) => enginesOf(home).flatMap(socketsOf))
    expect(sockets.length).toBeGreaterThanOrEqual(4 * 5)
    const isFine = ({ local, remote }) =>
      local.startsWith('0100007F:') && /^(0100007F|00000000):/.test(remote)
    expect(sockets.filter((socket) => !isFine(socket))).toEqual([])
    expect((await validators[0].call('node.log')).lines.join('\n')).toMatch(/committed state/i)
  })

  it('make only heartbeat blocks while idle', async () => {
    const from = (await validators[0].height()) + 2
    const blocks = []
    for (let height = from; height < from + 4; height++) blocks.push(await validators[0].block(height))
    expect(new Set(blocks.map(({ appHash, transactionCount }) => `${appHash}${transactionCount}`))).toEqual(
      new Set([`${blocks[0].appHash}0`]),
    )
    // Block times are the chain's own record; a loaded machine can only lengthen the gaps.
    const gaps = blocks.slice(1).map(({ time }, i) => Date.parse(time) - Date.parse(blocks[i].time))
    expect(Math.min(...gaps)).toBeGreaterThan(HEARTBEAT_SECONDS * 500)
  })

  it('restart a CometBFT that is killed', async () => {
    const { home } = validators[2]
    const [pid] = enginesOf(home)
    process.kill(Number(pid), 'SIGKILL')
    await until(() => enginesOf(home).some((other) => other !== pid))
    await expectAgreement()
  })

  it('go on with one killed, which then catches up', async () => {
    await validators[0].stop('SIGKILL')
    await pay(payer, payee, '1')
    await pay(payer, payee, '2')
    await validators[0].start()
    await expectAgreement()
    expect(await balance()).toBe('13')
  })

  it('halt with two down, then resume with nothing lost', async () => {
    const [a, b, survivor] = validators
    await Promise.all([a.stop('SIGKILL'), b.stop('SIGKILL')])
    await until(
      async () => (await payer.call('network.status', {})).state === 'stale',
      'the light node to notice the halt',
    )
    const height = await survivor.height()
    const sent = await payer.ask('payment.send', { payments: [{ address: payee.address, amount: '4' }] })
    await until(async () => (await getJson(survivor.gateway, '/v1/mempool')).count === 1)
    expect([sent.status, await survivor.height()]).toEqual(['pending', height])

    await Promise.all([a.start(), b.start()])
    expect((await payer.ask('payment.wait', { id: sent.id })).status).toBe('confirmed')
    await until(async () => (await balance()) === '17')
    await expectAgreement()
  })

  it('confirm one of two spends of a note, and drop the other from every mempool', async () => {
    const [a, b, c, d] = validators
    const twins = [await lightMember([a], cluster.phrase), await lightMember([d], cluster.phrase)]
    const plans = await Promise.all(
      twins.map(({ ask }) => ask('payment.plan', { payments: [{ address: payee.address, amount: '100' }] })),
    )
    const send = (i) => twins[i].ask('payment.confirm', { plan: plans[i].plan })
    // The two nodes are kept from hearing each other until each holds its own spend.
    await Promise.all([b.stop(), c.stop(), d.stop()])
    const sent = [await send(0)]
    const paused = Number(enginesOf(a.home)[0])
    process.kill(paused, 'SIGSTOP')
    await d.start()
    await until(() => twins[1].call('network.sync', {}).catch(() => {}))
    sent.push(await send(1))
    for (const [i, { gateway }] of [a, d].entries()) {
      expect((await getJson(gateway, '/v1/mempool')).data).toMatchObject([{ id: sent[i].id }])
    }
    process.kill(paused, 'SIGCONT')
    await Promise.all([b.start(), c.start()])
    const statuses = () =>
      Promise.all(twins.map(async ({ ask }, i) => (await ask('payment.get', { id: sent[i].id })).status))
    await until(async () => `${(await statuses()).sort()}` === 'confirmed,conflict')
    for (const { gateway } of validators)
      await until(async () => (await getJson(gateway, '/v1/mempool')).count === 0)
    await until(async () => (await balance()) === '117')
    await Promise.all(twins.map((twin) => twin.close()))
  })

  it('let a member become a full node and serve another', async () => {
    const { url } = await payee.call('node.setFull', { enabled: true })
    const height = await validators[0].height()
    await until(async () => (await payee.call('node.status', {})).height >= height)
    await payee.call('network.sync', {})
    const guest = await addMember(payee, 'guest')
    for (const provider of (await guest.call('provider.list', {})).data) {
      if (!provider.url.startsWith(url)) await guest.call('provider.ban', { url: provider.url })
    }
    const { id } = await payer.ask('payment.send', { payments: [{ address: guest.address, amount: '5' }] })
    await payer.ask('payment.wait', { id })
    await until(async () => (await guest.ask('balance.get')).spendable === '5')
    await pay(guest, payee, '1')
    await guest.close()
  })
})

it('founds a testnet with one command, and leaves no child behind', async () => {
  const cli = cliAt()
  const testnet = cli.start(['network', 'testnet', '--validators', '4'])
  const member = cliAt()
  await member.json('network', 'join', await testnet.line('invite'))
  expect((await member.json('validators')).data.map(({ status }) => status)).toEqual(Array(4).fill('active'))
  expect(enginesOf(cli.home)).toHaveLength(4)
  expect((await testnet.stop()).code).toBe(0)
  expect(enginesOf(cli.home)).toEqual([])
})
