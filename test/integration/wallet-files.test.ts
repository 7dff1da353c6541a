import { HDKey } from '@scure/bip32'
import { mnemonicToSeedSync } from '@scure/bip39'
import { readdirSync } from 'node:fs'
import { afterAll, expect, test } from 'vitest'
import { PASSWORD as password, startApp } from '../support/app.ts'

const PHRASE = 'legal winner thank year wave sausage worth useful legal winner thank yellow'
const MINUTE = 60_000

let skipped = 0
const { app, call, events, close } = await startApp(undefined, {
  now: () => Date.now() + skipped,
  flags: { 'wallet.autoLockMinutes': 5 },
})
afterAll(close)

const wallet = 'Büro'
const fails = (method, params, error) => expect(call(method, params)).rejects.toMatchObject(error)
const stateOf = async (name) => (await call('wallet.list', {})).data.find((each) => each.name === name).state
const files = () => readdirSync(app.home.wallets).filter((file) => !file.endsWith('-journal'))

test('bad input makes no file', async () => {
  const restore = { name: wallet, password, secret: PHRASE }
  await fails(
    'wallet.restore',
    { ...restore, secret: PHRASE.replace('worth', 'wroth') },
    { code: 'invalid_phrase', field: 'secret' },
  )
  await fails('wallet.restore', { ...restore, kind: 'seed' }, { code: 'invalid_key' })
  await fails('wallet.restore', { ...restore, kind: 'secretKey', secret: 'abcd' }, { code: 'invalid_key' })
  await fails('wallet.restore', { ...restore, kind: 'viewKey' }, { code: 'invalid_key' })
  await fails('wallet.restore', { ...restore, password: '' }, { code: 'invalid_password' })
  await fails('wallet.restore', { ...restore, since: '2999-01-01T00:00:00Z' }, { code: 'invalid_date' })
  for (const name of ['../escape', 'a/b', '.hidden', 'nul', 'a\nb'])
    await fails('wallet.create', { name, password }, { code: 'invalid_name' })
  expect(files()).toEqual([])
})

test('a restore onto an existing name overwrites nothing', async () => {
  const summary = await call('wallet.restore', {
    name: wallet,
    password,
    secret: PHRASE.toUpperCase(),
    hint: 'stable',
  })
  expect(summary).toEqual({ name: wallet, state: 'unlocked', hint: 'stable', watchOnly: false })
  await fails('wallet.create', { name: 'BU\u0308RO', password }, { code: 'wallet_exists' })
  expect(await call('key.reveal', { wallet, password })).toEqual({
    kind: 'phrase',
    secret: PHRASE,
    hasPassphrase: false,
  })
})

test("a phrase, its seed and the seed's extended key are one key; a passphrase makes another", async () => {
  const seed = mnemonicToSeedSync(PHRASE)
  const add = { wallet, password, name: 'Second' }
  await fails(
    'key.add',
    { ...add, kind: 'seed', secret: Buffer.from(seed).toString('hex') },
    { code: 'key_exists' },
  )
  await fails(
    'key.add',
    { ...add, kind: 'xprv', secret: HDKey.fromMasterSeed(seed).privateExtendedKey },
    { code: 'key_exists' },
  )
  await call('key.add', { ...add, secret: PHRASE, passphrase: 'extra', keyPassword: 'second' })
  expect((await call('key.list', { wallet })).data).toMatchObject([
    { name: 'Main' },
    { name: 'Second', hasSecondPassword: true },
  ])
})

test('a key is shown only for the password, and its second password if it has one', async () => {
  const reveal = { wallet, password, key: 'Second' }
  await fails('key.viewKey', { wallet, password: 'wrong' }, { code: 'wrong_password', field: 'password' })
  await fails('key.reveal', reveal, { code: 'key_password_needed', field: 'keyPassword' })
  await fails(
    'key.reveal',
    { ...reveal, keyPassword: 'wrong' },
    { code: 'wrong_password', field: 'keyPassword' },
  )
  expect(await call('key.setSecondPassword', { ...reveal, keyPassword: 'second' })).toMatchObject({
    hasSecondPassword: false,
  })
  expect(await call('key.reveal', reveal)).toMatchObject({ secret: PHRASE, hasPassphrase: true })
})

test('locks after five idle minutes, and activity puts that off', async () => {
  const idle = async (minutes) => {
    for (let half = 0; half < 2 * minutes; half++) {
      skipped += MINUTE / 2
      await stateOf(wallet)
    }
    return stateOf(wallet)
  }
  expect(await idle(4)).toBe('unlocked')
  await call('wallet.touch', { wallet })
  expect(await idle(4)).toBe('unlocked')
  events.length = 0
  expect(await idle(1)).toBe('locked')
  expect(events).toEqual([{ name: 'changed', data: { what: 'wallets' } }])
})

test.each([
  ['eight hours of sleep', 480 * MINUTE],
  ['a sleep shorter than the idle time', 2 * MINUTE],
  ['a clock set back', -60 * MINUTE],
])('nothing is signed after %s', async (_, jump) => {
  await call('wallet.unlock', { wallet, password })
  skipped += jump
  await fails('network.found', { wallet, name: 'Club', supply: '1' }, { code: 'wallet_locked' })
})

test('renames, changes its password, closes and opens locked', async () => {
  await call('wallet.rename', { wallet, name: 'Office' })
  await call('wallet.changePassword', {
    wallet: 'office',
    password,
    newPassword: 'new password',
    hint: 'fresh',
  })
  await call('wallet.close', { wallet: 'Office' })
  expect(files()).toEqual(['Office.wallet'])
  expect((await call('wallet.list', {})).data).toEqual([
    { name: 'Office', state: 'closed', hint: 'fresh', watchOnly: null },
  ])
  await fails('key.list', { wallet: 'Office' }, { code: 'wallet_closed' })
  await fails('wallet.open', { wallet, password }, { code: 'unknown_wallet' })
  await fails('wallet.open', { wallet: 'Office', password }, { code: 'wrong_password' })
  const opening = { wallet: 'Office', password: 'new password' }
  expect(await Promise.all([call('wallet.open', opening), call('wallet.open', opening)])).toMatchObject([
    { state: 'locked' },
    { state: 'locked' },
  ])
})
