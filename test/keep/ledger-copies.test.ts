// Members' copies of the ledger: kept, counted, saved as files and loaded again.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, expect, test } from 'vitest'
import { encodePart, readParts } from '../../src/main/app/copies/ledger-part.ts'
import { encodeRun, expandRun } from '../../src/main/ledger/consensus/block-run.ts'
import { addMember, foundNetwork, PASSWORD, pay, startApp, withWallet } from '../support/app.ts'
import { cliAt } from '../support/cli.ts'
import { scratchFolder } from '../support/scratch.ts'
import { until } from '../support/until.ts'

const DAY = 86_400_000
const parties = []
const track = (party) => parties[parties.push(party) - 1]
afterAll(() => Promise.all(parties.map(({ close }) => close())))

const clock = { ahead: 0, now: () => Date.now() + clock.ahead }
const { now } = clock
const founder = track(await foundNetwork({}, { now }))
const member = track(await withWallet('member', { now }))
const joined = await member.call('network.join', { link: (await founder.call('network.invite', {})).link })
member.address = (await member.ask('address.get')).address
await pay(founder, member, '10')

const save = async (party, params = {}) =>
  Buffer.from((await party.call('network.saveCopy', params)).file.base64, 'base64')
const load = (party, bytes, params = {}) =>
  party.call('network.loadCopy', { file: Buffer.from(bytes).toString('base64'), ...params })
const partOf = async (bytes) => (await readParts(new Uint8Array(bytes)))[0]
const checkOf = async (name) =>
  (await founder.call('network.health', {})).data.find(({ check }) => check === name)

const whole = await save(member)
const part = await partOf(whole)
const { height } = part.head.header
const halves = [
  encodePart({ ...part, runs: (await partOf(await save(member, { to: 2 }))).runs }),
  await save(member, { from: 3, to: height }),
]

test('a member keeps a full copy unless told not to, and the founder counts it', async () => {
  expect(joined.fullNode).toBe(true)
  const light = track(await addMember(founder, 'light', { now, keepCopy: false }))
  await expect(light.call('network.saveCopy', {})).rejects.toMatchObject({ code: 'not_full_node' })
  const copiesOf = async () => (await founder.call('network.health', {})).copies
  await until(async () => (await copiesOf())[0]?.height >= height)
  expect(await copiesOf()).toMatchObject([{ kind: 'member' }])
  expect(await checkOf('copies')).toMatchObject({
    state: 'good',
    summary: expect.stringMatching(/^1 member/),
  })

  expect(await load(light, whole)).toMatchObject({ added: height, complete: true })
  expect(await load(light, whole)).toMatchObject({ added: 0, complete: true })
  await until(async () => (await copiesOf()).length === 2)
  await light.close()
})

test('one joins from a file, whole or in parts, and is then paid', async () => {
  const newcomer = track(await withWallet('newcomer', { now }))
  await expect(load(newcomer, halves[1])).rejects.toMatchObject({ code: 'copy_out_of_order' })
  expect(await load(newcomer, halves[0])).toMatchObject({ id: founder.network, added: 2 })
  expect(await load(newcomer, halves[1])).toMatchObject({ complete: true })
  await pay(member, { ...newcomer, address: (await newcomer.ask('address.get')).address }, '2')
  expect((await newcomer.ask('history.list')).data).toMatchObject([{ amount: '2' }])
  await newcomer.close()
})

const flipped = (bytes, at) => Uint8Array.from(bytes).with(at, bytes.at(at) ^ 1)
function withFalseSignature(signed) {
  const [vote] = signed.commit.signatures
  const signatures = [{ ...vote, signature: flipped(vote.signature, 0) }]
  return { ...signed, commit: { ...signed.commit, signatures } }
}
const withRun = (run, last = height) => encodePart({ ...part, runs: [{ last, run }] })
const blocks = expandRun(part.runs[0].run)

test('a file that is damaged, false or something else is refused by name, and leaves nothing', async () => {
  const backup = Buffer.from(
    (await member.ask('wallet.backup', { password: PASSWORD })).file.base64,
    'base64',
  )
  const empty = track(await startApp(undefined, { now }))
  for (const [bytes, code, words] of [
    [whole.subarray(0, -1), 'copy_damaged', /cut short/],
    [whole.subarray(0, 20), 'copy_damaged', /cut short/],
    [flipped(whole, -40), 'copy_damaged', /altered/],
    [Buffer.concat([whole, whole]), 'copy_damaged', /follows its end/],
    [Buffer.concat([halves[0], whole]), 'copy_damaged', /belong together/],
    [
      Buffer.from(whole.toString('latin1').replaceAll('\r\n', '\n'), 'latin1'),
      'copy_damaged',
      /as if it were text/,
    ],
    [Uint8Array.from(whole).with(16, 2), 'newer_release', /Update/],
    [gzipSync(whole), 'not_a_copy', /unpack/],
    [backup, 'not_a_copy', /Import a backup/],
    [new Uint8Array(), 'not_a_copy', /empty/],
    [withRun(part.runs[0].run.subarray(0, -1)), 'copy_damaged', /cannot be read/],
    [withRun(encodeRun(blocks.slice(1))), 'copy_damaged', /out of order/],
    [withRun(part.runs[0].run, height + 1), 'copy_damaged', /out of order/],
    [encodePart({ ...part, head: withFalseSignature(part.head) }), 'copy_damaged', /not signed/],
    [withRun(encodeRun(blocks.with(-1, withFalseSignature(blocks.at(-1))))), 'false_copy', /validators/],
  ]) {
    await expect(load(empty, bytes)).rejects.toMatchObject({
      code,
      field: 'file',
      message: expect.stringMatching(words),
    })
    expect((await empty.call('network.list', {})).data).toEqual([])
  }
  await expect(
    empty.call('wallet.import', { name: 'w', password: PASSWORD, file: whole.toString('base64') }),
  ).rejects.toMatchObject({ code: 'not_a_backup' })
  expect(await load(empty, Buffer.concat(halves))).toMatchObject({ complete: true })
  await empty.close()
})

test("another network's ledger is refused, even under the same name, unless it is to be joined", async () => {
  const other = track(await foundNetwork({}, { now }))
  await expect(load(other, whole)).rejects.toMatchObject({
    code: 'other_network',
    message: expect.stringContaining('also called "Test Co-op"'),
  })
  expect(readdirSync(join(other.home, 'networks')).sort()).toEqual(['current', other.network])
  expect(await load(other, whole, { join: true })).toMatchObject({ id: founder.network })
  await other.close()
})

test('a file of another history is refused by a full node and by a light one', async () => {
  const rival = track(await startApp(undefined, { now }))
  await load(rival, encodePart({ ...(await partOf(await save(member, { to: 2 }))), providers: [] }))
  await rival.call('wallet.restore', { name: 'w', password: PASSWORD, secret: founder.phrase })
  await rival.call('network.recover', { wallet: 'w', waitSeconds: 0, confirm: true })
  await rival.call('wallet.sync', { wallet: 'w' })
  const { id } = await rival.call('payment.send', {
    wallet: 'w',
    payments: [{ address: member.address, amount: '1' }],
  })
  await rival.call('payment.wait', { wallet: 'w', id })
  const file = await save(rival)
  await rival.close()
  const light = track(await addMember(founder, 'light', { now, keepCopy: false }))
  await expect(load(light, file)).rejects.toMatchObject({ code: 'other_history' })
  expect((await light.call('network.list', {})).data[0].fullNode).toBe(false)
  await light.close()

  const offline = track(await startApp(undefined, { now }))
  await load(offline, encodePart({ ...(await partOf(await save(member))), providers: [] }))
  await expect(load(offline, file)).rejects.toMatchObject({ code: 'other_history' })
  await offline.close()
})

test('the command line joins with a copy, saves it, and loads a file of several parts', async () => {
  const folder = scratchFolder()
  const [first, second] = [cliAt(), cliAt(join(folder, 'new home'))]
  await first.json('network', 'join', (await founder.call('network.invite', {})).link)
  const saved = await first.json('network', 'save-copy', '-o', join(folder, 'saved'))
  expect(saved.height).toBeGreaterThanOrEqual(height)
  expect((await partOf(readFileSync(saved.file))).head.header.height).toBe(saved.height)

  writeFileSync(join(folder, 'half'), halves[0])
  const refused = await second.run(['network', 'load-copy', join(folder, 'half')])
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('cut short')])
  writeFileSync(join(folder, 'parts'), Buffer.concat(halves))
  expect(await second.json('network', 'load-copy', join(folder, 'parts'))).toMatchObject({ complete: true })

  await first.json('wallet', 'create', 'w')
  const backup = await first.json('wallet', 'backup', '-o', join(folder, 'backup'))
  expect((await cliAt().json('wallet', 'import', 'w', backup.file)).networks).toMatchObject([
    { id: founder.network },
  ])
})

test('the health list notices copies that have aged, and a network that stood still', async () => {
  await member.close()
  expect(await checkOf('alwaysOn')).toMatchObject({
    state: 'warn',
    summary: expect.stringMatching(/day old/),
  })
  clock.ahead = 8 * DAY
  expect(await checkOf('copies')).toMatchObject({
    state: 'bad',
    summary: expect.stringMatching(/8 days ago/),
  })
  await founder.ask('wallet.unlock', { password: PASSWORD })
  await pay(founder, founder, '1')
  await save(founder)
  expect(await checkOf('copies')).toMatchObject({
    state: 'warn',
    summary: expect.stringMatching(/1 saved file/),
  })
  expect((await checkOf('alwaysOn')).summary).toMatch(/stood still for 7 days/)
})
