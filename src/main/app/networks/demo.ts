import type { Call } from '../../../shared/api/method.ts'
import type { Api } from '../../../shared/api/table.ts'
import type { App } from '../context.ts'
import { foundNetwork } from './founding.ts'

/** The demo's money is worth nothing, so its password is no secret. */
const PASSWORD = 'demo'
const TREASURY = 'Demo'
const MEMBERS = [
  { name: 'Bakery', grant: '2500', pays: '48.5', memo: 'Market stall, this month' },
  { name: 'Print shop', grant: '1800', pays: '120', memo: 'Membership dues' },
  { name: 'Orchard', grant: '3200', pays: '315.75', memo: 'Share of the van' },
]
/** Short periods, so that a visitor sees rewards grow and a stake come back. */
const TERMS = {
  name: 'Demo Co-op',
  ticker: 'DEMO',
  supply: '100000',
  decimals: 4,
  epochSeconds: 60,
  unbondingSeconds: 300,
  heartbeatSeconds: 30,
}

/** Unlocks the demo's wallet of this name, or makes it. A wallet of the user's own is never touched. */
async function demoWallet(api: Api, stem: string): Promise<string> {
  const hint = "Play money. The password is the first word of this wallet's name, in small letters."
  const { data } = await api('wallet.list', {})
  for (let count = 1; ; count++) {
    const name = count === 1 ? stem : `${stem} ${count}`
    const taken = data.find((wallet) => wallet.name.toLowerCase() === name.toLowerCase())
    if (taken && taken.hint !== hint) continue
    await (taken
      ? api('wallet.unlock', { wallet: name, password: PASSWORD })
      : api('wallet.create', { name, password: PASSWORD, hint }))
    return name
  }
}

/** Real wallets making real payments, through the methods that any program can call. */
async function populate(
  api: Api,
  network: string,
  treasury: string,
  { signal, progress }: Call,
): Promise<void> {
  let done = 0
  const step = (what: string) => {
    signal.throwIfAborted()
    progress(what, ++done, 2 * MEMBERS.length + 2)
  }
  const addressOf = async (wallet: string) => (await api('address.get', { wallet, network })).address
  async function pay(wallet: string, address: string, amount: string, memo: string) {
    await api('wallet.sync', { wallet, network })
    const { id } = await api('payment.send', { wallet, network, payments: [{ address, amount, memo }] })
    await api('payment.wait', { wallet, network, id })
  }

  for (const { name, grant, pays, memo } of MEMBERS) {
    step(`Inviting the ${name.toLowerCase()}`)
    const member = await demoWallet(api, `Demo ${name}`)
    await api('contact.save', { wallet: treasury, network, name, address: await addressOf(member) })
    await api('contact.save', {
      wallet: member,
      network,
      name: 'Treasury',
      address: await addressOf(treasury),
    })
    await pay(treasury, await addressOf(member), grant, 'Opening balance')
    step(`The ${name.toLowerCase()} pays`)
    const { address } = await api('address.create', { wallet: treasury, network, label: name })
    await pay(member, address, pays, memo)
    await api('wallet.close', { wallet: member })
  }

  step('Staking')
  const where = { wallet: treasury, network }
  await api('wallet.sync', where)
  const [validator] = (await api('validator.list', { network })).data
  const { plan } = await api('stake.planAdd', { ...where, validator: validator!.id, amount: '20000' })
  await api('payment.wait', { ...where, id: (await api('payment.confirm', { ...where, plan })).id })
}

/** Opens this home's demo network, and makes it first if there is none. */
export async function startDemo(app: App, api: Api, call: Call) {
  call.progress('Founding the network', 0, 1)
  const wallet = await demoWallet(api, TREASURY)
  let network = app.networks.all().find(({ record }) => record.demo)
  if (!network) {
    const founded = (network = await foundNetwork(
      app,
      { ...TERMS, wallet },
      { signal: call.signal, demo: true },
    ))
    await populate(api, founded.id, wallet, call).catch(async (error: unknown) => {
      await app.networks.leave(founded)
      throw error
    })
  }
  return { network: app.networks.use(network), wallet, demoPassword: PASSWORD }
}
