// Release 0.1.0 and this tree's program, each in processes of its own, on one network.
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { hexOf } from '../../src/main/ledger/fields.ts'
import { slots } from '../../src/main/ledger/records.ts'
import { StateProof } from '../../src/main/verifier/kinds/state.ts'
import { carryOut, foundNetwork, PASSWORD as password, pay } from '../support/app.ts'
import { cliAt } from '../support/cli.ts'
import { releasedCommand } from '../support/release.ts'
import { until } from '../support/until.ts'
import { runProgram } from './program.ts'
import { foundEmbedded } from './rules-1-network.ts'

const released = releasedCommand()
const ASKS_FOR_UPDATE = /version 2 of the rules\. Update Sotto/

const statusOf = (party) => party.call('network.status')
const untilStatus = (party, holds) =>
  until(async () => {
    const status = await statusOf(party)
    return holds(status) && status
  }, String(holds))

async function expectNobodyAccused(party) {
  expect((await statusOf(party)).alarm).toBeNull()
  const { data } = await party.call('provider.list')
  expect(data).toMatchObject([{ state: expect.not.stringMatching('banned'), offences: [] }])
}

describe('the released program, on a network that this one signs', () => {
  let founder, member, keeper, away, books
  const memosOf = async ({ ask }) => (await ask('history.list')).data.map(({ memo }) => memo).filter(Boolean)

  async function booksOf({ ask }) {
    const lists = {}
    for (const list of ['history', 'note', 'payment', 'contact']) lists[list] = await ask(`${list}.list`)
    return lists
  }

  async function lastBlockOfRules1() {
    const { key, codec } = slots.network
    const { file } = await founder.call('proof.state', { key: hexOf(key) })
    const { value } = StateProof.parse(JSON.parse(Buffer.from(file.base64, 'base64')))
    return codec.decode(value).rules[1].from - 1
  }

  beforeAll(async () => {
    const [operator] = await foundEmbedded()
    await operator.close()
    founder = await runProgram({ home: operator.home, wallet: 'operator' })
    founder.address = operator.address
    await founder.ask('wallet.unlock', { password })
    const { link } = await founder.call('network.invite')

    member = await runProgram({ command: released })
    await member.call('wallet.create', { name: 'member', password })
    await member.call('network.join', { link })
    await member.call('network.setAudit', { enabled: true })
    await member.ask('wallet.sync')
    member.address = (await member.ask('address.get')).address

    keeper = await runProgram({ command: released })
    await keeper.call('network.join', { link })
    await keeper.call('node.setFull', { enabled: true })

    away = cliAt(undefined, { command: released })
    await away.json('network', 'join', link)
  })
  afterAll(() => Promise.all([founder, member, keeper].map((party) => party?.close())))

  it('is paid, pays, stakes, audits and keeps a ledger under rules 1', async () => {
    await pay(founder, member, '50', 'welcome')
    await pay(member, founder, '5', 'dues')
    await member.ask('contact.save', { name: 'The treasurer', address: founder.address })
    const [validator] = (await member.call('validator.list')).data
    await carryOut(member, 'stake.planAdd', { validator: validator.id, amount: '10' })
    expect(await memosOf(founder)).toEqual(['dues', 'welcome'])

    const { height } = await statusOf(founder)
    await untilStatus(member, ({ auditedHeight }) => auditedHeight >= height)
    await until(async () => (await keeper.call('node.status')).height >= height)
    await expectNobodyAccused(member)
    books = await booksOf(member)
  })

  it('asks to be updated after the upgrade, refuses to pay, and bans nobody', async () => {
    await founder.cli.json('network', 'upgrade', '--wallet', 'operator', '--yes')
    await untilStatus(founder, ({ rules }) => rules.version === 2)
    // From here on the stream and the blocks hold what the release cannot decode.
    const [{ id: validator }] = (await founder.call('validator.list')).data
    await carryOut(founder, 'stake.planAdd', { validator, amount: '10' })
    await carryOut(founder, 'proposal.planCreate', { validator, issuance: '3' })
    await carryOut(founder, 'payment.plan', {
      payments: [{ address: member.address, amount: '7', memo: 'meanwhile' }],
    })

    for (let round = 0; round < 4; round++) {
      await expect(member.call('network.sync')).rejects.toThrow(ASKS_FOR_UPDATE)
    }
    const lastOfRules1 = await lastBlockOfRules1()
    expect(await untilStatus(member, ({ auditedHeight }) => auditedHeight >= lastOfRules1)).toMatchObject({
      state: 'stale',
      reason: expect.stringMatching(ASKS_FOR_UPDATE),
      auditedHeight: lastOfRules1,
    })
    const payments = [{ address: founder.address, amount: '1' }]
    await expect(member.ask('payment.send', { payments })).rejects.toThrow(ASKS_FOR_UPDATE)
    await expectNobodyAccused(member)
    expect(await booksOf(member)).toEqual(books)
  })

  it('stops its own ledger at the last block of rules 1', async () => {
    await until(async () => (await keeper.call('node.status')).problem)
    expect(await keeper.call('node.status')).toMatchObject({
      height: await lastBlockOfRules1(),
      problem: expect.stringMatching(ASKS_FOR_UPDATE),
    })
  })

  it('asks the same if it was off during the upgrade', async () => {
    const { stdout } = await away.run(['--json', 'network', 'sync'])
    expect(JSON.parse(stdout).error.message).toMatch(ASKS_FOR_UPDATE)
    expect((await away.json('provider', 'list')).data).toMatchObject([{ offences: [] }])
  })

  it('leaves a home in which this program carries on, with nothing lost', async () => {
    await member.close()
    member = { ...(await runProgram({ home: member.home })), address: member.address }
    await member.ask('wallet.unlock', { password })
    await member.ask('wallet.sync')
    const updated = await booksOf(member)
    for (const [list, { data }] of Object.entries(books)) {
      expect(data.length, list).toBeGreaterThan(0)
      for (const row of data)
        expect(
          updated[list].data.find(({ id }) => id === row.id),
          list,
        ).toMatchObject(row)
    }
    await pay(member, founder, '2', 'updated')
    expect(await memosOf(member)).toEqual(['updated', 'meanwhile', 'dues', 'welcome'])
    await carryOut(member, 'stake.planRemove', { position: (await member.ask('stake.list')).data[0].id })

    const { height } = await statusOf(founder)
    const status = await untilStatus(member, ({ auditedHeight }) => auditedHeight >= height)
    expect(status.rules.version).toBe(2)
    await expectNobodyAccused(member)
  })

  it('leaves a ledger that this program takes on from there', async () => {
    await keeper.close()
    keeper = await runProgram({ home: keeper.home })
    const { height } = await statusOf(founder)
    await until(async () => (await keeper.call('node.status')).height >= height)
    expect((await keeper.call('node.status')).problem).toBeNull()
  })
})

it('the released program asks to be updated when it is invited to a network founded on rules 2', async () => {
  const founder = await foundNetwork()
  onTestFinished(founder.close)
  const { link } = await founder.call('network.invite', {})
  const old = cliAt(undefined, { command: released })
  const { code, stderr } = await old.run(['network', 'join', link])
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Update Sotto/)])
  expect((await old.json('network', 'list')).data).toEqual([])
})
