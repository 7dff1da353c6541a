import { afterAll, describe, expect, it } from 'vitest'
import { parseInvite } from '../../src/main/light/invites/invite.ts'
import { addMember, foundNetwork, pay, startApp } from '../support/app.ts'
import { startDht } from '../support/dht.ts'
import { until } from '../support/until.ts'

const dht = await startDht()
const flags = { ...dht.flags, 'node.host': '127.0.0.1' }
const founder = await foundNetwork({}, { flags })
const others = []
afterAll(async () => {
  await Promise.all([founder, ...others].map(({ close }) => close()))
  await dht.close()
})

const versionOf = (link) => Buffer.from(link.split('/').at(-1), 'base64url')[0]
const udpSockets = () => process.report.getReport().libuv.filter(({ type }) => type === 'udp').length

describe('a network that is not shared', () => {
  it('says that its invite works only on this computer, and stays off the DHT', async () => {
    const before = udpSockets()
    const invite = await founder.call('network.invite', {})
    expect(invite).toMatchObject({
      reach: 'computer',
      warnings: ['This invite works only on this computer.'],
    })
    expect(versionOf(invite.link)).toBe(1)
    for (const reach of ['lan', 'anywhere']) {
      await expect(founder.call('network.invite', { reach })).rejects.toMatchObject({ code: 'not_shared' })
    }
    expect(await founder.call('node.checkReach', {})).toMatchObject({ reach: 'computer', ok: false })
    expect(udpSockets()).toBe(before)
  })

  it('is not shared anywhere while a proxy is set', async () => {
    await founder.call('config.set', { key: 'proxy', value: 'socks5://127.0.0.1:9' })
    const sharing = founder.call('node.share', { enabled: true, anywhere: true })
    await expect(sharing).rejects.toMatchObject({ code: 'dht_with_proxy' })
    await founder.call('config.set', { key: 'proxy', value: null })
    expect(await founder.call('node.status', {})).toMatchObject({ anywhere: false, dhtAddress: null })
  })

  it('finds out whether its public address leads to it', async () => {
    const { url } = await founder.call('node.status', {})
    await founder.call('config.set', { key: 'node.publicUrl', value: url })
    expect(await founder.call('node.checkReach', {})).toMatchObject({ ok: true })
    await founder.call('config.set', { key: 'node.publicUrl', value: `${url}/elsewhere` })
    expect(await founder.call('node.checkReach', {})).toMatchObject({
      ok: false,
      message: expect.stringContaining('404'),
    })
    await founder.call('config.set', { key: 'node.publicUrl', value: null })
  })
})

describe('a network that is shared anywhere', () => {
  let link

  it('is joined and paid through its key alone', async () => {
    const before = udpSockets()
    const { dhtAddress, gatewayKey } = await founder.call('node.share', { enabled: true, anywhere: true })
    expect(dhtAddress).toBe(`dht:${gatewayKey}`)
    expect(await founder.call('node.checkReach', {})).toMatchObject({
      reach: 'anywhere',
      ok: true,
      warnings: [],
    })
    expect(udpSockets()).toBeGreaterThan(before)
    ;({ link } = await founder.call('network.invite', {}))
    expect([versionOf(link), parseInvite(link).providers]).toEqual([2, [dhtAddress]])

    const member = await addMember(founder, 'member', { flags })
    others.push(member)
    await pay(founder, member, '5')
    const passedOn = await member.call('network.invite', { reach: 'anywhere' })
    expect(parseInvite(passedOn.link).providers).toEqual([dhtAddress])
  })

  it('is not joined through a proxy, nor by the public bootstrap nodes under test', async () => {
    const stranger = await startApp()
    others.push(stranger)
    await expect(stranger.call('network.join', { link })).rejects.toThrow(/SOTTO_NO_PUBLIC_DHT forbids/)
    await stranger.call('config.set', { key: 'dht.bootstrap', value: dht.bootstrap })
    await stranger.call('config.set', { key: 'proxy', value: 'socks5://127.0.0.1:9' })
    await expect(stranger.call('network.join', { link })).rejects.toThrow(/A proxy is set/)
    expect((await stranger.call('network.list', {})).data).toEqual([])
  })

  it('never dials itself, and is gone once sharing ends', async () => {
    const { dhtAddress } = await founder.call('node.status', {})
    await founder.call('node.share', { enabled: false })
    await expect(founder.app.tunnels.dial(dhtAddress)).rejects.toMatchObject({ code: 'own_address' })
    await expect(dht.tunnels().dial(dhtAddress)).rejects.toMatchObject({ code: 'dht_not_found' })
    await until(async () => /seems to be off/.test((await others[0].call('network.status', {})).reason))
  })
})
