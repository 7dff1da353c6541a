import { expect } from '@playwright/test'
import { test } from './support/test.ts'

test('tokens are issued, sent, told apart, accepted and burnt', async ({ pair: { founder, member } }) => {
  const held = (person, name) => person.card('Your tokens').locator('.action-row', { hasText: name })

  await founder.go('Accounts', 'Tokens')
  await founder.click('Issue a token')
  await founder.fill({ Name: 'Meal vouchers', Ticker: 'MEAL', Decimals: '2', Supply: '5000' })
  await founder.click('Review')
  await founder.confirm()
  await expect(held(founder, 'Meal vouchers')).toContainText('5,000 MEAL')

  await founder.click('Send Meal vouchers')
  await founder.fill({ 'Pay to': member.address, Amount: '0.125' })
  await founder.click('Review payment')
  await expect(founder.field('Amount')).toHaveAccessibleDescription(/more than 2 decimals/)
  await founder.fill({ Amount: '20.25' })
  await founder.click('Review payment')
  await founder.confirm('Send payment')

  await member.go('Accounts', 'Tokens')
  await expect(held(member, 'Meal vouchers')).toContainText(/Unasked.*20\.25 MEAL/)
  await member.click('Accept')
  await expect(held(member, 'Meal vouchers')).not.toContainText('Unasked')

  await founder.carryOut('token.planIssue', { name: 'Look-alike', ticker: 'MEA1', decimals: 2, supply: '1' })
  await expect(held(member, 'Meal vouchers')).toContainText(/Shared ticker.*20\.25 MEAL·[0-9a-f]{6}/)
  await member.go('Activity')
  const row = member.field('Payments').getByRole('button')
  await expect(row).toContainText(/20\.25 MEAL·[0-9a-f]{6}.*Shared ticker/)
  await row.click()
  await expect(member.dialog).toContainText(/MEAL·[0-9a-f]{6}.*Shared ticker.*go by its id/)
  await member.submit('Done')
  await member.go('Accounts', 'Tokens')

  await founder.go('Accounts', 'Tokens')
  await founder.click('Burn Meal vouchers')
  await founder.fill({ Amount: '1000' })
  await founder.click('Review')
  await founder.confirm()
  await expect(held(founder, 'Meal vouchers')).toContainText('3,979.75 MEAL')
  await expect(member.card('All tokens of this network')).toContainText('4,000 MEAL')
})
