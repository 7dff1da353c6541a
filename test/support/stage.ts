// The real app, light node and ledger rules, with a chain whose blocks and clock the test decides.
import { expect } from 'vitest'
import { sha256 } from '../../src/main/crypto/merkle/hash.ts'
import { parseAmount } from '../../src/shared/amount.ts'
import { PASSWORD, startApp } from './app.ts'
import { secretOf } from './chain.ts'
import { SignedChain } from './signed-chain.ts'
import { TestGateway } from './test-gateway.ts'

export const HOUR = 3_600_000
export const DAY = 24 * HOUR

/** An amount of the API, which may be negative, in units. */
export const unitsOf = (amount, decimals = 8) =>
  amount.startsWith('-') ? -parseAmount(amount.slice(1), decimals) : parseAmount(amount, decimals)

export const accepted = (tx) => ({ code: 0, codespace: '', log: '', data: '', hash: sha256(tx) })
export const refused = (tx, log) => ({ ...accepted(tx), code: 1, codespace: 'fee_too_low', log })

export const textOf = ({ file }) => Buffer.from(file.base64, 'base64').toString()

export class StageGateway extends TestGateway {
  /** Every transaction that it was offered. */
  offered = []
  /** If set, `(tx, seal) => reply` takes the place of sealing each transaction at once. */
  onOffer = undefined

  reply(socket, request, honest) {
    if (request.method !== 'broadcast_tx_sync') return super.reply(socket, request, honest)
    return super.reply(socket, request, (params) => {
      this.offered.push(params.tx)
      return this.onOffer ? this.onOffer(params.tx, () => honest(params)) : honest(params)
    })
  }
}

/** One wallet of a stage. */
export class Actor {
  constructor(stage, wallet) {
    this.stage = stage
    this.wallet = wallet
  }

  ask = (method, params = {}) => this.stage.call(method, { wallet: this.wallet, ...params })

  events = (name) =>
    this.stage.events
      .filter((event) => event.name === name && event.data.wallet === this.wallet)
      .map(({ data }) => data)

  async balance(params) {
    await this.ask('wallet.sync')
    return this.ask('balance.get', params)
  }

  /** All of it, newest first. */
  async history(filter = {}) {
    await this.ask('wallet.sync')
    const rows = []
    for (let page = { hasMore: true }; page.hasMore; rows.push(...page.data)) {
      page = await this.ask('history.list', { ...filter, limit: 100, starting_after: rows.at(-1)?.id })
    }
    return rows
  }

  async confirm(plan, params) {
    const { id } = await this.ask('payment.confirm', { plan: plan.plan, ...params })
    const payment = await this.ask('payment.wait', { id })
    expect(payment).toMatchObject({ status: 'confirmed', fee: plan.fee })
    return payment
  }

  async carryOut(method, params) {
    await this.ask('wallet.sync')
    return this.confirm(await this.ask(method, params))
  }

  pay(to, amount, { memo, lock, ...options } = {}) {
    return this.carryOut('payment.plan', {
      payments: [{ address: to.address ?? to, amount, memo, lock }],
      ...options,
    })
  }
}

/** The options are those of `testGenesis`. Its `founder` holds the supply and operates the validator. */
export async function openStage(options = {}) {
  let skipped = 0
  const now = () => Date.now() + skipped
  const chain = new SignedChain({ now, ...options })
  chain.seal()
  const gateway = await new StageGateway(chain).listen()
  const start = (home) => startApp(home, { now, flags: { 'wallet.autoLockMinutes': 0 } })
  const stage = {
    chain,
    gateway,
    now,
    ...(await start()),

    /** A new wallet, or one restored with these parameters. */
    async cast(name, restore) {
      const actor = new Actor(stage, name)
      const made = await stage.call(restore ? 'wallet.restore' : 'wallet.create', {
        name,
        password: PASSWORD,
        ...restore,
      })
      await actor.ask('wallet.sync')
      return Object.assign(actor, { phrase: made.phrase, address: (await actor.ask('address.get')).address })
    },

    /** Moves the clock on, and seals enough blocks for an epoch to end and its election to take effect. */
    skip(milliseconds) {
      skipped += milliseconds
      for (let i = 0; i < 4; i++) chain.seal()
    },

    /** Quits the app, runs `meanwhile`, and starts it again with these wallets unlocked. */
    async restart(actors, meanwhile) {
      await stage.app.close()
      await meanwhile?.()
      Object.assign(stage, await start(stage.home), { close })
      for (const actor of actors) await actor.ask('wallet.unlock', { password: PASSWORD })
    },
  }
  const close = () => Promise.all([stage.app.close(), gateway.close()])
  stage.close = close
  await stage.call('network.join', { link: gateway.invite() })
  return Object.assign(stage, { founder: await stage.cast('founder', secretOf('founder')) })
}
