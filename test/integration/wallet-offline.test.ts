import { afterAll, expect, test } from 'vitest'
import { parseViewKey } from '../../src/main/crypto/keys.ts'
import { readOfflineFile, writeOfflineFile } from '../../src/main/wallet/offline/offline-file.ts'
import { PASSWORD as password, withWallet } from '../support/app.ts'
import { accepted, DAY, openStage, refused, textOf, unitsOf } from '../support/stage.ts'

const stage = await openStage()
const { founder, chain } = stage
/** A home that has never joined a network. */
const cold = await withWallet('cold')
const { viewKey } = await cold.ask('key.viewKey', { password })
const watcher = await stage.cast('watcher', { kind: 'viewKey', secret: viewKey })
afterAll(() => Promise.all([stage.close(), cold.close()]))

const fails = (promise, error) => expect(promise).rejects.toMatchObject(error)
const exported = async (plan) => (await watcher.ask('offline.export', { plan: plan.plan })).file.base64
const toFounder = (amount, memo = '') => ({ payments: [{ address: founder.address, amount, memo }] })

async function signAndSend(plan) {
  const file = await exported(plan)
  const { amount, fee, change, size, inputs, asset } = plan
  expect(await cold.ask('offline.review', { file })).toMatchObject({
    amount,
    fee,
    change,
    size,
    inputs,
    asset,
    watchOnly: false,
  })
  const signed = (await cold.ask('offline.sign', { file })).file.base64
  const { id } = await watcher.ask('offline.broadcast', { file: signed })
  expect(await watcher.ask('payment.wait', { id })).toMatchObject({ status: 'confirmed', fee, amount })
  return { id, file, signed }
}

/** Gives the offline review of the plan as `lie` has changed it. */
async function reviewerOf(plan) {
  const key = { viewKey: parseViewKey(viewKey) }
  const honest = Buffer.from(await exported(plan), 'base64')
  return (lie = () => {}) => {
    const { contents, network } = readOfflineFile('plan', honest, [key])
    lie(contents.orders[0], contents)
    const file = writeOfflineFile('plan', contents, { ...key, network, random: chain.random })
    return cold.ask('offline.review', { file: Buffer.from(file).toString('base64') })
  }
}

/** The words of a review, which the screen and the command line both show. */
const wordsOf = ({ summary, warnings }) => [summary, ...warnings].join(' ')

test('a watch-only wallet plans, the offline one signs, and the first sees the spend', async () => {
  await founder.pay(watcher, '100')
  await watcher.ask('wallet.sync')
  const plan = await watcher.ask('payment.plan', toFounder('30', 'signed far away'))
  expect(plan.watchOnly).toBe(true)
  await fails(watcher.ask('payment.confirm', { plan: plan.plan, password }), { code: 'watch_only' })
  expect(textOf(await watcher.ask('offline.export', { plan: plan.plan }))).not.toContain('far away')

  const { id, file, signed } = await signAndSend(plan)
  expect(unitsOf((await watcher.balance()).spendable)).toBe(unitsOf('70') - unitsOf(plan.fee))
  expect((await watcher.history())[0]).toMatchObject({ kind: 'sent', amount: '-30', memo: 'signed far away' })
  expect((await watcher.ask('offline.broadcast', { file: signed })).id).toBe(id)
  const signedAgain = (await cold.ask('offline.sign', { file })).file.base64
  await fails(watcher.ask('offline.broadcast', { file: signedAgain }), { code: 'plan_stale' })
  await fails(watcher.ask('offline.broadcast', { file }), {
    message: expect.stringMatching(/not signed yet/),
  })
  await fails(founder.ask('offline.review', { file }), { message: expect.stringMatching(/another wallet/) })
  await fails(cold.ask('offline.review', { file: 'AAAA' }), { code: 'invalid_file' })
})

test('the offline side believes nothing that the online side could lie about', async () => {
  const review = await reviewerOf(await watcher.ask('payment.plan', toFounder('1')))
  expect(await review((order) => (order.fee = unitsOf('60')))).toMatchObject({ fee: '60' })
  expect((await review((_, plan) => (plan.coin.decimals = 12))).warnings[0]).toContain('moves 100,000,000 ')
  for (const lie of [
    (order) => (order.payments[0].amount = unitsOf('1000')),
    (order) => (order.native[0].context = chain.random(32)),
    (order) => (order.native[0].index = 2 ** 31),
    (_, plan) => (plan.asset.id = 'ab'.repeat(32)),
    (order, plan) =>
      plan.orders.push({
        ...order,
        payments: [],
        action: { kind: 'handOver', position: chain.random(32), sequence: 1 },
      }),
  ]) {
    await fails(review(lie), { code: 'invalid_plan' })
  }
})

test('tokens are issued, sent and burnt, told apart by id, and marked when they come unasked', async () => {
  const meals = { name: 'Meals', ticker: 'MEAL', decimals: 0, supply: '18446744073709551615' }
  const plan = await watcher.ask('token.planIssue', meals)
  await signAndSend(plan)
  const { asset: rival } = await founder.carryOut('token.planIssue', { ...meals, supply: '5' })
  await founder.pay(watcher, 'all', { asset: rival.id })
  await signAndSend(
    await watcher
      .ask('wallet.sync')
      .then(() => watcher.ask('token.planBurn', { asset: plan.asset.id, amount: '615' })),
  )

  const tokenOf = async ({ id }) => (await watcher.balance()).tokens.find(({ asset }) => asset.id === id)
  expect(await tokenOf(plan.asset)).toMatchObject({
    spendable: '18446744073709551000',
    unasked: false,
    sharesTicker: true,
  })
  expect(await tokenOf(rival)).toMatchObject({ spendable: '5', unasked: true, sharesTicker: true })
  await watcher.ask('token.accept', { asset: rival.id })
  expect((await tokenOf(rival)).unasked).toBe(false)
  expect((await stage.call('token.list', {})).data.map(({ supply }) => supply)).toEqual([
    '5',
    '18446744073709551000',
  ])
  expect((await watcher.history()).slice(0, 3).map(({ kind, amount }) => [kind, amount])).toEqual([
    ['burn', '-615'],
    ['received', '5'],
    ['issue', meals.supply],
  ])
  await fails(watcher.ask('payment.plan', { ...toFounder('6'), asset: rival.id }), {
    code: 'insufficient_funds',
  })
  await fails(watcher.ask('payment.plan', { ...toFounder('0.5'), asset: rival.id }), {
    code: 'invalid_amount',
  })
})

test('a new token is reviewed as it will be issued, whatever the file calls it', async () => {
  const review = await reviewerOf(
    await watcher.ask('token.planIssue', { name: 'Shares', ticker: 'SHR', decimals: 2, supply: '10' }),
  )
  expect(await review(({ action }) => Object.assign(action, { ticker: 'JUNK', decimals: 0 }))).toMatchObject({
    summary: 'Issue 1,000 JUNK of the new token "Shares".',
  })
})

test('the review tells a token from its namesake, and from the coin', async () => {
  const [{ asset }] = (await watcher.balance()).tokens
  const token = await reviewerOf(await watcher.ask('payment.plan', { ...toFounder('1'), asset: asset.id }))
  expect(wordsOf(await token())).toContain(asset.id)
  expect((await token()).asset.distinctTicker).toBe(`MEAL·${asset.id.slice(0, 6)}`)
  const coin = await reviewerOf(await watcher.ask('payment.plan', toFounder('1')))
  const disguised = await coin((_, plan) => Object.assign(plan.coin, { ticker: 'MEAL', decimals: 12 }))
  expect(wordsOf(disguised)).toMatch(/MEAL 12 decimals.*of the network's coin/)
})

test('the review says for how long the signed file can be sent', async () => {
  const review = await reviewerOf(await watcher.ask('payment.plan', toFounder('1')))
  const lasting = await review((order) => (order.expiresAt = Date.UTC(2100, 0)))
  expect(wordsOf(lasting)).toMatch(/until (31 Dec 2099|1 Jan 2100), \d\d:\d\d/)
})

test('the review names the position that it acts on, and the validator that it registers', async () => {
  const [{ id: validator }] = (await stage.call('validator.list', {})).data
  await founder.pay(watcher, '1000')
  await watcher.ask('wallet.sync')
  const registration = await watcher.ask('validator.planRegister', { name: 'Cold', stake: '1000' })
  const registering = wordsOf(await (await reviewerOf(registration))())
  await signAndSend(registration)
  const own = (await watcher.ask('validator.list')).data.find(({ id }) => id !== validator)
  expect.soft(registering).toContain(own.id)

  const [{ id: position }] = (await watcher.ask('stake.list')).data
  const plan = await watcher.ask('stake.planRemove', { position })
  const leaving = wordsOf(await (await reviewerOf(plan))())
  expect.soft(leaving).toContain(position)
  expect.soft(leaving).not.toContain('moves 0')
  const { file } = await cold.ask('offline.sign', { file: await exported(plan) })
  const { id } = await watcher.ask('offline.broadcast', { file: file.base64 })
  expect(await watcher.ask('payment.wait', { id })).toMatchObject({
    status: 'confirmed',
    amount: plan.amount,
  })
})

test('a merge is recorded with the amount that was reviewed', async () => {
  await founder.pay(watcher, '1')
  await watcher.ask('wallet.sync')
  await signAndSend(await watcher.ask('note.planMerge'))
})

test('a second signing of a plan that was paid never invites paying again', async () => {
  const { file } = await signAndSend(await watcher.ask('payment.plan', toFounder('1')))
  const again = { file: (await cold.ask('offline.sign', { file })).file.base64 }
  const refusal = { code: 'plan_stale', message: expect.stringMatching(/history before/) }
  await fails(watcher.ask('offline.broadcast', again), refusal)
  stage.skip(2 * DAY)
  await watcher.ask('wallet.sync')
  await fails(watcher.ask('offline.broadcast', again), refusal)
})

test('a payment that fails in part never says that nothing was paid', async () => {
  const { gateway } = stage
  await founder.carryOut('payment.plan', {
    payments: Array(2).fill({ address: watcher.address, amount: '2000' }),
  })
  await watcher.ask('wallet.sync')
  const plan = await watcher.ask('payment.plan', {
    payments: Array.from({ length: 20 }, (_, i) => toFounder('100', `row ${i}`).payments[0]),
  })
  const { file } = await cold.ask('offline.sign', { file: await exported(plan) })
  gateway.offered.length = 0
  gateway.onOffer = (tx) => (tx.join() === gateway.offered[0].join() ? accepted(tx) : refused(tx, 'No.'))
  const { id, ...sent } = await watcher.ask('offline.broadcast', { file: file.base64 })
  expect(sent).toMatchObject({
    status: 'pending',
    transactions: [{ status: 'pending' }, { status: 'refused' }],
  })

  chain.confirm({ bytes: gateway.offered[0] })
  stage.skip(2 * DAY)
  await watcher.ask('wallet.sync')
  expect(await watcher.ask('payment.wait', { id })).toMatchObject({
    status: 'partial',
    paid: 15,
    reason: expect.stringMatching(/1 of its 2 .* only the others/),
  })
  await fails(watcher.ask('payment.resume', { id }), {
    message: expect.stringMatching(/only those who were not/),
  })
})

/** Twenty recipients, in two transactions that each have a note of their own. */
async function fundedPayroll(amount) {
  stage.gateway.onOffer = undefined
  await founder.carryOut('payment.plan', {
    payments: Array(3).fill({ address: watcher.address, amount: String(16 * amount) }),
  })
  await watcher.ask('wallet.sync')
  const payments = Array.from({ length: 20 }, (_, i) => toFounder(String(amount), `wage ${i}`).payments[0])
  const plan = await watcher.ask('payment.plan', { payments })
  const { file } = await cold.ask('offline.sign', { file: await exported(plan) })
  stage.gateway.offered.length = 0
  return { payments, file: file.base64 }
}

test('a payment is unfinished until its last transaction is settled', async () => {
  const { gateway } = stage
  const unfinished = async () => {
    await watcher.ask('wallet.sync')
    return (await watcher.ask('payment.list', { unfinished: true })).data
  }
  const { file } = await fundedPayroll(500)
  gateway.onOffer = accepted
  const { id } = await watcher.ask('offline.broadcast', { file })
  chain.confirm({ bytes: gateway.offered[0] })
  expect(await unfinished()).toMatchObject([{ id, status: 'pending', paid: 15 }])
  await watcher.balance()
  chain.confirm({ bytes: gateway.offered[1] })
  expect(await unfinished()).toEqual([])
})

test('no part of a retry can confirm beside a refused transaction that a provider kept', async () => {
  const { gateway } = stage
  const { file, payments } = await fundedPayroll(5000)
  gateway.onOffer = (tx) => refused(tx, 'No.')
  expect((await watcher.ask('offline.broadcast', { file })).status).toBe('refused')

  // A second transaction with notes of its own would pay the last five, and so would the second that was kept.
  const retry = await watcher.ask('payment.plan', { payments })
  await fails(exported(retry), { code: 'needs_several_rounds' })
  gateway.onOffer = undefined
  await signAndSend(await watcher.ask('payment.plan', { payments: payments.slice(0, 15) }))
  expect(() => chain.confirm({ bytes: gateway.offered[1] })).toThrow()
})
