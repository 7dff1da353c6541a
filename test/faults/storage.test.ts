import { execFileSync } from 'node:child_process'
import { chmodSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { seededRandom } from '../support/seeded.ts'
import { until } from '../support/until.ts'
import { ALL_COINS, foundClub } from './party.ts'

const { founder, member, network } = await foundClub()
afterAll(() => Promise.all([founder.kill(), member.kill()]))

const isLinux = process.platform === 'linux'
const fails = (promise, code) => expect(promise).rejects.toMatchObject({ code })
const pay = (payer, payee, memo) => payer.pay(memo, [{ address: payee.address, amount: '1' }])
const timesPaid = async (payee, memo) => (await payee.history()).filter((row) => row.memo === memo).length
const walletFiles = () =>
  readdirSync(join(member.home, 'wallets')).filter((file) => !file.endsWith('-journal'))

async function checkNothingIsLost() {
  expect((await founder.accountedFor()) + (await member.accountedFor())).toBe(ALL_COINS)
}

async function restart(party, meanwhile, wrapper) {
  await party.quit()
  await meanwhile?.()
  await party.start(wrapper)
  await party.unlock()
}

/** Every change is refused with this code, and nothing leaves the computer. */
async function checkRefusals(code) {
  const { password } = member
  await fails(member.call('wallet.create', { name: 'another', password }), code)
  await fails(member.ask('wallet.changePassword', { password, newPassword: 'never stored' }), code)
  await fails(member.ask('contact.save', { name: 'Founder', address: founder.address }), code)
  await fails(pay(member, founder, code), code)
  expect(await member.ask('balance.get')).toMatchObject({ pending: '0' })
  expect((await member.ask('contact.list')).data).toEqual([])
  expect(walletFiles()).toEqual(['member.wallet'])
  expect(await timesPaid(founder, code)).toBe(0)
}

// A limit on the size of its files makes the kernel refuse a process's writes, and can be lifted again.
describe.skipIf(!isLinux)('a full disk', () => {
  const limit = (party, bytes) => execFileSync('prlimit', ['--pid', String(party.pid), `--fsize=${bytes}:`])

  test('is named as the cause, and the same app goes on once there is room', async () => {
    limit(member, 0)
    await checkRefusals('disk_full')
    await pay(founder, member, 'while full')
    await fails(member.ask('wallet.sync'), 'disk_full')
    limit(member, 'unlimited')
    expect(await timesPaid(member, 'while full')).toBe(1)
    expect((await pay(member, founder, 'disk_full')).status).toBe('confirmed')
    await restart(member)
    await checkNothingIsLost()
  })

  test('that fills in the middle of a write loses nothing', async () => {
    limit(member, statSync(join(member.home, 'wallets', 'member.wallet')).size)
    let made = 0
    const labelling = async () => {
      for (; ; made++) await member.ask('address.create', { label: 'x'.repeat(500) })
    }
    await fails(labelling(), 'disk_full')
    await member.kill()
    await member.start()
    await member.unlock()
    expect((await member.ask('address.list', { limit: 100 })).data).toHaveLength(made + 1)
    await checkNothingIsLost()
  })

  test("under the founder's node holds blocks up, and they go on once there is room", async () => {
    limit(founder, 0)
    const paying = pay(member, founder, 'node full')
    await until(
      async () => (await founder.call('node.status')).problem?.includes('disk is full'),
      'the node to name the disk',
    )
    limit(founder, 'unlimited')
    expect((await paying).status).toBe('confirmed')
    await restart(founder)
    expect(await timesPaid(founder, 'node full')).toBe(1)
    await checkNothingIsLost()
  })
})

describe.skipIf(process.platform === 'win32')('a read-only folder', () => {
  // Permissions bind the superuser only without this capability.
  const unprivileged =
    process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : []

  function protect(folder, isWritable) {
    for (const path of ['', ...readdirSync(folder, { recursive: true })].map((name) => join(folder, name))) {
      chmodSync(path, (statSync(path).isDirectory() ? 0o500 : 0o400) | (isWritable ? 0o200 : 0))
    }
  }

  test('as the home stops the app with a clear error', async () => {
    await member.quit()
    protect(member.home, false)
    await fails(member.start(unprivileged), 'not_writable')
    await member.ended
    protect(member.home, true)
    await member.start()
    await member.unlock()
  })

  test('of wallets lets the history be read and the phrase be shown, and changes nothing', async () => {
    const wallets = join(member.home, 'wallets')
    const history = await member.history()
    const digest = () => readFileSync(join(wallets, 'member.wallet')).toString('base64')
    await restart(member, () => protect(wallets, false), unprivileged)
    const before = digest()
    expect(await member.history()).toEqual(history)
    expect((await member.ask('key.reveal', { password: member.password })).kind).toBe('phrase')
    await checkRefusals('not_writable')
    expect(digest()).toBe(before)
    await restart(member, () => protect(wallets, true))
    await checkNothingIsLost()
  })
})

describe('a damaged chain cache rebuilds itself', () => {
  const random = seededRandom(`storage/${process.env.SEED ?? 1}`)
  const DAMAGE = {
    deleted: (path) => rmSync(path),
    'cut in half': (path) => truncateSync(path, Math.floor(statSync(path).size / 2)),
    overwritten: (path) => writeFileSync(path, random(statSync(path).size)),
    'with bits flipped past its first page': (path) => {
      const bytes = readFileSync(path)
      for (let at = 8192; at < bytes.length; at += 1 + random(1)[0]) bytes[at] ^= 1 << (random(1)[0] % 8)
      writeFileSync(path, bytes)
    },
  }

  test.each(Object.keys(DAMAGE))('%s', async (kind) => {
    const folder = join(member.home, 'networks', network, 'light')
    const history = await member.history()
    await restart(member, () => {
      const caches = readdirSync(folder).filter((file) => file.endsWith('.sqlite'))
      expect(caches).toContain('stream.sqlite')
      for (const file of caches) DAMAGE[kind](join(folder, file))
    })
    expect(await member.history()).toEqual(history)
    expect((await pay(member, founder, kind)).status).toBe('confirmed')
    await checkNothingIsLost()
  })
})
