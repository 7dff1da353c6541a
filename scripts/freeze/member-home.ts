// Freezes a member's home with payments under way, offline files, and the node that they all wait for.
import assert from 'node:assert/strict'
import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { addMember, carryOut, foundNetwork, PASSWORD, pay, withWallet } from '../../test/support/app.ts'
import { until } from '../../test/support/until.ts'
import { newFixture, VERSION, writeJson } from './target.ts'

const target = newFixture(`members/${VERSION}`)

const founder = await foundNetwork({ name: 'Frozen Club', epochSeconds: 30 * 86_400 })
const member = await addMember(founder)
const cold = await withWallet('cold')
const { viewKey } = await cold.ask('key.viewKey', { password: PASSWORD })
await member.call('wallet.restore', { name: 'watcher', password: PASSWORD, secret: viewKey, kind: 'viewKey' })
const watch = (method, params = {}) => member.call(method, { wallet: 'watcher', ...params })
const watcher = { ask: watch, address: (await watch('address.get')).address }
const toFounder = (amount, memo) => ({ address: founder.address, amount, memo })

await member.call('network.setAudit', { enabled: true })
await member.ask('contact.save', { name: 'The treasurer', address: founder.address })
await pay(founder, member, '500', 'welcome')
await carryOut(founder, 'payment.plan', {
  payments: ['40', '41'].map((amount) => ({ address: watcher.address, amount })),
})
const [validator] = (await member.ask('validator.list')).data
await carryOut(member, 'stake.planAdd', { validator: validator.id, amount: '100' })

// One note pays the whole batch, so each part waits for the change of the one before.
await member.ask('wallet.sync')
const batch = {
  payments: Array.from({ length: 17 }, (_, i) => toFounder('1', `wage ${i + 1}`)),
  idempotencyKey: 'wages',
}
const stopListening = member.app.events.listen(({ name, data }) => {
  if (name === 'transaction' && data.row.kind === 'sent') void member.ask('wallet.lock')
})
const paused = await member.ask('payment.send', batch)
stopListening()
assert.equal(paused.status, 'paused')
await member.ask('wallet.unlock', { password: PASSWORD })
await until(async () => (await member.ask('payment.get', { id: paused.id })).transactions[0].height)

await watch('wallet.sync')
const notes = (await watch('note.list')).data
async function exported(memo, { id }) {
  const { plan } = await watch('payment.plan', { payments: [toFounder('30', memo)], notes: [id] })
  return (await watch('offline.export', { plan })).file.base64
}
const unsigned = await exported('unsigned', notes[0])
const signed = (await cold.ask('offline.sign', { file: await exported('signed', notes[1]) })).file.base64
const review = await cold.ask('offline.review', { file: unsigned })

// The node is off when this payment is signed, so it is saved and nobody has it.
await pay(founder, member, '20', 'pocket money')
const { plan } = await member.ask('payment.plan', { payments: [toFounder('7', 'saved')] })
await founder.close()
const saved = await member.ask('payment.confirm', { plan })
assert.equal(saved.status, 'unknown')

const answers = {}
for (const list of ['account', 'address', 'contact', 'history', 'note', 'payment', 'stake']) {
  answers[`${list}.list`] = await member.ask(`${list}.list`)
}
const { height } = await member.call('network.status', {})
await Promise.all([member.close(), cold.close()])

const copy = (from, to, skip) =>
  cpSync(from, join(target, to), { recursive: true, filter: (path) => !skip.test(path) })
copy(join(founder.home, 'networks'), 'node/networks', /\.sqlite|-journal$/)
for (const part of ['wallets', 'networks']) copy(join(member.home, part), join('home', part), /-journal$/)
writeFileSync(join(target, 'payment.sotto-plan'), Buffer.from(unsigned, 'base64'))
writeFileSync(join(target, 'payment.sotto-signed'), Buffer.from(signed, 'base64'))
writeJson(join(target, 'facts.json'), {
  time: Date.now(),
  password: PASSWORD,
  phrases: { founder: founder.phrase, cold: cold.phrase },
  height,
  batch,
  payments: { paused: paused.id, saved: saved.id },
  review,
  answers,
})
