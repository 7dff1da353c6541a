// Freezes a founder's home (wallet and chain) and a backup, for every later release to open.
import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { addMember, carryOut, foundNetwork, PASSWORD, pay } from '../../test/support/app.ts'
import { newFixture, VERSION, writeJson } from './target.ts'

const target = newFixture(`homes/${VERSION}`)

const founder = await foundNetwork({ name: 'Frozen Co-op', epochSeconds: 30 * 86_400 })
const member = await addMember(founder)
const { ask } = founder

await ask('account.create', { name: 'Reserve' })
await ask('contact.save', { name: 'A member', address: member.address, note: 'joined first' })
await pay(founder, member, '250.5', 'welcome')
const request = await ask('request.create', { amount: '12', memo: 'dues' })
await pay(member, { address: request.address, ask }, '12', 'Zoë 🎉')
await carryOut(founder, 'payment.planTransfer', { from: 'Main', to: 'Reserve', amount: '1000' })
await carryOut(founder, 'token.planIssue', { name: 'Meals', ticker: 'MEAL', decimals: 0, supply: '40' })
const [validator] = (await ask('validator.list')).data
await carryOut(founder, 'stake.planAdd', { validator: validator.id, amount: '300' })
const order = {
  payments: [{ address: member.address, amount: '1', lock: { height: 1_000_000 } }],
  idempotencyKey: 'order-1',
}
await ask('payment.wait', { id: (await ask('payment.send', order)).id })
await ask('history.setNote', { id: (await ask('history.list')).data[0].id, note: 'a private note' })
const keyPassword = 'a second password'
await ask('key.setSecondPassword', { key: 'Main', password: PASSWORD, newPassword: keyPassword })

const answers = {}
for (const method of [
  'key',
  'account',
  'address',
  'contact',
  'request',
  'history',
  'note',
  'payment',
  'stake',
]) {
  answers[`${method}.list`] = await ask(`${method}.list`)
}
const { file } = await ask('wallet.backup', { password: PASSWORD })
await Promise.all([member.close(), founder.close()])

// The light node's caches are left out, since a release may discard them.
for (const part of ['wallets', 'networks']) {
  cpSync(join(founder.home, part), join(target, 'home', part), {
    recursive: true,
    filter: (path) => !/\.sqlite|-journal$/.test(path),
  })
}
writeFileSync(join(target, 'founder.sotto-backup'), Buffer.from(file.base64, 'base64'))
const facts = { time: Date.now(), password: PASSWORD, keyPassword, phrase: founder.phrase, order, answers }
writeJson(join(target, 'facts.json'), facts)
