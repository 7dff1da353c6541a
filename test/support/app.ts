import { startApp as start } from '../../src/main/app/app.ts'
import { scratchFolder } from './scratch.ts'

export const PASSWORD = 'correct horse battery'

/** The real app in this process. `options` may give `flags` (settings) and `now`. */
export async function startApp(home = scratchFolder(), options = {}) {
  const app = await start({ home, ...options })
  const events = []
  app.events.listen((event) => events.push(event))
  await app.startNetworks()
  return { app, call: app.api, events, home, close: app.close }
}

/** An app with an unlocked wallet. `ask` is `call` with the wallet filled in. */
export async function withWallet(wallet, options = {}) {
  const running = await startApp(undefined, options)
  const { phrase } = await running.call('wallet.create', { name: wallet, password: PASSWORD })
  const ask = (method, params = {}) => running.call(method, { wallet, ...params })
  return { ...running, wallet, phrase, ask }
}

/** A founder with a million coins. `terms` are further parameters of network.found. */
export async function foundNetwork(terms = {}, options = {}) {
  const founder = await withWallet('founder', options)
  const network = await founder.ask('network.found', { name: 'Test Co-op', supply: '1000000', ...terms })
  await founder.ask('wallet.sync')
  return { ...founder, network: network.id, address: (await founder.ask('address.get')).address }
}

/** A member in a home of their own, joined by invite: a light node, unless `keepCopy` is set. */
export async function addMember(founder, name = 'member', { keepCopy = false, ...options } = {}) {
  const member = await withWallet(name, options)
  const network = await member.call('network.join', {
    link: (await founder.call('network.invite', {})).link,
    keepCopy,
  })
  await member.ask('wallet.sync')
  return { ...member, network: network.id, address: (await member.ask('address.get')).address }
}

/** Signs a plan and waits until it has confirmed. */
export async function carryOut(party, method, params) {
  await party.ask('wallet.sync')
  const { plan } = await party.ask(method, params)
  const payment = await party.ask('payment.wait', { id: (await party.ask('payment.confirm', { plan })).id })
  if (payment.status !== 'confirmed')
    throw new Error(`${method} ended as ${payment.status}: ${payment.reason}`)
  return payment
}

/** Pays, and waits until both wallets have seen it. */
export async function pay(from, to, amount, memo = '') {
  const payment = await carryOut(from, 'payment.plan', { payments: [{ address: to.address, amount, memo }] })
  await to.ask('wallet.sync')
  return payment
}
