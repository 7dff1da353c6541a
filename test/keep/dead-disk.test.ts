// The founder's disk dies. Each case ends with the network running again, a payment confirmed and nothing lost.
import { cpSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { choosePort } from '../../src/main/io/ports.ts'
import { addMember, carryOut, foundNetwork, PASSWORD, pay, startApp } from '../support/app.ts'
import { scratchFolder } from '../support/scratch.ts'
import { resumeSigner } from '../support/signer.ts'
import { until } from '../support/until.ts'

const RELEASE = join(import.meta.dirname, '../fixtures/homes/0.1.0')
const WORD = { waitSeconds: 0, confirm: true }

function closing(party) {
  onTestFinished(party.close)
  return party
}

async function newComputer(options = {}) {
  const running = closing(await startApp(undefined, options))
  return { ...running, ask: (method, params = {}) => running.call(method, { wallet: 'founder', ...params }) }
}

const heightOf = async (party) => (await party.call('node.status', {})).height
const checkOf = async (party, name) =>
  (await party.call('network.health', {})).data.find(({ check }) => check === name)

async function booksOf(party) {
  await party.ask('wallet.sync')
  const { data } = await party.ask('history.list', { limit: 100 })
  return {
    notes: (await party.ask('note.list')).data,
    history: data.map(({ amount, memo }) => [amount, memo]),
  }
}

async function loseDisk(founder, member) {
  await until(async () => (await heightOf(member)) === (await heightOf(founder)))
  await founder.close()
  rmSync(founder.home, { recursive: true })
}

test("a release's network, whose keys are random, comes back from a backup and a saved ledger", async () => {
  const { time, password, keyPassword, phrase } = JSON.parse(
    readFileSync(join(RELEASE, 'facts.json'), 'utf8'),
  )
  const secrets = { password, keyPassword }
  const age = Date.now() - time
  const now = () => Date.now() - age
  const home = scratchFolder()
  cpSync(join(RELEASE, 'home'), home, { recursive: true })
  const running = await startApp(home, { now, flags: { 'node.port': await choosePort('127.0.0.1') } })
  const founder = closing({
    ...running,
    ask: (method, params) => running.call(method, { wallet: 'founder', ...params }),
  })
  await resumeSigner(founder.call)
  await founder.ask('wallet.unlock', { password })
  await founder.ask('wallet.sync')
  const send = async (from, to, amount) => {
    const { id } = await from.ask('payment.send', { payments: [{ address: to.address, amount }], ...secrets })
    expect((await from.ask('payment.wait', { id })).status).toBe('confirmed')
  }

  expect((await checkOf(founder, 'backup')).state).toBe('bad')
  const backup = await founder.ask('wallet.backup', { password })
  expect(backup.networks).toMatchObject([{ signingKey: true }])
  expect((await checkOf(founder, 'backup')).state).toBe('good')
  const member = closing(await addMember(founder, 'member', { now, keepCopy: true }))
  await send(founder, member, '3')
  const books = await booksOf(founder)
  await loseDisk(founder, member)
  const ledger = (await member.call('network.saveCopy', {})).file.base64
  await member.close()

  const withPhrase = await newComputer({ now })
  await withPhrase.call('wallet.restore', { name: 'founder', password, secret: phrase })
  await withPhrase.call('network.loadCopy', { file: ledger })
  await expect(withPhrase.ask('network.recover', WORD)).rejects.toMatchObject({ code: 'backup_needed' })
  await withPhrase.close()

  const heir = await newComputer({ now })
  const imported = await heir.call('wallet.import', { name: 'founder', password, file: backup.file.base64 })
  expect(imported.networks).toMatchObject([{ signingKey: true, problem: null }])
  await expect(heir.ask('network.recover', { ...WORD, password })).rejects.toMatchObject({
    field: 'keyPassword',
  })
  // The backup knows of blocks that the empty ledger lacks, so even the operator's word does not start it anew.
  await expect(heir.ask('network.recover', { ...WORD, ...secrets })).rejects.toMatchObject({
    code: 'later_ledger',
  })
  expect(await heightOf(heir)).toBe(0)
  const { height } = await heir.call('network.loadCopy', { file: ledger })
  expect(await heir.ask('network.recover', { waitSeconds: 0 })).toMatchObject({ signing: false, height })
  expect(await heir.ask('network.recover', WORD)).toMatchObject({ signing: true })
  expect((await checkOf(heir, 'backup')).state).toBe('good')
  expect(await booksOf(heir)).toEqual(books)

  // The backup has put the network back at the address that the member knows.
  const back = closing(await startApp(member.home, { now }))
  await back.call('wallet.open', { wallet: 'member', password: PASSWORD })
  await send(heir, member, '4')
  await back.call('wallet.sync', { wallet: 'member' })
  expect((await back.call('history.list', { wallet: 'member' })).data.map(({ amount }) => amount)).toEqual([
    '4',
    '3',
  ])
  expect(await back.call('network.status', {})).toMatchObject({ state: 'verified', alarm: null })
})

test("a backup alone brings a network back, since a member's node hands the ledger over", async () => {
  const founder = closing(await foundNetwork())
  const backup = await founder.ask('wallet.backup', { password: PASSWORD })
  const member = closing(await addMember(founder, 'member', { keepCopy: true }))
  await pay(founder, member, '50')
  const books = await booksOf(founder)
  await loseDisk(founder, member)

  const heir = await newComputer()
  await heir.call('wallet.import', { name: 'founder', password: PASSWORD, file: backup.file.base64 })
  expect(await heir.call('network.list', {})).toMatchObject({
    data: [{ id: founder.network, founder: false }],
  })
  expect((await heir.ask('network.recover', { waitSeconds: 0 })).hold.reason).toBe('recovered')
  await member.call('network.sync', {})
  await until(async () => (await heightOf(heir)) === (await heightOf(member)))
  expect(await heir.ask('network.recover', WORD)).toMatchObject({ signing: true })
  expect(await booksOf(heir)).toEqual(books)
  await pay(member, { ...heir, address: founder.address }, '20')
  expect((await heir.ask('history.list')).data[0]).toMatchObject({ amount: '20', status: 'confirmed' })
})

test('the phrase and a saved ledger bring a network back, and a wrong phrase changes nothing', async () => {
  const founder = closing(await foundNetwork())
  const member = closing(await addMember(founder, 'member', { keepCopy: true }))
  await pay(founder, member, '50')
  const books = await booksOf(founder)
  await loseDisk(founder, member)

  const heir = await newComputer()
  await heir.call('network.loadCopy', { file: (await member.call('network.saveCopy', {})).file.base64 })
  await heir.call('wallet.restore', { name: 'wrong', password: PASSWORD, secret: member.phrase })
  await expect(heir.call('network.recover', { wallet: 'wrong', ...WORD })).rejects.toMatchObject({
    code: 'not_the_founder',
  })
  await heir.call('wallet.restore', { name: 'founder', password: PASSWORD, secret: founder.phrase })
  expect(await heir.ask('network.recover', WORD)).toMatchObject({ signing: true })
  expect(await booksOf(heir)).toEqual(books)
  await member.call('network.join', { link: (await heir.call('network.invite', {})).link })
  await pay(member, { ...heir, address: founder.address }, '20')
  expect((await heir.ask('history.list')).data[0]).toMatchObject({ amount: '20', status: 'confirmed' })
})

test("a backup opened beside the living signer pays as a member, and only an operator's backup has keys", async () => {
  const founder = closing(await foundNetwork())
  await founder.call('wallet.create', { name: 'shop', password: PASSWORD })
  const shop = await founder.call('wallet.backup', { wallet: 'shop', password: PASSWORD })
  expect(shop.networks).toMatchObject([{ signingKey: false }])
  expect((await checkOf(founder, 'backup')).state).toBe('warn')

  const file = (await founder.ask('wallet.backup', { password: PASSWORD })).file.base64
  expect((await founder.call('wallet.import', { name: 'again', password: PASSWORD, file })).networks).toEqual(
    [],
  )
  const laptop = await newComputer()
  await laptop.call('wallet.import', { name: 'founder', password: PASSWORD, file })
  await carryOut(laptop, 'payment.plan', { payments: [{ address: founder.address, amount: '1' }] })
  await expect(laptop.call('network.health', {})).rejects.toMatchObject({ code: 'not_a_signer' })

  const member = closing(await addMember(founder, 'member', { keepCopy: true }))
  const own = { password: PASSWORD }
  await pay(founder, member, '5000')
  expect((await member.ask('wallet.backup', own)).networks).toMatchObject([{ signingKey: false }])
  await carryOut(member, 'validator.planRegister', { name: 'Bakery', stake: '2000' })
  expect((await member.ask('wallet.backup', own)).networks).toMatchObject([{ signingKey: true }])
})
