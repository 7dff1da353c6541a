import { expect, onTestFinished, test } from 'vitest'
import { withWallet } from '../../../../test/support/app.ts'
import { reviewFounding } from './founding-review.ts'

const TERMS = { name: 'Harbour Co-op', supply: '1000000', decimals: 8 }
const valuesOf = ({ data }) => Object.fromEntries(data.map(({ key, value }) => [key, value]))

test('shows the terms that the network is then founded with, and marks the defaults', async () => {
  const founder = await withWallet('founder')
  onTestFinished(founder.close)
  const asked = { ...TERMS, unbondingSeconds: 100 }
  const review = await founder.call('network.review', asked)
  expect((await founder.call('network.list', {})).data).toEqual([])
  expect(valuesOf(review)).toMatchObject({
    stake: '10,000 HAR',
    total: '1,010,000 HAR',
    issuanceRate: '5% a year',
    unbondingPeriod: '100 seconds',
    trustingPeriod: '66.666 seconds',
    epochPeriod: '1 hour',
  })
  const chosen = review.data.filter(({ isDefault }) => !isDefault).map(({ key }) => key)
  expect(chosen).toEqual(['name', 'supply', 'total', 'unbondingPeriod'])

  await founder.ask('network.found', asked)
  const { parameters, validators } = founder.app.networks.get().light.genesis.charter
  expect(review.data.map(({ key }) => key)).toEqual(expect.arrayContaining(Object.keys(parameters)))
  expect(parameters).toMatchObject({ issuanceRate: 500, trustingPeriod: 66_666, epochPeriod: 3_600_000 })
  expect(validators[0].stake).toBe(10_000n * 10n ** 8n)
})

test("counts each validator's stake in a ceremony, and a minimum stake above the usual one", () => {
  const review = reviewFounding({ ...TERMS, minimumStake: '50000' }, 4)
  expect(valuesOf(review)).toMatchObject({ stake: '50,000 HAR', total: '1,200,000 HAR' })
  expect(review.dependsOn[0]).toMatch(/two thirds/)
})

test.each([
  [{ issuance: '101' }, 'issuance'],
  [{ trustingSeconds: 30 * 86_400 }, 'trustingSeconds'],
  [{ supply: '184467440737.09551615' }, 'supply'],
  [{ ticker: 'a b' }, 'ticker'],
])('refuses %o as founding would, naming the field', (change, field) => {
  expect(() => reviewFounding({ ...TERMS, ...change })).toThrow(expect.objectContaining({ field }))
})
