// The less usual ways in which a lost payment could be paid twice, or not be named.
import { expect, onTestFinished, test } from 'vitest'
import { inviteCode, parseInvite } from '../../src/main/light/invites/invite.ts'
import { HOUR, openStage } from '../support/stage.ts'

const code = (code) => expect.objectContaining({ code })
const lostOf = async (actor, params) => {
  await actor.ask('wallet.sync')
  return (await actor.ask('payment.lost', params)).data
}

async function freeze(actor, amount, frozen = true) {
  await actor.ask('wallet.sync')
  const { id } = (await actor.ask('note.list')).data.find((note) => note.amount === amount)
  await actor.ask('note.freeze', { id, frozen })
}

async function village() {
  const stage = await openStage()
  onTestFinished(() => stage.close())
  return { stage, founder: stage.founder, baker: await stage.cast('baker') }
}

/** The signer goes on from that block of `chain`, and the members accept it. */
async function goBack(stage, chain, height, beforeAccepting) {
  const { gateway } = stage
  const next = Object.assign(chain.fork(height), { onBlock: chain.onBlock, time: gateway.chain.time + 1 })
  gateway.chain = next
  next.idle(2)
  await expect(stage.call('network.sync', {})).rejects.toEqual(code('halted'))
  const link = gateway.invite()
  beforeAccepting?.()
  await stage.call('network.acceptHistory', { link, code: inviteCode(parseInvite(link)) })
  return next
}

/** The baker passes on money that the founder paid, and both payments are lost. The first is sent again. */
async function lostAndExpired() {
  const { stage, founder, baker } = await village()
  const miller = await stage.cast('miller')
  const copiedAt = stage.chain.height
  const wages = await founder.pay(baker, '30')
  const flour = await baker.pay(miller, '5')
  await founder.ask('wallet.sync')
  const oldHeight = stage.chain.height
  const restored = await goBack(stage, stage.chain, copiedAt)
  stage.chain.onBlock = new Set()
  stage.skip(2 * HOUR)
  restored.idle(2)
  await founder.carryOut('payment.planResend', { id: wages.id })
  return { stage, founder, baker, miller, flour, restored, oldHeight }
}

test('a payment in coins is not tied to the first by a token, which it would not spend', async () => {
  const { stage, founder, baker } = await village()
  const meals = { name: 'Meals', ticker: 'MEAL', decimals: 0, supply: '9' }
  const { asset } = await founder.carryOut('token.planIssue', meals)
  await founder.pay(baker, '3', { asset: asset.id })
  await founder.pay(baker, '10')
  const copiedAt = stage.chain.height
  await baker.pay(founder, '1', { asset: asset.id })
  const { id } = await baker.pay(founder, '2')
  await goBack(stage, stage.chain, copiedAt)
  await founder.pay(baker, '20')
  await freeze(baker, '10')
  await expect(baker.ask('payment.planResend', { id })).rejects.toThrow(/Unfreeze it first/)
})

test('one that was signed offline counts as sent again, and a second plan cannot confirm beside it', async () => {
  const { founder, baker, miller, flour } = await lostAndExpired()
  const review = async () => {
    await baker.ask('wallet.sync')
    return { plan: (await baker.ask('payment.planResend', { id: flour.id })).plan }
  }
  const sign = async (plan) => {
    const { file } = await baker.ask('offline.export', plan)
    return (await baker.ask('offline.sign', { file: file.base64 })).file.base64
  }
  const early = await review()
  // Left to itself, the wallet takes the smallest note that is enough.
  await founder.pay(baker, '7')
  const first = await sign(await review())
  await expect(baker.ask('payment.confirm', early)).rejects.toEqual(code('plan_stale'))
  await founder.pay(baker, '6')
  const second = await sign(await review())
  const { id } = await baker.ask('offline.broadcast', { file: first })
  await baker.ask('payment.wait', { id })
  await expect(baker.ask('offline.broadcast', { file: second })).rejects.toEqual(code('plan_stale'))
  await expect(baker.ask('payment.planResend', { id: flour.id })).rejects.toEqual(code('already_resent'))
  expect((await miller.balance()).total).toBe('5')
})

test('one that was signed offline and lost in its turn is offered once, not beside the first', async () => {
  const { stage, founder, baker, miller, flour, restored } = await lostAndExpired()
  await founder.pay(baker, '7')
  await baker.ask('wallet.sync')
  const copiedAt = restored.height
  const { plan } = await baker.ask('payment.planResend', { id: flour.id })
  const { file } = await baker.ask('offline.export', { plan })
  const signed = (await baker.ask('offline.sign', { file: file.base64 })).file.base64
  const { id } = await baker.ask('offline.broadcast', { file: signed })
  await baker.ask('payment.wait', { id })
  stage.chain.onBlock = restored.onBlock
  await goBack(stage, restored, copiedAt)
  const unsent = async () => (await lostOf(baker)).filter(({ state }) => state === 'unsent')
  expect(await unsent()).toMatchObject([{ id }])
  await baker.carryOut('payment.planResend', { id })
  expect(await unsent()).toEqual([])
  expect((await miller.balance()).total).toBe('5')
})

test('nothing is sent a third time when the network returns to the history that has the first', async () => {
  const { stage, founder, baker, miller, flour, restored, oldHeight } = await lostAndExpired()
  await baker.ask('wallet.sync')
  const { plan } = await baker.ask('payment.planResend', { id: flour.id })
  await founder.pay(baker, '6')
  const again = await baker.carryOut('payment.planResend', { id: flour.id })
  await expect(baker.ask('offline.export', { plan })).rejects.toEqual(code('plan_stale'))
  stage.chain.onBlock = restored.onBlock
  await goBack(stage, stage.chain, oldHeight)
  expect((await miller.balance()).total).toBe('5')
  expect(await lostOf(baker, { all: true })).toContainEqual(
    expect.objectContaining({ id: again.id, state: 'resent', resentAs: flour.id }),
  )
  await expect(baker.ask('payment.planResend', { id: again.id })).rejects.toEqual(code('already_resent'))
})

test('one that is lost twice still rules out the first', async () => {
  const { stage, founder, baker } = await village()
  for (const amount of ['4', '6']) await founder.pay(baker, amount)
  const copiedAt = stage.chain.height
  const first = await baker.pay(founder, '9')
  const restored = await goBack(stage, stage.chain, copiedAt)
  await founder.pay(baker, '100')
  const secondCopiedAt = restored.height
  await freeze(baker, '6')
  const second = await baker.carryOut('payment.planResend', { id: first.id })
  await goBack(stage, restored, secondCopiedAt)
  await stage.restart([founder, baker])
  // The note of 100 would rule out the second alone.
  await freeze(baker, '4')
  expect(await lostOf(baker)).toMatchObject([{ id: second.id, state: 'waiting' }])
  await freeze(baker, '4', false)
  await baker.carryOut('payment.planResend', { id: second.id })
  await baker.ask('wallet.rescan')
  expect(await lostOf(baker)).toEqual([])
  for (const { id } of [first, second])
    await expect(baker.ask('payment.planResend', { id })).rejects.toEqual(code('already_resent'))
})

test('of two equal payments, sending one again does not pass for the other', async () => {
  const { stage, founder, baker } = await village()
  const copiedAt = stage.chain.height
  const [first, second] = [await founder.pay(baker, '30'), await founder.pay(baker, '30')]
  await goBack(stage, stage.chain, copiedAt)
  await founder.carryOut('payment.planResend', { id: second.id })
  expect(await lostOf(founder)).toMatchObject([{ id: first.id, state: 'unsent' }])
})

test('a rescan before the new history has arrived still names what is lost', async () => {
  const { stage, founder, baker } = await village()
  const copiedAt = stage.chain.height
  const { id } = await founder.pay(baker, '30')
  await goBack(stage, stage.chain, copiedAt, () => {
    stage.gateway.lies.stream_page = () => Promise.reject(new Error('Not now.'))
  })
  await founder.ask('wallet.rescan')
  await expect(founder.ask('wallet.sync')).rejects.toEqual(code('no_provider'))
  stage.gateway.lies = {}
  expect(await lostOf(founder)).toMatchObject([{ id, state: 'unsent' }])
})
