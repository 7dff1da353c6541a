import { addMember, foundNetwork, PASSWORD, pay, startApp } from './app.ts'

const DAY = 86_400_000

/** A member with 50 coins in one note. */
export async function addPaidMember(founder, name, { fullNode, ...options }) {
  const member = await addMember(founder, name, options)
  await member.call('node.setFull', { enabled: fullNode })
  await pay(founder, member, '50')
  return member
}

/** Opens the home of a party that has closed, and unlocks its wallet. */
export async function comeBack(party, options = {}) {
  const running = await startApp(party.home, options)
  const ask = (method, params = {}) => running.call(method, { wallet: party.wallet, ...params })
  await ask('wallet.open', { password: PASSWORD })
  await ask('wallet.unlock', { password: PASSWORD })
  return { ...party, ...running, ask }
}

/** The homes of a network on which every computer was switched off 15 days ago, and an invite from then. */
export async function fifteenDaysAgo() {
  const options = { now: () => Date.now() - 15 * DAY }
  const founder = await foundNetwork({ ticker: 'HBR' }, options)
  const light = await addPaidMember(founder, 'light', { fullNode: false, ...options })
  const full = await addPaidMember(founder, 'full', { fullNode: true, ...options })
  const { link } = await founder.call('network.invite', {})
  for (const party of [light, full, founder]) await party.close()
  return { founder, light, full, link }
}

export async function timesPaid(party, amount) {
  await party.ask('wallet.sync')
  const { data } = await party.ask('history.list', { kind: 'received' })
  return data.filter((row) => row.amount === amount).length
}
