// The network that release 0.1.0 left in test/fixtures/homes/, upgraded with the delays that a real one has.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { choosePort } from '../../src/main/io/ports.ts'
import { addMember, carryOut, pay, startApp } from '../support/app.ts'
import { FIXTURES } from '../support/frozen-chains.ts'
import { copyHome } from '../support/signer.ts'
import { DAY } from '../support/stage.ts'
import { until } from '../support/until.ts'

const FROZEN = join(FIXTURES, 'homes/0.1.0')
const { time, password, keyPassword, answers } = JSON.parse(readFileSync(join(FROZEN, 'facts.json'), 'utf8'))

test("a release's founder upgrades its network, keeps its books, and is audited from the first block", async () => {
  const home = copyHome(join(FROZEN, 'home'))
  const flags = { 'node.port': await choosePort('127.0.0.1') }
  let age = Date.now() - time
  const now = () => Date.now() - age
  let founder
  onTestFinished(() => founder?.close())

  /** Starts the founder's app so much later, and gives the rules once a block of that day is verified. */
  async function rulesAfter(milliseconds) {
    await founder?.close()
    age -= milliseconds
    const running = await startApp(home, { now, flags })
    const secrets = (method) => (method === 'payment.confirm' ? { password, keyPassword } : {})
    const ask = (method, params) => running.call(method, { wallet: 'founder', ...secrets(method), ...params })
    founder = { ...running, ask }
    await ask('wallet.open', { password })
    await until(async () => (await running.call('network.status', {})).state === 'verified')
    await carryOut(founder, 'payment.planTransfer', { from: 'Main', to: 'Reserve', amount: '1' })
    return (await running.call('network.status', {})).rules
  }

  expect(await rulesAfter(0)).toMatchObject({ version: 1, upgrade: null })
  await carryOut(founder, 'network.planUpgrade', {})
  // The delay is over by then, but the epoch of 30 days is not.
  expect(await rulesAfter(16 * DAY)).toMatchObject({ version: 1, upgrade: { version: 2, status: 'passed' } })
  expect(await rulesAfter(16 * DAY)).toMatchObject({ version: 2, upgrade: null })

  const { data: history } = await founder.ask('history.list', { limit: 100 })
  const frozen = answers['history.list'].data
  expect(history.slice(-frozen.length)).toMatchObject(frozen)

  const member = await addMember(founder, 'member', { now })
  onTestFinished(member.close)
  await member.call('network.setAudit', { enabled: true })
  const [{ height }] = (await pay(founder, member, '3')).transactions
  await until(async () => (await member.call('network.status', {})).auditedHeight >= height, 'the audit')
  expect((await member.call('network.status', {})).alarm).toBeNull()
  expect((await member.ask('balance.get')).spendable).toBe('3')
})
