// The treasurer changes, on a network that is shared anywhere.
import { expect, it, onTestFinished } from 'vitest'
import { addMember, carryOut, foundNetwork, pay, withWallet } from '../support/app.ts'
import { startDht } from '../support/dht.ts'
import { addCandidate, moveOf, offerTo, untilSigning } from '../support/signer-move.ts'
import { reopen } from '../support/signer.ts'
import { until } from '../support/until.ts'

const refusal = (code, words = '') => ({ code, message: expect.stringContaining(words) })
const totalOf = async (party) => (await party.ask('balance.get')).total

it('members follow the signing to its new computer, though they were away and the old one is off', async () => {
  const dht = await startDht()
  const options = { flags: { ...dht.flags, 'node.host': '127.0.0.1' } }
  const parties = []
  const running = async (party) => (parties.push(await party), parties.at(-1))
  onTestFinished(() => Promise.all(parties.map((party) => party.close())).finally(dht.close))
  const founder = await running(foundNetwork({}, options))
  await founder.call('node.share', { enabled: true, anywhere: true })
  await founder.call('node.checkReach', {})
  const oldInvite = (await founder.call('network.invite', {})).link
  const away = await running(addMember(founder, 'away', options))
  await pay(founder, away, '100')
  await away.close()
  const member = await running(addMember(founder, 'member', options))
  const dana = await running(addCandidate(founder, 'dana', options))

  await offerTo(founder, dana)
  await expect(dana.ask('signer.planAccept')).rejects.toMatchObject(
    refusal('not_ready', 'not shared anywhere'),
  )
  const { dhtAddress } = await dana.call('node.share', { enabled: true, anywhere: true })
  await dana.call('node.checkReach', {})
  await carryOut(dana, 'signer.planAccept', {})
  await untilSigning(dana)
  const { switchOff } = await moveOf(founder, (move) => move.switchOff?.safe)
  expect(switchOff.message).toContain("will find the new signer's")
  const summaryOf = async (party) => (await party.call('network.list', {})).data[0]
  expect([(await summaryOf(founder)).founder, (await summaryOf(dana)).founder]).toEqual([false, true])
  await until(async () => {
    await member.call('network.sync', {}).catch(() => {})
    const { data } = await member.call('provider.list', {})
    return data.some(({ url, source }) => url === dhtAddress && source === 'founder')
  }, "the member to rank the new signer's gateway with a founder's")

  const [own] = (await founder.ask('signer.status')).candidates
  await carryOut(founder, 'stake.planRemove', { position: own.position })
  expect((await founder.ask('signer.status')).candidates).toEqual([])
  await founder.close()
  await member.close()

  const back = await running(reopen(away, options))
  await until(
    () => back.call('network.sync', {}).catch(() => false),
    'the old address to lead to the new signer',
  )
  await pay(dana, back, '11')
  expect(await totalOf(back)).toBe('111')
  await pay(back, dana, '1')

  const auditor = await running(withWallet('auditor', options))
  await auditor.call('network.join', { link: oldInvite, keepCopy: false })
  await auditor.call('network.setAudit', { enabled: true })
  const { height } = await auditor.call('network.sync', {})
  await until(async () => (await auditor.call('network.status', {})).auditedHeight >= height, 'the audit')
  expect(await auditor.call('network.status', {})).toMatchObject({ state: 'verified', alarm: null })
  expect(await dana.call('network.invite', {})).toMatchObject({ reach: 'anywhere', leadsHere: true })
  const health = (await dana.call('network.health', {})).data
  expect(health.slice(0, 2).map(({ state }) => state)).toEqual(['good', 'good'])
})
