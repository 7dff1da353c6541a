import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { fromErrorData } from '../../src/shared/errors.ts'
import { PASSWORD } from '../support/app.ts'
import { scratchFolder } from '../support/scratch.ts'
import { unitsOf } from '../support/stage.ts'

const VICTIM = join(import.meta.dirname, 'victim.ts')
const env = { ...process.env, NODE_COMPILE_CACHE: scratchFolder() }

/** A home with one wallet, whose app runs in a child process. */
class Party {
  home = scratchFolder()
  password = PASSWORD
  #child
  #calls = new Map()
  #nextId = 1

  constructor(wallet) {
    this.wallet = wallet
  }

  get pid() {
    return this.#child.pid
  }

  /** `wrapper` is a command that runs the rest of its arguments. */
  start(wrapper = []) {
    const [program, ...args] = [...wrapper, process.execPath, VICTIM, this.home]
    const calls = (this.#calls = new Map())
    this.#child = spawn(program, args, { env, stdio: ['ignore', 'inherit', 'inherit', 'ipc'] })
      .on('message', ({ id, result, error }) =>
        error ? calls.get(id).reject(fromErrorData(error)) : calls.get(id).resolve(result),
      )
      .on('close', () =>
        calls.forEach(({ reject }) =>
          reject(Object.assign(new Error('The app has ended.'), { code: 'ended' })),
        ),
      )
    this.ended = once(this.#child, 'exit')
    return this.#replyTo(0)
  }

  call(method, params = {}) {
    if (!this.#child.connected)
      return Promise.reject(Object.assign(new Error('The app has ended.'), { code: 'ended' }))
    const id = this.#nextId++
    this.#child.send({ id, method, params }, () => {})
    return this.#replyTo(id)
  }

  ask(method, params) {
    return this.call(method, { wallet: this.wallet, ...params })
  }

  unlock(password = this.password) {
    return this.ask('wallet.unlock', { password })
  }

  /** Sends, or finds what the same memo sent before, and waits for the outcome. */
  async pay(memo, payments) {
    const { id } = await this.ask('payment.send', {
      payments: payments.map((payment) => ({ ...payment, memo })),
      idempotencyKey: memo,
    })
    return this.ask('payment.wait', { id })
  }

  async history() {
    await this.ask('wallet.sync')
    const rows = []
    for (let page = { hasMore: true }; page.hasMore; rows.push(...page.data)) {
      page = await this.ask('history.list', { limit: 100, starting_after: rows.at(-1)?.id })
    }
    return rows
  }

  /** Fees go to those who have staked, each time that a new stake joins them. */
  async earned() {
    return unitsOf((await this.ask('stake.rewards')).data.at(-1)?.earned ?? '0')
  }

  /** All that it holds and all that it has paid in fees, less what it has earned, in units. */
  async accountedFor() {
    const fees = (await this.history())
      .filter(({ status }) => status === 'confirmed')
      .map(({ fee }) => unitsOf(fee))
    return fees.reduce(
      (sum, fee) => sum + fee,
      unitsOf((await this.ask('balance.get')).total) - (await this.earned()),
    )
  }

  kill() {
    this.#child?.kill('SIGKILL')
    return this.ended
  }

  quit() {
    this.#child.disconnect()
    return this.ended
  }

  #replyTo(id) {
    const call = Promise.withResolvers()
    this.#calls.set(id, call)
    return call.promise
  }
}

/** The supply, and the founder's stake of a hundredth on top. Nothing is issued, and no epoch pays out the fees. */
export const ALL_COINS = unitsOf('1010000')

/** A founder, and a member with 10,000 coins. */
export async function foundClub() {
  const [founder, member] = [new Party('founder'), new Party('member')]
  for (const party of [founder, member]) {
    await party.start()
    await party.call('wallet.create', { name: party.wallet, password: party.password })
  }
  const { id: network } = await founder.ask('network.found', {
    name: 'Club',
    supply: '1000000',
    issuance: '0',
    epochSeconds: 86_400,
  })
  const { link } = await founder.call('network.invite')
  await member.call('network.join', { link })
  for (const party of [founder, member]) party.address = (await party.ask('address.get')).address
  await founder.ask('wallet.sync')
  await founder.pay('welcome', [{ address: member.address, amount: '10000' }])
  await member.ask('wallet.sync')
  return { founder, member, network, link }
}
