// The accidents that befall a signer. Each ends with a payment confirmed, and nothing lost.
import { renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { newSignerState, writeSignerFile } from '../../src/main/node/signer/signer-file.ts'
import { addMember, foundNetwork, PASSWORD, pay, startApp } from '../support/app.ts'
import { scratchFolder } from '../support/scratch.ts'
import { copyHome, holdOf, reopen } from '../support/signer.ts'
import { until } from '../support/until.ts'

const DAY = 86_400_000
const WORD = { waitSeconds: 0, confirm: true }

function clockOf() {
  const clock = { ahead: 0, now: () => Date.now() + clock.ahead }
  return clock
}

function closing(party) {
  onTestFinished(() => party.close())
  return party
}

const nodeOf = (party) => party.call('node.status', {})
const totalOf = async (party) => (await party.ask('wallet.sync'), (await party.ask('balance.get')).total)
const refusalToPay = (from, to) =>
  from.ask('payment.send', { payments: [{ address: to.address, amount: '1' }] }).catch((error) => error)

async function isLevel(member, founder) {
  await member.call('network.sync', {})
  return (await nodeOf(member)).height === (await nodeOf(founder)).height
}

/** A founder who has paid 100 to a member, who keeps a full copy unless told otherwise. */
async function coop({ options = {}, keepsCopy = true } = {}) {
  const founder = closing(await foundNetwork({}, options))
  const member = closing(await addMember(founder, 'member', options))
  await member.call('node.setFull', { enabled: keepsCopy })
  await pay(founder, member, '100')
  if (keepsCopy) await until(() => isLevel(member, founder))
  return { founder, member }
}

/** The founder's home is copied, pays 20 more a day later, and is then replaced by the copy. */
async function putBack({ founder, member }, clock) {
  await founder.close()
  const copy = copyHome(founder.home)
  clock.ahead += DAY
  const options = { now: clock.now }
  const original = closing(await reopen(founder, options))
  await member.call('network.sync', {})
  await pay(original, member, '20')
  if ((await nodeOf(member)).running) await until(() => isLevel(member, original))
  await member.app.networks.get().reporter.refresh()
  const { height } = await nodeOf(original)
  await original.close()
  rmSync(founder.home, { recursive: true })
  copyHome(copy, founder.home)
  return height
}

async function newComputer(name, secret, link) {
  const running = closing(await startApp())
  await running.call('wallet.restore', { name, password: PASSWORD, secret })
  await running.call('network.join', { link })
  return { ...running, ask: (method, params = {}) => running.call(method, { wallet: name, ...params }) }
}

async function expectWhole(founder, member, total) {
  expect(await totalOf(member)).toBe(total)
  for (const party of [founder, member]) expect((await party.call('network.status', {})).alarm).toBeNull()
}

test("a dead disk: the phrase and a member's copy bring the network back", async () => {
  const { founder, member } = await coop()
  const { height } = await nodeOf(founder)
  const { link } = await member.call('network.invite', {})
  const heir = { ...(await newComputer('founder', founder.phrase, link)), address: founder.address }

  await heir.call('wallet.create', { name: 'stranger', password: PASSWORD })
  await expect(heir.call('network.recover', { ...WORD, wallet: 'stranger' })).rejects.toMatchObject({
    code: 'not_the_founder',
  })
  expect(await nodeOf(heir)).toMatchObject({ hold: null, signing: false })
  await expect(heir.ask('network.recover', WORD)).rejects.toMatchObject({ code: 'signer_running' })

  await founder.close()
  rmSync(founder.home, { recursive: true })
  expect(await heir.ask('network.recover')).toMatchObject({ height, hold: { reason: 'recovered' } })
  expect((await refusalToPay(heir, member)).code).toBe('signer_held')
  expect(await heir.ask('network.recover', WORD)).toMatchObject({ signing: true, hold: null })

  await member.call('network.join', { link: (await heir.call('network.invite', {})).link })
  await pay(heir, member, '5')
  await expectWhole(heir, member, '105')
  await pay(member, heir, '1')
})

test('a day-old copy: a member whom it cannot dial hands it the day back, and it carries on', async () => {
  const clock = clockOf()
  const options = { now: clock.now }
  const { founder, member } = await coop({ options })
  const height = await putBack({ founder, member }, clock)

  const restored = closing(await reopen(founder, options))
  expect(await refusalToPay(restored, member)).toMatchObject({
    code: 'signer_held',
    message: expect.stringContaining('sotto network recover'),
  })
  await member.call('network.sync', {})
  expect(await holdOf(restored, (hold) => hold.height === height)).toMatchObject({
    reason: 'copy',
    members: 1,
  })

  // In steps that the member does not take for sleep.
  for (const step of [18_000, 18_000]) {
    clock.ahead += step
    await member.app.networks.get().reporter.refresh()
  }
  await until(async () => (await nodeOf(restored)).signing)
  await pay(restored, member, '3')
  await expectWhole(restored, member, '123')
})

test('a member who has slept since the signer fell silent does not say that it saw the end', async () => {
  const clock = clockOf()
  const options = { now: clock.now }
  const { founder, member } = await coop({ options, keepsCopy: false })
  const { reporter } = member.app.networks.get()
  await reporter.refresh()
  await founder.close()
  await until(async () => (await reporter.refresh(), !reporter.hearsSigner))
  clock.ahead += 60_000

  const copy = closing(await reopen(founder, options, copyHome(founder.home)))
  const heard = vi.spyOn(copy.app.networks.get().node.signer.members, 'hear')
  await until(
    async () => (await member.call('network.sync', {}), await reporter.refresh(), heard.mock.lastCall),
  )
  expect(heard.mock.calls.map(([, report]) => report.signer)).not.toContain('lost')
})

test('a day-old copy that was shown a rival history waits for the rest of its own before it signs', async () => {
  const clock = clockOf()
  const options = { now: clock.now }
  const { founder, member } = await coop({ options })
  const { id } = member.app.networks.get()
  await putBack({ founder, member }, clock)
  await member.close()
  writeSignerFile(join(founder.home, 'networks', id), {
    ...newSignerState('forked'),
    rivalHeight: 2,
    copies: 1,
  })

  const restored = closing(await reopen(founder, options))
  await restored.call('network.sync', {})
  const recovery = restored.call('network.recover', { confirm: true, waitSeconds: 3600 })
  const back = closing(await reopen(member, options))
  expect(await recovery).toMatchObject({ signing: true })
  await pay(restored, back, '3')
  await expectWhole(restored, back, '123')
})

test('a day-old copy that no member can fill refuses even its operator, until those blocks are given up', async () => {
  const clock = clockOf()
  const options = { now: clock.now }
  const { founder, member } = await coop({ options, keepsCopy: false })
  const height = await putBack({ founder, member }, clock)
  const restored = closing(await reopen(founder, options))
  await member.call('network.sync', {})
  const hold = await holdOf(restored, ({ laterHeight }) => laterHeight !== null)
  expect(hold.laterHeight).toBe(height)
  await expect(restored.call('network.recover', WORD)).rejects.toMatchObject({ code: 'later_ledger' })
  await expectWhole(restored, member, '120')

  await member.close()
  expect(await restored.call('network.recover', { ...WORD, abandon: true })).toMatchObject({ signing: true })
})

test('a clock that is a year ahead for a moment dates no block, and issues nothing', async () => {
  const clock = clockOf()
  const founder = closing(await foundNetwork({ heartbeatSeconds: 1 }, { now: clock.now }))
  const member = closing(await addMember(founder))
  const supply = async () => (await founder.call('network.supply', {})).data[0].total
  const before = await supply()

  clock.ahead = 365 * DAY
  const { height } = await holdOf(founder, ({ reason }) => reason === 'clock')
  expect((await refusalToPay(founder, member)).message).toMatch(/Correct the clock/)
  expect(await until(async () => (await nodeOf(founder)).clockWarning)).toMatch(
    /365 days ahead of a connected member's/,
  )
  await founder.close()
  const again = closing(await reopen(founder, { now: clock.now }))
  expect(await nodeOf(again)).toMatchObject({ height, signing: false, hold: { reason: 'clock' } })

  clock.ahead = 0
  await until(async () => (await nodeOf(again)).signing)
  await again.ask('wallet.unlock', { password: PASSWORD })
  await member.call('network.sync', {})
  await pay(again, member, '7')
  await expectWhole(again, member, '7')
  expect((await again.call('network.supply', {})).data[0].total).toBe(before)
})

test('a moved home: renamed it just runs, and on another disk it takes one word', async () => {
  const { founder, member } = await coop()
  await founder.close()
  const renamed = join(scratchFolder(), 'home')
  renameSync(founder.home, renamed)
  const old = closing(await reopen(founder, {}, renamed))
  expect(await nodeOf(old)).toMatchObject({ signing: true, hold: null })
  const total = await totalOf(old)
  await old.close()

  const moved = closing(await reopen(founder, {}, copyHome(renamed)))
  expect((await holdOf(moved)).reason).toBe('copy')
  expect(await totalOf(moved)).toBe(total)
  const onAnother = await moved.call('network.recover', { ...WORD, reason: 'clock' })
  expect(onAnother).toMatchObject({ signing: false, hold: { reason: 'copy' } })
  expect(await moved.call('network.recover', WORD)).toMatchObject({ signing: true })
  await member.call('network.sync', {})
  await pay(moved, member, '2')
  await expectWhole(moved, member, '102')
})

test('a signer that stands by hands over to a new computer, and pays through it', async () => {
  const { founder, member } = await coop({ keepsCopy: false })
  expect(await founder.call('node.standBy', {})).toMatchObject({
    signing: false,
    hold: { reason: 'standby' },
  })
  expect((await refusalToPay(founder, member)).code).toBe('signer_held')

  const heir = await newComputer('founder', founder.phrase, (await founder.call('network.invite', {})).link)
  expect(await heir.ask('network.recover', WORD)).toMatchObject({ signing: true })
  const { link } = await heir.call('network.invite', {})
  for (const party of [founder, member]) await party.call('network.join', { link })
  await pay(founder, member, '4')
  await expectWhole(heir, member, '104')
  await expect(founder.call('network.recover', WORD)).rejects.toMatchObject({ code: 'signer_running' })
})
