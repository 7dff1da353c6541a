import { afterAll, beforeAll, expect, it, vi } from 'vitest'
import { Gateway } from '../../src/main/light/providers/gateway.ts'
import { ANNOUNCEMENT_LIFETIME } from '../../src/main/ledger/announcement.ts'
import { announcementOf } from '../support/announcements.ts'
import { addMember, foundNetwork } from '../support/app.ts'
import { cliAt } from '../support/cli.ts'
import { startDht } from '../support/dht.ts'
import { closing } from '../support/light-nodes.ts'
import { until } from '../support/until.ts'

let dht, founder, mill, near, far, dials, millAddress

const providersOf = async ({ call }) => (await call('provider.list', {})).data
const boardOf = ({ app }) => app.networks.get().light.directory.serve({}).others

const syncUntil = (condition, what) =>
  until(async () => {
    await Promise.all([mill, founder, near, far].map(({ call }) => call('network.sync', {})))
    return condition()
  }, what)

/** `near` joins before the network is on the DHT. The mill and `far` join through it, and the mill shares there. */
beforeAll(async () => {
  dht = await startDht()
  const options = { flags: { ...dht.flags, 'node.host': '127.0.0.1' } }
  founder = await foundNetwork({}, options)
  near = await addMember(founder, 'near', options)
  dials = vi.spyOn(near.app.tunnels, 'dial')
  await founder.call('node.share', { enabled: true, anywhere: true })
  await founder.call('node.checkReach', {})
  ;[mill, far] = await Promise.all(['mill', 'far'].map((name) => addMember(founder, name, options)))
  await mill.call('node.setFull', { enabled: true })
  millAddress = (await mill.call('node.share', { enabled: true, anywhere: true })).dhtAddress
  await syncUntil(
    async () => (await providersOf(far)).some(({ url, lastHeard }) => url === millAddress && lastHeard),
    'a member to hear the mill',
  )
})
afterAll(async () => {
  await Promise.all([founder, mill, near, far].map((party) => party?.close()))
  await dht.close()
})

it("a member's node that is shared anywhere is learned, but not by one who never chose the DHT", async () => {
  await syncUntil(() => boardOf(near).length === 2, 'both announcements to arrive')
  expect(await providersOf(far)).toMatchObject([
    { source: 'invite' },
    { url: millAddress, source: 'announced' },
  ])
  expect(await providersOf(near)).toMatchObject([{ url: expect.stringMatching(/^ws:\/\/127\.0\.0\.1:/) }])
  expect(dials).not.toHaveBeenCalled()
})

it('a gateway says why it refuses a forged, stale or foreign announcement, and keeps what it has', async () => {
  const { url } = await founder.call('node.status', {})
  const gateway = closing(new Gateway(url, { timeout: 10_000 }))
  const before = await gateway.ask('announcements', {})
  const announce = (options) =>
    gateway.ask('announce', {
      announcement: announcementOf('x', [], { chainId: founder.network, ...options }).bytes,
    })
  await expect(announce({ by: 'thief' })).rejects.toThrow('no founder has signed it')
  await expect(announce({ time: Date.now() - ANNOUNCEMENT_LIFETIME })).rejects.toThrow('has expired')
  await expect(announce({ chainId: 'club-2' })).rejects.toThrow('is for another network')
  expect(before.others).toHaveLength(1)
  expect(await gateway.ask('announcements', {})).toEqual(before)
})

it('"sotto provider remove" of the last chosen address on the DHT ends its use, and an invite brings it back', async () => {
  const [{ url }] = await providersOf(far)
  await far.close()
  const cli = cliAt(far.home, { env: dht.env })
  const unknown = await cli.run(['provider', 'remove', 'wss://node.example'])
  expect([unknown.code, unknown.stderr]).toEqual([1, expect.stringContaining('no such provider')])
  expect(await cli.json('provider', 'remove', url)).toEqual({ data: [] })
  await cli.json('network', 'join', (await founder.call('network.invite', {})).link)
  expect((await cli.json('provider', 'list')).data.map((provider) => provider.url).sort()).toEqual(
    [url, millAddress].sort(),
  )
})
