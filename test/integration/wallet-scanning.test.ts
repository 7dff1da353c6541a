import { rmSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { afterAll, expect, test } from 'vitest'
import { openStage, textOf } from '../support/stage.ts'

const stage = await openStage()
const member = await stage.cast('member')
const path = join(stage.home, 'networks', stage.chain.chainId, 'light', 'stream.sqlite')
for (const amount of ['1', '2']) await stage.founder.pay(member, amount)
// This leaves no change, so only its key images show that it is the member's.
await member.pay(stage.founder, 'all')
await stage.founder.pay(member, '4')
const history = await member.history()
afterAll(() => stage.close())

function alter(sql, changes = 1) {
  const database = new Database(path)
  expect(database.prepare(sql).run().changes).toBe(changes)
  database.close()
}

const FIRST_PAYMENT = 'position = (SELECT min(position) FROM entries WHERE kind = 0)'

test.each([
  ['an entry is overwritten', () => alter(`UPDATE entries SET bytes = zeroblob(900) WHERE ${FIRST_PAYMENT}`)],
  ['an entry is missing', () => alter(`DELETE FROM entries WHERE ${FIRST_PAYMENT}`)],
  ['a table is missing', () => alter('DROP TABLE entries', 0)],
  ['the file is deleted', () => rmSync(path)],
])('a scan misses nothing when, in the open cache, %s', async (_, damage) => {
  damage()
  await member.ask('wallet.rescan')
  expect(await member.history()).toEqual(history)
  expect(await member.balance()).toMatchObject({ spendable: '4' })
})

test('payments go on arriving when the open cache is deleted again and again', async () => {
  for (const spendable of ['5', '6', '7']) {
    rmSync(path, { force: true })
    await stage.founder.pay(member, '1')
    expect(await member.balance()).toMatchObject({ spendable })
  }
})

test('without the cache and offline, an export has its payments, and says that it lacks the stakes', async () => {
  const { founder, gateway } = stage
  const { asset } = await founder.carryOut('token.planIssue', {
    name: 'Meals',
    ticker: 'MEAL',
    decimals: 0,
    supply: '9',
  })
  await founder.ask('wallet.sync')
  const whole = JSON.parse(textOf(await founder.ask('history.export', { format: 'json' })))
  await stage.restart([founder], () => gateway.close().then(() => rmSync(path)))
  const exported = await founder.ask('history.export', { format: 'json' })
  const lines = JSON.parse(textOf(exported))
  expect(exported.warnings).toEqual([expect.stringContaining('staking columns are blank')])
  expect(lines).toMatchObject(
    whole
      .filter(({ position }) => !position)
      .map(({ amount, balance }) => ({ amount, balance, stakeBalance: '' })),
  )
  // Nothing is left to say whether another token has its ticker.
  expect(lines.find(({ assetId }) => assetId === asset.id).asset).toBe(`MEAL·${asset.id.slice(0, 6)}`)
})
