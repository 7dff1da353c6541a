// The member of the scale benchmark: the real app, in a process of its own so that its memory and stalls are its own.

import { monitorEventLoopDelay } from 'node:perf_hooks'
import { startApp } from '../src/main/app/app.ts'

const PAYMENTS = 7
const wallet = 'member'
const password = 'a password for the benchmark'
const { job, home, phrase, link, rows } = JSON.parse(process.argv[2])

const app = await startApp({ home })
await app.startNetworks()
const ask = (method, params) => app.api(method, { wallet, ...params })

async function measured(work) {
  const stalls = monitorEventLoopDelay({ resolution: 1 })
  let peak = process.memoryUsage.rss()
  const sampler = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 20)
  stalls.enable()
  const [started, cpuBefore] = [performance.now(), process.cpuUsage()]
  const result = await work()
  const [ms, { user, system }] = [performance.now() - started, process.cpuUsage(cpuBefore)]
  stalls.disable()
  clearInterval(sampler)
  return { result, ms, cpuMs: (user + system) / 1000, stallMs: stalls.max / 1e6, peakMegabytes: peak / 1e6 }
}

async function firstSync() {
  await app.api('wallet.restore', { name: wallet, password, secret: phrase })
  const sync = await measured(async () => {
    await app.api('network.join', { link })
    return ask('wallet.sync')
  })
  if (!sync.result.complete) throw new Error('The scan did not finish.')
  return sync
}

async function payments() {
  const { address } = await ask('address.get')
  const made = []
  for (let i = 0; i < PAYMENTS; i++) {
    const plan = await measured(() => ask('payment.plan', { payments: [{ address, amount: '1' }] }))
    const confirm = await measured(() => ask('payment.confirm', { plan: plan.result.plan }))
    const { status } = await ask('payment.wait', { id: confirm.result.id })
    if (status !== 'confirmed') throw new Error(`A payment ended as ${status}.`)
    made.push({ planMs: plan.ms, ms: confirm.ms, stallMs: Math.max(plan.stallMs, confirm.stallMs) })
  }
  return made
}

const jobs = {
  async sync() {
    return { sync: await firstSync(), payments: await payments() }
  },
  async restore() {
    const sync = await firstSync()
    const { spendable } = await ask('balance.get')
    if (Number(spendable) !== 1e8 + rows) throw new Error(`The wallet found ${spendable} coins.`)
    return sync
  },
  /** In a fresh process. Unlocking an open wallet again costs only the password hash. */
  async open() {
    const open = await measured(async () => {
      await ask('wallet.unlock', { password })
      return (await ask('history.list', { limit: 50 })).data.length
    })
    if (open.result !== 50) throw new Error('The first page of the history is not full.')
    await ask('wallet.sync')
    await ask('wallet.lock')
    return { ...open, hashMs: (await measured(() => ask('wallet.unlock', { password }))).ms }
  },
}

const report = await jobs[job]()
await app.close()
console.log(JSON.stringify(report))
