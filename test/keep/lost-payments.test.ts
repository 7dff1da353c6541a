import { afterAll, beforeAll, expect, test } from 'vitest'
import { hexOf } from '../../src/main/ledger/fields.ts'
import { readTransaction } from '../../src/main/ledger/transaction/encoding.ts'
import { inviteCode, parseInvite } from '../../src/main/light/invites/invite.ts'
import { PASSWORD } from '../support/app.ts'
import { secretOf } from '../support/chain.ts'
import { HOUR, openStage } from '../support/stage.ts'

const code = (code) => expect.objectContaining({ code })
const inputsOf = (bytes) => readTransaction(bytes).transaction.native.inputs
const lostOf = async (actor, params) => {
  await actor.ask('wallet.sync')
  return (await actor.ask('payment.lost', params)).data
}

let stage, founder, baker, miller, restored, link
/** The payments that the old history alone has: two of the founder's, and one with which the baker passed money on. */
let rent, flour, passedOn, lostBytes

beforeAll(async () => {
  stage = await openStage()
  ;({ founder } = stage)
  ;[baker, miller] = [await stage.cast('baker'), await stage.cast('miller')]
  const copiedAt = stage.chain.height
  rent = await founder.pay(baker, '30', { memo: 'Rent' })
  flour = await founder.pay(miller, '7', { memo: 'Flour' })
  passedOn = await baker.pay(miller, '5')
  lostBytes = [...stage.gateway.offered]
  await miller.ask('wallet.sync')
  await miller.ask('wallet.close')
  restored = stage.gateway.chain = stage.chain.fork(copiedAt)
  restored.idle(2)
  restored.onBlock = stage.chain.onBlock
  link = stage.gateway.invite()
})
afterAll(() => stage.close())

test("a halted member sees what the new history lacks, and accepts it only by the founder's code", async () => {
  await expect(founder.ask('wallet.sync')).rejects.toEqual(code('halted'))
  for (const params of [{}, { link }]) {
    const { data, lacking } = await founder.ask('network.reviewHistory', params)
    expect([lacking, ...data.map(({ memo }) => memo)]).toEqual([2, 'Flour', 'Rent'])
  }
  const accept = (params) => stage.call('network.acceptHistory', params)
  await expect(accept({})).rejects.toEqual(code('invite_needed'))
  for (const wrong of [undefined, '0000-0000-0000-0000'])
    await expect(accept({ link, code: wrong })).rejects.toEqual(code('wrong_code'))
  const read = inviteCode(parseInvite(link)).toLowerCase().replaceAll('-', ' ')
  expect(await accept({ link, code: read })).toMatchObject({ state: 'verified', alarm: null })
  await expect(accept({ link, code: read })).rejects.toEqual(code('no_second_history'))
})

test('every wallet rolls back and names what it lost, a closed one when it opens', async () => {
  expect(await lostOf(founder)).toMatchObject([
    { id: flour.id, status: 'lost', state: 'unsent', amount: '-7' },
    { id: rent.id, status: 'lost', state: 'unsent', amount: '-30' },
  ])
  expect(await founder.ask('payment.get', { id: rent.id })).toMatchObject({ status: 'lost', paid: 0 })
  expect(founder.events('dropped')).toHaveLength(2)
  await stage.restart([founder, baker])
  await miller.ask('wallet.open', { password: PASSWORD })
  const receipts = await lostOf(miller)
  expect(receipts.map(({ state, amount }) => `${state} ${amount}`)).toEqual(['received 5', 'received 7'])
  expect((await miller.balance()).total).toBe('0')
  await expect(miller.ask('payment.planResend', { id: receipts[0].id })).rejects.toEqual(
    code('cannot_resend'),
  )
  await miller.ask('payment.dismissLost', { id: receipts[0].id })
  expect(await lostOf(miller)).toHaveLength(1)
})

test('one that spent lost change spends the note behind it, in the ring that was shown', async () => {
  const [shown] = inputsOf(lostBytes[0])
  await founder.carryOut('payment.planResend', { id: flour.id })
  const [input] = inputsOf(stage.gateway.offered.at(-1))
  expect(hexOf(input.keyImage)).toBe(hexOf(shown.keyImage))
  expect(input.ring).toEqual(shown.ring)
  const { outcomes } = restored.seal(lostBytes.slice(0, 2))
  expect(outcomes.map(({ refusal }) => refusal !== undefined)).toEqual([true, true])
  expect((await miller.balance()).total).toBe('7')
  expect(miller.events('transaction').at(-1).row).toMatchObject({ status: 'confirmed', memo: 'Flour' })
})

test('two reviews of one lost payment pay once', async () => {
  const byHand = await founder.ask('payment.plan', { payments: [{ address: baker.address, amount: '30' }] })
  expect(byHand.warnings).toContainEqual(expect.stringMatching(/repeats a lost payment/))
  const plan = () => founder.ask('payment.planResend', { id: rent.id })
  const [first, second] = [await plan(), await plan()]
  const { id } = await founder.confirm(first)
  expect((await founder.ask('payment.confirm', { plan: second.plan })).id).toBe(id)
  await expect(plan()).rejects.toEqual(code('already_resent'))
  expect((await baker.balance()).total).toBe('30')
  expect(await lostOf(founder)).toEqual([])
  expect(await lostOf(founder, { all: true })).toMatchObject([{ state: 'resent' }, { resentAs: id }])
})

test('one that spent a lost receipt waits until it can no longer confirm', async () => {
  expect((await lostOf(baker))[0]).toMatchObject({ id: passedOn.id, state: 'waiting' })
  await expect(baker.ask('payment.planResend', { id: passedOn.id })).rejects.toThrow(/could still confirm/)
  stage.chain.onBlock = new Set()
  stage.skip(2 * HOUR)
  restored.idle(2)
  await baker.carryOut('payment.planResend', { id: passedOn.id })
  expect((await miller.balance()).total).toBe('12')
})

test('one that confirms after all is lost no more, and another copy of the wallet sees what was resent', async () => {
  const copiedAt = restored.height
  const { id } = await founder.pay(baker, '1')
  const bytes = stage.gateway.offered.at(-1)
  const later = await founder.pay(miller, '2')
  const twin = await stage.cast('twin', secretOf('founder'))
  const third = (stage.gateway.chain = Object.assign(restored.fork(copiedAt), { onBlock: restored.onBlock }))
  third.idle(7)
  await expect(founder.ask('wallet.sync')).rejects.toEqual(code('halted'))
  link = stage.gateway.invite()
  await stage.call('network.acceptHistory', { link, code: inviteCode(parseInvite(link)) })
  expect(await lostOf(founder)).toMatchObject([{ id: later.id }, { id }])
  third.confirm(bytes)
  expect(await lostOf(founder)).toMatchObject([{ id: later.id }])
  expect(await founder.ask('payment.get', { id })).toMatchObject({ status: 'confirmed' })
  const again = await founder.carryOut('payment.planResend', { id: later.id })
  expect(await lostOf(twin, { all: true })).toMatchObject([{ id: later.id, resentAs: again.id }])
})
