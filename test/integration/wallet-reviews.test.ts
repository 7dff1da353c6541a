import { afterAll, describe, expect, test } from 'vitest'
import { secretOf } from '../support/chain.ts'
import { accepted, DAY, openStage } from '../support/stage.ts'

const stage = await openStage()
const { chain, gateway, founder } = stage
const shop = await stage.cast('shop')
afterAll(() => stage.close())

const newAddress = async () => (await shop.ask('address.create')).address
const [bakery, dairy] = [await newAddress(), await newAddress()]

async function warningsOf(payments, { payer = founder, ...options } = {}) {
  await payer.ask('wallet.sync')
  const { warnings } = await payer.ask('payment.plan', { payments, ...options })
  return warnings.filter((warning) => !warning.startsWith('The network is young'))
}
const only = (pattern) => [expect.stringMatching(pattern)]

describe('paying twice', () => {
  const wages = [
    { address: bakery, amount: '1450', memo: 'June' },
    { address: dairy, amount: '1210', memo: 'June' },
  ]
  let request

  test('a list that was paid is pointed out, whole or in part, and the next month is not', async () => {
    expect(await warningsOf(wages)).toEqual([])
    await founder.carryOut('payment.plan', {
      payments: [...wages, { address: founder.address, amount: '9000' }],
    })
    expect(await warningsOf(wages.toReversed())).toEqual(
      only(/^This whole list was already paid on \d+ \w+ 20/),
    )
    expect(await warningsOf([wages[0], { ...wages[1], amount: '1211' }])).toEqual(
      only(/^1 of these 2 payments/),
    )
    expect(await warningsOf([{ ...wages[0], memo: '' }])).toEqual(
      only(/^The same payment .*: 1,450 \w+ to sotto1/),
    )
    expect(await warningsOf(wages.map((wage) => ({ ...wage, memo: 'July' })))).toEqual([])
  })

  test('so is what another copy of the wallet paid', async () => {
    const payer = await stage.cast('copy', secretOf('founder'))
    expect(await warningsOf(wages, { payer })).toEqual(only(/^This whole list/))
    await payer.ask('wallet.close')
  })

  test('a payment that is still pending is pointed out, also if its recipient bore the fee', async () => {
    const payments = [{ address: dairy, amount: '7', memo: 'Milk' }]
    gateway.onOffer = accepted
    await founder.ask('payment.send', { payments, feePayer: 'receiver' })
    gateway.onOffer = undefined
    expect(await warningsOf(payments)).toEqual(only(/still waiting for confirmation/))
    chain.confirm({ bytes: gateway.offered.at(-1) })
    expect(await warningsOf(payments)).toEqual(only(/was already made/))
  })

  test('a request that is paid again is overpaid, and stays "paid" for programs', async () => {
    const { id, link } = await shop.ask('request.create', { amount: '10', memo: 'Order 7' })
    const { address, amount, memo } = await stage.call('request.read', { link: link.replace('&', '&amp;') })
    request = { address, amount, memo, isRequest: true }
    await founder.carryOut('payment.plan', { payments: [request] })
    await shop.ask('wallet.sync')
    expect(await shop.ask('request.get', { id })).toMatchObject({ status: 'paid', overpaid: '0' })

    const again = { ...request, amount: '2.5' }
    expect(await warningsOf([again])).toEqual(only(/^A payment of this request was already made/))
    await founder.carryOut('payment.plan', { payments: [again] })
    await shop.ask('wallet.sync')
    expect(await shop.ask('request.get', { id })).toMatchObject({
      status: 'paid',
      received: '12.5',
      overpaid: '2.5',
    })
  })

  test('after three weeks only a request is still pointed out', async () => {
    stage.skip(10 * DAY)
    await founder.ask('wallet.sync')
    stage.skip(10 * DAY)
    expect(await warningsOf(wages)).toHaveLength(1)
    stage.skip(2 * DAY)
    expect(await warningsOf(wages)).toEqual([])
    expect(await warningsOf([request])).toHaveLength(1)
  })
})

describe('names', () => {
  const save = (name, address, more) => founder.ask('contact.save', { name, address, ...more })
  const labels = async () => (await founder.ask('contact.list')).data.map(({ label }) => label).sort()

  test("a list's names are held against the contacts", async () => {
    await save('Mill Bakery', bakery)
    const review = async (...rows) => {
      const file = btoa(['Name,Address,Amount', ...rows].join('\n'))
      return warningsOf((await stage.call('payment.readFile', { file })).payments)
    }
    expect(await review(`BAKERY,${bakery},1`, `Dairy,${dairy},2`)).toEqual([])
    expect(await review(`Dairy,${bakery},1`)).toEqual(only(/"Dairy" is saved as your contact "Mill Bakery"/))
    expect(await review(`M. Bakery,${dairy},1`)).toEqual(only(/"M. Bakery" is not the one that is saved/))
  })

  test('two contacts with one name are told apart, in lists, reviews and the history', async () => {
    const { id } = await save('mill bakery', dairy)
    const [one, other] = [`Mill Bakery (…${bakery.slice(-8)})`, `mill bakery (…${dairy.slice(-8)})`]
    expect(await labels()).toEqual([one, other])
    const plan = await founder.ask('payment.plan', { payments: [{ address: dairy, amount: '3' }] })
    expect(plan.summary).toContain(other)
    expect(await founder.history({ search: 'Milk' })).toMatchObject([{ label: other }])

    await save('mill bakery', dairy, { id, note: 'Quay Road' })
    expect(await labels()).toEqual([one, 'mill bakery (Quay Road)'])
    const named = { address: bakery, amount: '4', name: 'Mill Bakery (Quay Road)' }
    expect(await warningsOf([named])).toEqual(only(/is saved as your contact/))
    await founder.ask('contact.remove', { id })
    expect(await labels()).toEqual(['Mill Bakery'])
  })
})
