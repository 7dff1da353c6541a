import { expect, it, onTestFinished } from 'vitest'
import { addMember, foundNetwork, pay } from '../support/app.ts'
import { startDht } from '../support/dht.ts'
import { copyHome, holdOf, reopen } from '../support/signer.ts'
import { until } from '../support/until.ts'

const WORD = { waitSeconds: 0, confirm: true }
const nodeOf = (party) => party.call('node.status', {})

it('a signer that is shared anywhere hands its address over with the signing, and takes it back', async () => {
  const dht = await startDht()
  const options = { flags: { ...dht.flags, 'node.host': '127.0.0.1' } }
  const parties = [await foundNetwork({}, options)]
  const running = async (party) => (parties.push(await party), parties.at(-1))
  onTestFinished(() => Promise.all(parties.map((party) => party.close())).finally(dht.close))
  const [founder] = parties
  const { dhtAddress } = await founder.call('node.share', { enabled: true, anywhere: true })
  await founder.call('node.checkReach', {})
  const member = await running(addMember(founder, 'member', options))
  await member.call('node.setFull', { enabled: true })
  await pay(founder, member, '100')

  await founder.call('node.standBy', {})
  expect((await nodeOf(founder)).dhtAddress).not.toBe(dhtAddress)
  await founder.close()
  const heir = await running(reopen(founder, options, copyHome(founder.home)))
  expect(await heir.call('network.recover', WORD)).toMatchObject({ signing: true })
  expect(await heir.call('node.checkReach', {})).toMatchObject({ ok: true })
  expect((await nodeOf(heir)).dhtAddress).toBe(dhtAddress)

  const old = await running(reopen(founder, options))
  await pay(old, member, '4')
  await expect(old.call('network.recover', WORD)).rejects.toMatchObject({ code: 'signer_running' })
  expect((await nodeOf(old)).hold.reason).toBe('standby')
  await old.close()

  await pay(heir, member, '3')
  const { height } = await nodeOf(heir)
  await until(async () => (await nodeOf(member)).height >= height, "the member's copy")
  await heir.close()
  const back = await running(reopen(founder, options))
  await back.call('network.recover', { waitSeconds: 0 })
  await holdOf(back, (hold) => hold.reason === 'recovered' && hold.height >= height)
  expect(await back.call('network.recover', WORD)).toMatchObject({ signing: true })
  await pay(back, member, '2')
  expect((await member.ask('balance.get')).total).toBe('109')
  expect((await member.call('network.status', {})).alarm).toBeNull()
})
