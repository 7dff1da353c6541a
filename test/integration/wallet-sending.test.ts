import { afterAll, afterEach, describe, expect, test } from 'vitest'
import { readTransaction } from '../../src/main/ledger/transaction/encoding.ts'
import { formatAddress } from '../../src/shared/address.ts'
import { PASSWORD as password } from '../support/app.ts'
import { secretOf } from '../support/chain.ts'
import { FRAUDS } from '../support/frauds.ts'
import { accepted, HOUR, openStage, refused, unitsOf } from '../support/stage.ts'
import { until } from '../support/until.ts'

const stage = await openStage()
const { chain, gateway, founder } = stage
const member = await stage.cast('member')
afterAll(() => stage.close())
afterEach(() => {
  gateway.onOffer = undefined
  gateway.lies = {}
})

const to = (amount, memo = '', lock) => ({ address: member.address, amount, memo, lock })
const send = (payments, options) => founder.ask('payment.send', { payments, ...options })
const fails = (promise, error) => expect(promise).rejects.toMatchObject(error)
const received = async (memo) => (await member.history({ search: memo })).map(({ amount }) => amount)
const lastOffered = () => readTransaction(gateway.offered.at(-1))

test('signs exactly what was reviewed, once, and a locked wallet only for its password', async () => {
  await founder.ask('wallet.lock')
  const plan = await founder.ask('payment.plan', {
    payments: [{ ...to('12,5', 'reviewed'), address: ` ${member.address.toUpperCase()}\n` }],
  })
  expect(plan).toMatchObject({
    amount: '12.5',
    inputs: 1,
    transactions: 1,
    hiddenAmong: 2,
    payments: [{ address: member.address }],
  })
  expect(unitsOf(plan.change) + unitsOf(plan.fee) + unitsOf(plan.amount)).toBe(unitsOf('1000000'))
  await fails(founder.ask('payment.confirm', { plan: plan.plan }), { code: 'wallet_locked' })
  expect(gateway.offered).toEqual([])

  const { id } = await founder.confirm(plan, { password })
  expect(lastOffered()).toMatchObject({ size: plan.size, transaction: { fee: unitsOf(plan.fee) } })
  expect((await founder.ask('payment.confirm', { plan: plan.plan })).id).toBe(id)
  expect(await received('reviewed')).toEqual(['12.5'])
  expect((await founder.balance()).spendable).toBe(plan.change)
  expect(
    founder
      .events('transaction')
      .filter(({ row }) => row.id === id)
      .at(-1),
  ).toMatchObject({ cursor: id, row: { status: 'confirmed' } })
  await until(() => member.events('balance').at(-1)?.balance.spendable === '12.5')
  expect((await stage.call('wallet.list', {})).data[0].state).toBe('locked')
  await founder.ask('wallet.unlock', { password })
})

test.each([
  [[to('0')], {}, 'invalid_amount', 'payments.0.amount'],
  [[to('1'), to('12,001')], {}, 'invalid_amount', 'payments.1.amount'],
  [[to('1', 'é'.repeat(65))], {}, 'memo_too_long', 'payments.0.memo'],
  [[{ ...to('1'), address: 'sotto1x' }], {}, 'invalid_address', 'payments.0.address'],
  [[to('1', '', { height: 1 })], {}, 'invalid_lock', 'payments.0.lock'],
  [[to('all'), to('1')], {}, 'invalid_amount', 'payments'],
  [[to('2000000')], {}, 'insufficient_funds', 'amount'],
  [[to('0.00000001')], { feePayer: 'receiver' }, 'amount_below_fee', 'amount'],
  [[to('1')], { maxFee: '0.00001' }, 'fee_above_cap', 'maxFee'],
  [[to('1')], { notes: ['none'] }, 'unknown_note', 'notes'],
  [[to('1')], { asset: 'TES' }, 'unknown_asset', 'asset'],
])('refusal %#: $2', (payments, options, code, field) => fails(send(payments, options), { code, field }))

test('a plan whose note was spent meanwhile is not signed', async () => {
  const plan = await founder.ask('payment.plan', { payments: [to('1')] })
  await founder.pay(member, '0.00000001', { memo: 'one unit' })
  await fails(founder.ask('payment.confirm', { plan: plan.plan }), { code: 'plan_stale' })
  expect(await received('one unit')).toEqual(['0.00000001'])
})

test('a provider that quotes a thousand times the fee gets eight times at most', async () => {
  const honest = await founder.ask('payment.plan', { payments: [to('1')], speed: 'low' })
  gateway.lies.fee_hint = ({ rate }) => ({ rate: 1000n * rate })
  const dear = await founder.ask('payment.plan', { payments: [to('1')], speed: 'priority' })
  expect(unitsOf(dear.fee)).toBe(8n * unitsOf(honest.fee))
  expect([honest.outbid, dear.outbid]).toEqual([null, { multiple: 8, needed: 1024 }])
})

test('its user can consent to more, as a power of two and within their own cap', async () => {
  const usual = await founder.ask('payment.plan', {
    payments: [{ address: formatAddress(chain.wallet('stranger').address), amount: '1' }],
    maxFee: '0.01',
  })
  gateway.lies.fee_hint = ({ rate }) => ({ rate: 20n * rate })
  const again = (feeMultiple) => founder.ask('payment.planAgain', { plan: usual.plan, feeMultiple })
  await fails(again(20), { field: 'feeMultiple' })
  await fails(again(1024), { code: 'fee_above_cap' })
  const raised = await again(32)
  expect(raised).toMatchObject({ amount: '1', outbid: null, payments: usual.payments })
  const { id } = await founder.confirm(raised)
  expect(lastOffered().transaction.fee).toBe(32n * unitsOf(usual.fee))
  expect(await founder.ask('payment.confirm', { plan: usual.plan })).toMatchObject({ id })
})

test('a plan that has been sent is not planned again at a higher fee, which would pay twice', async () => {
  const payments = [{ address: formatAddress(chain.wallet('stranger').address), amount: '2' }]
  const again = ({ plan }) => founder.ask('payment.planAgain', { plan, feeMultiple: 16 })
  const usual = await founder.ask('payment.plan', { payments })
  const raised = await again(usual)
  const { id } = await founder.confirm(usual)
  for (const plan of [usual, raised]) await fails(again(plan), { code: 'already_sent' })
  expect(await founder.ask('payment.confirm', { plan: raised.plan })).toMatchObject({ id })
})

test('a lost reply is unknown, holds its notes, says when they are back, and confirms once after a restart', async () => {
  const before = await founder.balance()
  gateway.onOffer = () => Promise.reject(new Error('The reply was lost.'))
  const payment = await send([to('3', 'lost reply')], { idempotencyKey: 'order-1' })
  expect(payment.status).toBe('unknown')
  const balance = await founder.ask('balance.get')
  expect(balance.spendable).toBe('0')
  expect(unitsOf(balance.total)).toBe(unitsOf(before.total) - unitsOf('3') - unitsOf(payment.fee))
  await fails(send([to('1')]), {
    code: 'funds_pending',
    message: expect.stringMatching(/by \d+ \w{3} \d{4}, \d\d:\d\d at the latest/),
  })
  expect((await founder.ask('payment.list', { unfinished: true })).data).toMatchObject([{ id: payment.id }])

  const [signed] = gateway.offered.splice(-1)
  await stage.restart([founder, member], () => (gateway.onOffer = undefined))
  expect((await send([to('3', 'lost reply')], { idempotencyKey: 'order-1' })).id).toBe(payment.id)
  await fails(send([to('4', 'lost reply')], { idempotencyKey: 'order-1' }), { code: 'idempotency_mismatch' })
  expect(await founder.ask('payment.wait', { id: payment.id })).toMatchObject({
    status: 'confirmed',
    paid: 1,
  })
  expect(gateway.offered.at(-1)).toEqual(signed)
  expect(chain.seal([signed]).outcomes).toMatchObject([{ refusal: { code: 'double_spend' } }])
  chain.seal()
  expect(await founder.history({ search: 'lost reply' })).toMatchObject([
    { status: 'confirmed', amount: '-3' },
  ])
  expect(await received('lost reply')).toEqual(['3'])
})

test('one idempotency key sent twice at once pays once', async () => {
  const [first, second] = await Promise.all(
    [1, 2].map(() => send([to('1', 'at once')], { idempotencyKey: 'order-2' })),
  )
  expect(second.id).toBe(first.id)
  await founder.ask('payment.wait', { id: first.id })
  expect(await received('at once')).toEqual(['1'])
})

test('a payment that never confirms expires, frees its note, and its ring is used again', async () => {
  await founder.carryOut('payment.plan', { payments: Array.from({ length: 15 }, () => to('1', 'small')) })
  const before = await founder.balance()
  gateway.onOffer = accepted
  const { id, status } = await send([to('5', 'ignored')])
  const [input] = lastOffered().transaction.native.inputs
  stage.skip(HOUR / 2)
  expect([status, (await founder.balance()).spendable]).toEqual(['pending', '0'])
  stage.skip(HOUR)
  expect((await founder.ask('payment.wait', { id })).status).toBe('expired')
  expect((await founder.balance()).spendable).toBe(before.spendable)
  expect(founder.events('dropped')).toMatchObject([{ row: { id, status: 'expired' } }])

  gateway.onOffer = undefined
  await founder.pay(member, '5', { memo: 'ignored' })
  expect(lastOffered().transaction.native.inputs[0].ring).toEqual(input.ring)
  expect((await founder.history({ search: 'ignored' })).map((row) => row.status)).toEqual([
    'confirmed',
    'expired',
  ])
})

test('a provider that refuses a payment and keeps it cannot have it paid twice', async () => {
  const back = (amount) => ({ payments: [{ address: founder.address, amount, memo: 'kept' }] })
  await member.ask('wallet.sync')
  gateway.onOffer = (tx) => refused(tx, `<b>${'no '.repeat(300)}</b>`)
  const first = await member.ask('payment.send', back('0.5'))
  expect(first.status).toBe('refused')
  expect(first.reason.length).toBeLessThanOrEqual(300)
  const kept = gateway.offered.at(-1)

  // On its own merits a larger amount would be paid from another note.
  gateway.onOffer = accepted
  const retry = await member.ask('payment.send', back('4'))
  chain.confirm({ bytes: kept })
  expect((await member.ask('payment.wait', { id: retry.id })).status).toBe('conflict')
  expect(
    (await member.history({ search: 'kept' })).map(({ status, amount }) => [status, amount]).sort(),
  ).toEqual([
    ['confirmed', '-0.5'],
    ['conflict', '-4'],
  ])
})

describe('coin control', () => {
  const everything = { payments: [{ address: founder.address, amount: 'all' }] }

  test('says before proving that a payment takes too many notes, and what merging costs', async () => {
    const merge = await member.ask('note.planMerge')
    // The twentieth note, of one unit, is worth less than its fee.
    expect(merge).toMatchObject({ transactions: 2, inputs: 19 })
    await fails(member.ask('payment.plan', everything), {
      code: 'too_many_inputs',
      message: expect.stringContaining(`2 transactions and ${merge.fee} TES in fees`),
    })
    const before = await member.balance()
    await member.confirm(merge)
    expect(unitsOf((await member.balance()).spendable)).toBe(unitsOf(before.spendable) - unitsOf(merge.fee))
    expect((await member.history())[0]).toMatchObject({ kind: 'transfer', amount: '0' })
  })

  test('a frozen note is never spent, and chosen notes are spent alone', async () => {
    const [small, large, dust] = (await member.ask('note.list')).data
    await member.ask('note.freeze', { id: large.id })
    expect((await member.balance()).locked).toBe(large.amount)
    const toFounder = (amount, options) =>
      member.ask('payment.plan', { payments: [{ address: founder.address, amount }], ...options })
    await fails(toFounder('20'), { code: 'funds_frozen' })
    await fails(toFounder('1', { notes: [large.id] }), { code: 'unusable_note' })
    await fails(toFounder('1', { notes: [dust.id] }), { code: 'insufficient_funds', field: 'notes' })
    const plan = await toFounder('all', { notes: [small.id, dust.id] })
    expect(unitsOf(plan.amount) + unitsOf(plan.fee)).toBe(unitsOf(small.amount) + 1n)
    await member.confirm(plan)
    await member.ask('note.freeze', { id: large.id, frozen: false })
    await member.carryOut('payment.plan', everything)
    expect((await member.balance()).total).toBe('0')
  })
})

test('the receivers can bear the fee', async () => {
  const { fee } = await founder.carryOut('payment.plan', {
    payments: [to('1', 'shared'), to('1', 'shared')],
    feePayer: 'receiver',
  })
  const [first, second] = (await received('shared')).map((amount) => unitsOf(amount))
  expect(first + second).toBe(unitsOf('2') - unitsOf(fee))
})

test('a time-locked payment shows when it unlocks, is spent only then, and settles no request', async () => {
  const request = await member.ask('request.create', { amount: '50', memo: 'rent & more' })
  const read = await stage.call('request.read', { link: request.link })
  expect(read).toMatchObject({ address: request.address, amount: '50', memo: 'rent & more' })
  const lock = { time: new Date(stage.now() + 2 * HOUR).toISOString() }
  await founder.pay(request.address, '50', { lock })
  expect((await member.history())[0]).toMatchObject({ lock, label: 'rent & more' })
  expect((await member.balance()).locked).toBe('50')
  await fails(member.pay(founder, '40'), {
    code: 'funds_locked',
    message: expect.stringContaining(lock.time.slice(11, 16)),
  })
  const statusAfter = async (amount) => {
    await founder.pay(request.address, amount)
    await member.ask('wallet.sync')
    return (await member.ask('request.get', { id: request.id })).status
  }
  expect([await statusAfter('20'), await statusAfter('30')]).toEqual(['partial', 'paid'])
  stage.skip(2 * HOUR)
  expect((await member.balance()).locked).toBe('0')
  await member.pay(founder, '100')
})

describe('a batch', () => {
  const payroll = (memo) => Array.from({ length: 17 }, (_, i) => to(String(20 + i), memo))
  const amounts = payroll('').map(({ amount }) => amount)

  /** Only the change of its first transaction can fund the second. */
  async function interrupt(memo) {
    await founder.ask('wallet.sync')
    const [{ id: largest }] = (await founder.ask('note.list')).data.sort((a, b) => b.amount - a.amount)
    gateway.onOffer = accepted
    const offers = gateway.offered.length
    const sending = send(payroll(memo), { notes: [largest] })
    await until(() => gateway.offered.length > offers)
    await founder.ask('wallet.lock')
    const payment = await sending
    expect(payment).toMatchObject({ status: 'paused', recipients: 17, paid: 0 })
    return payment
  }

  test('that stops halfway resumes after a restart, and pays everyone once', async () => {
    const { id, fee } = await interrupt('payroll')
    await stage.restart([founder, member], () => chain.confirm({ bytes: gateway.offered.at(-1) }))
    gateway.onOffer = undefined
    await founder.ask('wallet.sync')
    expect((await founder.ask('payment.list', { unfinished: true })).data).toMatchObject([
      { id, status: 'paused', paid: 15 },
    ])
    await fails(send([to('5000')]), { code: 'funds_reserved' })
    expect((await founder.ask('payment.plan', { payments: payroll('payroll').slice(14) })).warnings).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^1 of these 3 payments was already paid/),
        expect.stringMatching(/^2 of these 3 payments are already waiting in an unfinished batch.*Resume/),
      ]),
    )
    await Promise.all([founder.ask('payment.resume', { id }), founder.ask('payment.resume', { id })])
    expect(await founder.ask('payment.wait', { id })).toMatchObject({ status: 'confirmed', paid: 17, fee })
    expect((await received('payroll')).sort()).toEqual(amounts)
    expect((await founder.ask('payment.list', { unfinished: true })).data).toEqual([])
  })

  test('that is cancelled gives its notes back', async () => {
    const { id } = await interrupt('called off')
    chain.confirm({ bytes: gateway.offered.at(-1) })
    expect((await founder.ask('payment.cancel', { id })).status).toBe('cancelled')
    await fails(founder.ask('payment.resume', { id, password }), { code: 'not_paused' })
    expect((await founder.balance()).pending).toBe('0')
    expect(await received('called off')).toHaveLength(15)
  })
})

test('a refused payment that is kept cannot confirm beside a later part of a batch', async () => {
  const clerk = await stage.cast('clerk')
  await founder.ask('wallet.unlock', { password })
  await founder.carryOut('payment.plan', {
    payments: Array(2).fill({ address: clerk.address, amount: '20' }),
  })
  await clerk.ask('wallet.sync')
  gateway.offered.length = 0
  gateway.onOffer = (tx) => refused(tx, 'No.')
  await clerk.ask('payment.send', { payments: [to('10', 'owed once')] })

  gateway.onOffer = accepted
  const retry = clerk.ask('payment.send', { payments: [...Array(15).fill(to('1')), to('10', 'owed once')] })
  await until(() => gateway.offered.length > 1)
  chain.confirm({ bytes: gateway.offered[0] })
  const { transactions } = await retry
  expect(transactions).toMatchObject([{ status: 'conflict' }])
  expect(await received('owed once')).toEqual(['10'])
})

test('closing the wallet during a batch still tells the caller what was sent', async () => {
  await founder.ask('wallet.unlock', { password })
  const [{ id: largest }] = (await founder.ask('note.list')).data.sort((a, b) => b.amount - a.amount)
  gateway.onOffer = accepted
  const offers = gateway.offered.length
  const sending = send(Array(16).fill(to('1')), { notes: [largest] })
  await until(() => gateway.offered.length > offers)
  await founder.ask('wallet.close')
  expect(await sending).toMatchObject({ status: 'paused', transactions: [{ height: null }] })
})

test('money from a fraudulent block leaves the wallet when the fraud is proved, and paying stops', async () => {
  const thief = await stage.cast('thief', secretOf('thief'))
  FRAUDS['a double spend'](chain)
  expect((await thief.balance()).total).toBe('1')
  await stage.call('network.setAudit', { enabled: true })
  await until(async () => (await thief.ask('balance.get')).total === '0')
  expect((await stage.call('network.status', {})).alarm.kind).toBe('fraud')
  expect((await thief.ask('history.list')).data).toEqual([])
  await fails(member.pay(founder, '1'), { code: 'halted' })
})
