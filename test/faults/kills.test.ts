// SIGKILL at seeded moments. KILLS sets how many and SEED which: `KILLS=200 npm run test:faults` is the long run.
import Sqlite from 'better-sqlite3'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { afterAll, expect, test } from 'vitest'
import { seededRandom } from '../support/seeded.ts'
import { unitsOf } from '../support/stage.ts'
import { until } from '../support/until.ts'
import { ALL_COINS, foundClub } from './party.ts'

const KILLS = Number(process.env.KILLS ?? 12)
/** Lets a length that one quick run cut short grow back, so that the last moments of the work are hit too. */
const REGROWTH = 1.1
const ROUND_TIMEOUT_MS = 180_000
const random = seededRandom(`kills/${process.env.SEED ?? 1}`)

const { founder, member, network, link } = await foundClub()
const [{ id: validator }] = (await member.call('validator.list')).data
afterAll(() => Promise.all([founder.kill(), member.kill()]))

/** How many payments each memo must have made in the end. */
const owed = { welcome: 1 }
const plans = new Map()
let stakes = 0

async function payOnce(payer, payee, memo, count) {
  owed[memo] = count
  const payments = Array.from({ length: count }, (_, i) => ({ address: payee.address, amount: `${i + 1}.5` }))
  expect(await payer.pay(memo, payments)).toMatchObject({ status: 'confirmed', paid: count })
}

/** Each `work` is run once to be killed in, and then again to its end, as a program that lost the answer would. */
const SCENARIOS = {
  sync: {
    victim: member,
    async work() {
      if ((await member.call('network.list')).data.length > 0) await member.call('network.leave', { network })
      await member.call('network.join', { link })
      await member.ask('wallet.rescan')
      expect((await member.ask('wallet.sync')).complete).toBe(true)
    },
  },
  payment: { victim: member, work: (name) => payOnce(member, founder, name, 1) },
  batch: { victim: founder, work: (name) => payOnce(founder, member, name, 31) },
  staking: {
    victim: member,
    async work(name) {
      const confirm = (plan) => member.ask('payment.confirm', { plan, idempotencyKey: name })
      const afresh = async () => {
        await member.ask('wallet.sync')
        plans.set(name, (await member.ask('stake.planAdd', { validator, amount: '2' })).plan)
        return confirm(plans.get(name))
      }
      const { id } = await confirm(plans.get(name) ?? 'none').catch((error) =>
        error.code === 'unknown_plan' ? afresh() : Promise.reject(error),
      )
      expect((await member.ask('payment.wait', { id })).status).toBe('confirmed')
      stakes = plans.size
    },
  },
  'password change': {
    victim: member,
    async work(name) {
      if (member.password === name) return
      await member.ask('wallet.changePassword', { password: member.password, newPassword: name })
      member.password = name
      await member.ask('wallet.backup', { password: name })
    },
    async reopen(name) {
      const candidates = [...new Set([member.password, name])]
      const outcomes = await Promise.all(
        candidates.map((password) =>
          member.unlock(password).then(
            () => 'opens',
            ({ code }) => code,
          ),
        ),
      )
      expect(outcomes.toSorted()).toEqual(['opens', 'wrong_password'].slice(0, candidates.length))
      member.password = candidates[outcomes.indexOf('opens')]
    },
  },
  'block commit': { victim: founder, work: (name) => payOnce(member, founder, name, 2) },
}
const kinds = Object.keys(SCENARIOS)

async function checkNothingIsLost() {
  const rows = [...(await founder.history()), ...(await member.history())]
  const paid = Object.groupBy(
    rows.filter(({ kind }) => kind === 'received'),
    ({ memo }) => memo,
  )
  expect(Object.fromEntries(Object.entries(paid).map(([memo, some]) => [memo, some.length]))).toEqual(owed)
  expect(rows.filter(({ status }) => status !== 'confirmed')).toEqual([])
  const staked = unitsOf((await member.ask('balance.get')).staked)
  expect(staked - (await member.earned())).toBe(unitsOf(String(2 * stakes)))
  expect((await founder.accountedFor()) + (await member.accountedFor())).toBe(ALL_COINS)
}

/** How long each kind of work takes here, so that the kills fall within it on any machine. */
const lengths = {}

test('each kind of work runs undisturbed', async () => {
  for (const [kind, { work }] of Object.entries(SCENARIOS)) {
    const started = performance.now()
    await work(`first ${kind}`)
    lengths[kind] = performance.now() - started
  }
  await checkNothingIsLost()
})

const rounds = Array.from({ length: KILLS }, (_, i) => ({
  number: i + 1,
  kind: kinds[i % kinds.length],
  percent: random(1)[0] % 100,
}))

/** Starts the work and returns that far into it. If it ends sooner, its length is corrected and it is done anew. */
async function reach(kind, percent, name) {
  const started = performance.now()
  const working = SCENARIOS[kind].work(name).then(() => 'done')
  if ((await Promise.race([working, pause((lengths[kind] * percent) / 100)])) !== 'done') {
    return { name, doomed: working.catch((error) => (error.code === 'ended' ? 'killed' : error)) }
  }
  lengths[kind] = performance.now() - started
  return reach(kind, percent, `${name}+`)
}

test.each(rounds)(
  'kill $number: $percent% into $kind',
  async ({ number, kind, percent }) => {
    const { victim, work, reopen = () => victim.unlock() } = SCENARIOS[kind]
    const { name, doomed } = await reach(kind, percent, `round ${number}`)
    await victim.kill()
    await victim.start()
    await reopen(name)
    if (victim === founder) await member.call('network.sync')
    expect(await doomed).toMatch(/^(killed|done)$/)
    await work(name)
    await checkNothingIsLost()
    lengths[kind] *= REGROWTH
  },
  ROUND_TIMEOUT_MS,
)

test('afterwards a fresh replay gives the same chain, and every database is whole', async () => {
  await member.call('network.setAudit', { enabled: true })
  const { height } = await member.call('network.sync')
  await until(async () => (await member.call('network.status')).auditedHeight >= height, 'the audit', 600_000)
  expect((await member.call('network.status')).alarm).toBeNull()
  for (const party of [member, founder]) {
    await party.quit()
    const databases = readdirSync(party.home, { recursive: true }).filter((file) =>
      /\.(wallet|sqlite|db)$/.test(file),
    )
    expect(databases.length).toBeGreaterThan(2)
    for (const file of databases) {
      const database = new Sqlite(join(party.home, file))
      expect(database.pragma('integrity_check', { simple: true }), file).toBe('ok')
      database.close()
    }
  }
})
