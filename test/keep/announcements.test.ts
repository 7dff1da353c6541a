// Every address here leads, through the test's proxy, to a gateway of the test's on loopback.
import { describe, expect, it } from 'vitest'
import { announcementOf, announcingGateway, gatewaySecretOf } from '../support/announcements.ts'
import { consensusSecretOf } from '../support/chain.ts'
import { offencesOf, restartLight, serve, syncedLight } from '../support/light-nodes.ts'
import { SignedChain } from '../support/signed-chain.ts'
import { socksProxy } from '../support/socks.ts'
import { until } from '../support/until.ts'
import { decodeAnnouncement } from '../../src/main/ledger/announcement.ts'
import { parseInvite } from '../../src/main/light/invites/invite.ts'
import { newRecord } from '../../src/main/light/providers/peer.ts'
import { Providers } from '../../src/main/light/providers/providers.ts'
import { ADOPTION_LIMITS } from '../../src/main/light/gateways/adoption.ts'

const HOUR = 3_600_000
const DAY = 24 * HOUR

const urlsOf = (light) => light.providers.list().map(({ url }) => url)
const entryOf = (light, { address }) => light.providers.list().find(({ url }) => url === address)
const invitedTo = (light) => parseInvite(light.invite().link).providers
const round = (light) => light.sync().catch(() => {})
const roundsUntil = (light, condition) => until(() => round(light).then(condition), String(condition), 10_000)
const hears = (light, gateway) => roundsUntil(light, () => entryOf(light, gateway)?.lastHeard)

const providersOf = (chain, records) =>
  new Providers(chain, records, { now: Date.now }, { save() {}, trigger() {} })

async function rounds(light, count = 4) {
  for (let i = 0; i < count; i++) await round(light)
}

/** A member who was invited to the office, and a mill that the office may tell them of. */
async function network() {
  const clock = { ahead: 0 }
  const now = () => Date.now() + clock.ahead
  const chain = new SignedChain({ now })
  chain.idle(2)
  const [office, mill] = [await announcingGateway(chain, 'office'), await announcingGateway(chain, 'mill')]
  const proxy = await socksProxy()
  const timing = { poll: 0, trial: 0, firstRetry: 0.001, lastRetry: 0.001 }
  office.announce({ by: 'founder' })
  mill.announce()
  const light = await syncedLight(office.invite(chain.tip, [office.address]), {
    now,
    proxy: proxy.url,
    timing,
  })
  const pass = (time) => ((clock.ahead += time), chain.seal())
  const signed = (name, addresses, options) =>
    announcementOf(name, addresses, { chainId: chain.chainId, time: now(), ...options })
  return { chain, office, mill, light, proxy, pass, signed }
}

async function networkWithMill() {
  const scene = await network()
  scene.office.others = [scene.mill.own]
  await hears(scene.light, scene.mill)
  return scene
}

describe('a member', () => {
  it('learns another gateway, keeps it over a restart, and follows the chain through it alone', async () => {
    const { chain, office, mill, light: before } = await networkWithMill()
    expect(entryOf(before, mill).source).toBe('announced')
    expect(invitedTo(before)).toEqual([office.address])
    const light = await restartLight(before, () => office.close())
    chain.idle(2)
    await light.sync()
    expect(light.trusted.height).toBe(chain.height)
    await roundsUntil(light, () => entryOf(light, office).state !== 'connected')
    expect(invitedTo(light)).toEqual([mill.address])
    expect(light.directory.serve({}).others).toEqual([office.own.bytes, mill.own.bytes])
  })

  it('follows a gateway that has moved, and drops its old address', async () => {
    const { chain, office, mill, light } = await networkWithMill()
    const moved = await announcingGateway(chain, 'office')
    await office.close()
    mill.others = [moved.announce({ by: 'founder' })]
    await roundsUntil(light, () => !entryOf(light, office))
    expect(entryOf(light, moved)).toMatchObject({ source: 'founder', state: 'connected' })
    expect(invitedTo(light)).toEqual([moved.address])
  })

  it('dials nothing on loopback, and nothing on the DHT, that is announced', async () => {
    const { office, mill, light, signed } = await network()
    const key = Buffer.from(mill.own.key).toString('hex')
    office.others = [
      signed('mill', [mill.url, `ws://localhost:${mill.port}`, `dht:${key}`], { by: 'founder' }),
    ]
    office.own = undefined
    await rounds(light)
    expect(light.directory.serve({}).others).toEqual([office.others[0].bytes])
    expect([urlsOf(light), mill.requests]).toEqual([[office.address], []])
  })

  it('holds a forged announcement against the provider, a stale one not, and loses nothing', async () => {
    const { chain, office, mill, light, signed } = await networkWithMill()
    const elsewhere = [`ws://elsewhere.example:${mill.port}`]
    office.others = [signed('mill', elsewhere, { time: chain.now() - HOUR })]
    await rounds(light)
    expect(offencesOf(light, { url: office.address })).toEqual([])
    office.others = [signed('mill', elsewhere, { by: 'thief' })]
    await round(light)
    expect(offencesOf(light, { url: office.address })).toEqual([
      "It passed on an announcement that claims to be a founder's, but no founder has signed it.",
    ])
    expect(urlsOf(light)).toEqual([office.address, mill.address])
  })

  it('announces its own gateway, again when it moves or an hour has passed, and takes it back', async () => {
    const { office, light, pass } = await network()
    const addresses = ['wss://dairy.example', 'ws://127.0.0.1:7420']
    const secrets = { gateway: gatewaySecretOf('dairy'), consensus: consensusSecretOf('dairy') }
    light.directory.setOwn({ secrets, addresses: () => addresses, isSharedAnywhere: () => false })
    const changes = [
      () => {},
      () => pass(HOUR),
      () => (addresses[0] = 'wss://barn.example'),
      () => addresses.splice(0),
    ]
    for (const change of changes) {
      change()
      await rounds(light, 2)
    }
    const told = office
      .asked('announce')
      .map(({ announcement }) => decodeAnnouncement(Buffer.from(announcement, 'base64')).addresses)
    expect(told).toEqual([['wss://dairy.example'], ['wss://dairy.example'], ['wss://barn.example'], []])
  })

  it('has no quarrel with a gateway from before announcements', async () => {
    const chain = new SignedChain()
    chain.idle(2)
    const gateway = await serve(chain)
    const light = await syncedLight(gateway, { timing: { poll: 60_000 } })
    await rounds(light)
    expect(gateway.asked('announcements')).toHaveLength(1)
    expect(light.providers.list()).toMatchObject([{ state: 'connected', offences: [] }])
  })
})

describe('strangers', () => {
  /** Announcements of addresses at which another network is served. */
  async function flood({ signed }, count) {
    const { port } = await serve(new SignedChain({ seed: 'other' }))
    const addressesOf = (i) => [0, 1, 2, 3, 4, 5].map((j) => `ws://stranger${i}-${j}.example:${port}`)
    return Array.from({ length: count }, (_, i) => signed(`stranger${i}`, addressesOf(i)))
  }

  it("get a bounded number of trials, no place in an invite, and none of a founder's room", async () => {
    const scene = await network()
    const { chain, office, light, proxy } = scene
    office.others = await flood(scene, 20)
    const tried = () => new Set(proxy.asked.filter((name) => name.startsWith('stranger'))).size
    await round(light)
    expect(urlsOf(light)).toHaveLength(1 + ADOPTION_LIMITS.onTrial)
    expect(invitedTo(light)).toEqual([office.address])
    await roundsUntil(light, () => urlsOf(light).length === 1)
    await rounds(light)
    expect(tried()).toBe(ADOPTION_LIMITS.newEachHour)

    const annexe = await announcingGateway(chain, 'annexe')
    office.announce({ by: 'founder' }, [office.address, annexe.address])
    await hears(light, annexe)
  })

  it("cannot use up the trials with many addresses each, ahead of a member's gateway", async () => {
    const scene = await network()
    scene.office.others = [...(await flood(scene, 4)), scene.mill.own]
    await hears(scene.light, scene.mill)
    expect(entryOf(scene.light, scene.mill)).toMatchObject({ source: 'announced', state: 'connected' })
  })

  it('are asked for nothing but their newest header while the office has fresh blocks', async () => {
    const { chain, mill, light } = await networkWithMill()
    const rival = chain.fork()
    rival.idle(5)
    mill.chain = rival
    chain.seal()
    await light.sync()
    expect(light.trusted.height).toBe(chain.height)
    expect(mill.asked('validators')).toEqual([])

    // Once that header contradicts a verified one, it is evidence whoever shows it.
    chain.idle(4)
    await roundsUntil(light, () => light.status().alarm)
    expect(light.status().alarm.kind).toBe('fork')
  })

  it('leave a place for the office, though it is failing', () => {
    const mirror = (i) => ({ ...newRecord(`ws://mirror${i}.example`), source: 'announced', heardAt: 1 })
    const providers = providersOf({}, [newRecord('ws://office.example'), ...[0, 1, 2, 3, 4].map(mirror)])
    const [office] = providers.usable()
    office.failures = 5
    expect(providers.usable().at(-1)).toBe(office)
    expect(providers.due().slice(0, 3)).toContain(office)
  })

  it('do not escape a ban by announcing a new address', async () => {
    const { office, mill, light } = await networkWithMill()
    await rounds(light, 2)
    light.providers.ban(mill.address)
    office.others = [mill.announce({}, [`ws://disguise.example:${mill.port}`])]
    await rounds(light, 2)
    expect(urlsOf(light)).toEqual([office.address, mill.address])
  })

  it("cannot pass a founder's announcement off as their own, to drag it into their ban", async () => {
    const { chain, office, mill, light } = await networkWithMill()
    mill.own = office.own
    await rounds(light, 2)
    light.providers.ban(mill.address)
    const annexe = await announcingGateway(chain, 'annexe')
    office.announce({ by: 'founder' }, [office.address, annexe.address])
    await hears(light, annexe)
    expect(entryOf(light, annexe).source).toBe('founder')
  })

  it("cannot retire another's address by announcing it and then moving", async () => {
    const { chain, office, mill, light } = await networkWithMill()
    mill.announce({}, [mill.address, office.address])
    await rounds(light)
    await office.close()
    mill.announce()
    chain.seal()
    await rounds(light)
    expect(urlsOf(light)).toEqual([office.address, mill.address])
  })
})

describe('a dead address', () => {
  async function days(scene, count) {
    for (let day = 0; day < count; day++) {
      scene.pass(DAY)
      await rounds(scene.light, 2)
    }
  }

  it('is left out of invites at once, off the board in hours, and dropped on its seventh day', async () => {
    const scene = await networkWithMill()
    const { office, mill, light } = scene
    await mill.close()
    await rounds(light)
    expect(invitedTo(light)).toEqual([office.address])
    await days(scene, 1)
    expect(light.directory.serve({}).others).toEqual([office.own.bytes])
    office.others = []
    await days(scene, 4)
    expect(urlsOf(light)).toContain(mill.address)
    await days(scene, 2)
    expect(urlsOf(light)).toEqual([office.address])
  })

  it('stays if the user added it', async () => {
    const scene = await networkWithMill()
    scene.light.providers.add(scene.mill.address)
    await scene.mill.close()
    await days(scene, 8)
    expect(entryOf(scene.light, scene.mill)).toMatchObject({ source: 'added', state: 'down' })
  })

  it('is not told from this computer being offline, which drops nothing', async () => {
    const scene = await networkWithMill()
    const { office, mill, light, proxy } = scene
    proxy.close()
    await days(scene, 10)
    expect(urlsOf(light)).toEqual([office.address, mill.address])
    expect(() => light.invite()).toThrow('an invite would lead nowhere')

    await mill.close()
    light.reconfigure({ proxy: (await socksProxy()).url })
    await rounds(light)
    expect(light.status().state).toBe('verified')
    expect(urlsOf(light)).toEqual([office.address, mill.address])
  })
})

describe('a provider that is removed', () => {
  it('is not brought back by announcements for 30 days, a restart or not', async () => {
    const { office, mill, light: before, pass } = await networkWithMill()
    before.providers.remove(mill.address.toUpperCase())
    const light = await restartLight(before)
    for (const wait of [10, 10, 9]) {
      pass(wait * DAY)
      office.others = [mill.announce()]
      await rounds(light, 2)
      expect(urlsOf(light)).toEqual([office.address])
    }
    pass(DAY)
    await hears(light, mill)
  })

  it('comes back when it is added, still banned if it was', async () => {
    const { mill, light } = await networkWithMill()
    light.providers.ban(mill.address)
    light.providers.remove(mill.address)
    light.providers.add(mill.address)
    expect(entryOf(light, mill)).toMatchObject({ source: 'added', state: 'banned' })
  })

  it('must be known, and neither from the settings nor this computer', async () => {
    const { office, mill, light, proxy } = await network()
    expect(() => light.providers.remove(mill.address)).toThrow('no such provider')
    light.reconfigure({ proxy: proxy.url, extraProviders: [mill.address] })
    expect(() => light.providers.remove(mill.address)).toThrow('comes from the setting "providers"')
    light.setOwnNode(office.url)
    expect(() => light.providers.remove(office.url)).toThrow("this computer's own node")
    expect(urlsOf(light)).toHaveLength(3)
  })
})

it('connects to no announced name that resolves to loopback', async () => {
  const chain = new SignedChain()
  const gateway = await serve(chain)
  const records = [{ ...newRecord(`ws://localhost:${gateway.port}`), source: 'announced' }]
  const providers = providersOf(chain, records)
  await expect(providers.connect(providers.usable()[0])).rejects.toThrow('may not be announced')
  expect(gateway.requests).toEqual([])
})
