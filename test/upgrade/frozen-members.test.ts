// Members' homes that earlier releases left with payments under way, made by scripts/freeze/member-home.ts.
import { cpSync, globSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { choosePort } from '../../src/main/io/ports.ts'
import { startApp } from '../support/app.ts'
import { scratchFolder } from '../support/scratch.ts'
import { until } from '../support/until.ts'

const MEMBERS = join(import.meta.dirname, '../fixtures/members')

describe.each(readdirSync(MEMBERS))("a member's home of %s", (release) => {
  const frozen = (name) => join(MEMBERS, release, name)
  const facts = JSON.parse(readFileSync(frozen('facts.json'), 'utf8'))
  const { password, phrases, payments } = facts
  const age = Date.now() - facts.time
  const now = () => Date.now() - age
  let port, member, node

  const ask = (method, params) => member.call(method, { wallet: 'member', ...params })
  const watch = (method, params) => member.call(method, { wallet: 'watcher', ...params })

  function copyOf(name) {
    const home = scratchFolder()
    cpSync(frozen(name), home, { recursive: true })
    return home
  }

  /** The memos of the founder's payments in that begin so. */
  async function received(start) {
    await node.call('wallet.sync', { wallet: 'founder' })
    const { data } = await node.call('history.list', { wallet: 'founder', limit: 100 })
    const incoming = data.filter(({ kind, memo }) => kind === 'received' && memo.startsWith(start))
    return incoming.map(({ memo }) => memo).sort()
  }

  beforeAll(async () => {
    // The port that the node had then may be another program's now.
    port = await choosePort('127.0.0.1')
    const home = copyOf('home')
    const [trust] = globSync(join(home, 'networks/*/light/trust.json'))
    writeFileSync(trust, readFileSync(trust, 'utf8').replace(/(?<=ws:\/\/127\.0\.0\.1:)\d+/, port))
    member = await startApp(home, { now })
    for (const open of [ask, watch]) await open('wallet.open', { password })
  })
  afterAll(() => Promise.all([member.close(), node?.close()]))

  test('opens whole while its network is off', async () => {
    expect(await member.call('network.status', {})).toMatchObject({ height: facts.height, alarm: null })
    await until(async () => (await ask('balance.get')).complete)
    for (const [method, answer] of Object.entries(facts.answers)) {
      expect(await ask(method), method).toMatchObject(answer)
    }
  })

  test('sends the payment that it had saved, once the network is back', async () => {
    node = await startApp(copyOf('node'), { now, flags: { 'node.port': port } })
    await node.call('wallet.restore', { name: 'founder', password, secret: phrases.founder })
    expect((await ask('payment.wait', { id: payments.saved })).status).toBe('confirmed')
    expect(await received('saved')).toEqual(['saved'])
  })

  test('resumes its paused batch, and pays nobody twice', async () => {
    expect(await received('wage')).toHaveLength(15)
    await ask('payment.resume', { id: payments.paused, password })
    expect((await ask('payment.wait', { id: payments.paused })).status).toBe('confirmed')
    const repeated = await ask('payment.send', { ...facts.batch, password })
    expect(repeated).toMatchObject({ id: payments.paused, status: 'confirmed' })
    expect(await received('wage')).toEqual(facts.batch.payments.map(({ memo }) => memo).sort())
  })

  test('sends the file that was signed offline, and signs the one that was not', async () => {
    const cold = { wallet: 'cold', file: readFileSync(frozen('payment.sotto-plan'), 'base64') }
    await node.call('wallet.restore', { name: 'cold', password, secret: phrases.cold })
    const { amount, fee, change, inputs, size } = facts.review
    expect(await node.call('offline.review', cold)).toMatchObject({ amount, fee, change, inputs, size })
    const signedNow = (await node.call('offline.sign', cold)).file.base64
    const signedThen = readFileSync(frozen('payment.sotto-signed'), 'base64')
    for (const file of [signedThen, signedNow, signedThen]) {
      const { id } = await watch('offline.broadcast', { file })
      expect((await watch('payment.wait', { id })).status).toBe('confirmed')
    }
    expect([await received('signed'), await received('unsigned')]).toEqual([['signed'], ['unsigned']])
  })

  test('goes on auditing', async () => {
    const { height } = await member.call('network.sync', {})
    await until(async () => (await member.call('network.status', {})).auditedHeight >= height - 1)
    expect((await member.call('network.status', {})).alarm).toBeNull()
  })
})
