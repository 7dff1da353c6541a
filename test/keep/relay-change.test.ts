import { expect, it, onTestFinished } from 'vitest'
import { addMember, foundNetwork, pay, startApp } from '../support/app.ts'
import { startDht } from '../support/dht.ts'
import { startTestRelay } from '../support/relay.ts'

it('keeps the members of old invites when the founder changes relays, restarts and all', async () => {
  const [first, second, dht] = [await startTestRelay(), await startTestRelay(), await startDht()]
  const flags = { 'node.host': '127.0.0.1' }
  const founder = await foundNetwork({}, { flags })
  await founder.call('config.set', { key: 'dht.relay', value: first.address })
  const { gatewayKey, dhtAddress: old } = await founder.call('node.share', { enabled: true, anywhere: true })
  for (const relay of [first, second]) relay.list([gatewayKey])
  expect(await founder.call('node.checkReach', {})).toMatchObject({ ok: true, warnings: [] })
  const member = await addMember(founder, 'member', { flags })
  await pay(founder, member, '5')

  await founder.call('config.set', { key: 'dht.relay', value: second.address })
  expect(await founder.call('node.checkReach', {})).toMatchObject({ ok: true, warnings: [] })
  await founder.close()
  const again = await startApp(founder.home, { flags })
  onTestFinished(async () => {
    await Promise.all([again.close(), member.close()])
    await Promise.all([first, second, dht].map(({ close }) => close()))
  })
  expect((await again.call('node.status', {})).dhtAddress).toBe(`dht:${gatewayKey}@${second.via}`)
  expect(again.app.networks.get().record.dhtEntries).toEqual([second.address, first.address])
  const caller = dht.tunnels({ bootstrap: [] })
  const isServed = () => caller.dial(old).then(Boolean, () => false)
  await expect.poll(isServed, { timeout: 60_000 }).toBe(true)
  // A caller between strict routers needs the relay that it can find, so that is the one which the gateway must call.
  first.list([])
  await expect.poll(async () => (await isServed(), first.refused), { timeout: 60_000 }).toContain(gatewayKey)
  first.list([gatewayKey])
  await expect
    .poll(() => member.call('network.sync', {}).catch(String), { timeout: 60_000 })
    .toMatchObject({ state: 'verified' })

  await again.call('node.share', { enabled: false })
  await again.call('node.share', { enabled: true, anywhere: true })
  expect(await again.call('node.checkReach', {})).toMatchObject({ ok: true })
  expect(await isServed()).toBe(false)
})
