import { expect } from '@playwright/test'
import { checkScreen } from './support/accessibility.ts'
import { test } from './support/test.ts'

const QUICK = {
  epochSeconds: 1,
  heartbeatSeconds: 1,
  trustingSeconds: 14,
  unbondingSeconds: 15,
  issuance: '20',
}

test('a stake earns rewards, unbonds and is withdrawn', async ({ arrive }) => {
  const founder = await (await arrive('Treasury')).found(QUICK)
  const stakes = founder.card('Your stakes').locator('.action-row')
  const mine = stakes.filter({ hasText: /500,000|Ready|Available|Unbonding/ })
  const earned = async () => Number(/Earned\s+\+?([\d.]+)/.exec(await mine.innerText())[1])

  await test.step('stake', async () => {
    await founder.go('Staking')
    await expect(founder.main).toContainText("The founder's computer signs every block")
    await founder.main.getByRole('button', { name: /^Stake with/ }).click()
    await founder.fill({ Amount: '500000' })
    await expect(founder.dialog).toContainText(/Estimated earnings a year\s*[1-9][\d,.]+ HBR/)
    await expect(founder.dialog).toContainText('it takes 15 s to come back')
    await checkScreen(founder, 'Stake')
    await founder.click('Review')
    await founder.confirm()
  })

  await test.step('rewards grow', async () => {
    await expect.poll(earned).toBeGreaterThan(0)
    await expect.poll(earned).toBeGreaterThan(await earned())
    await expect(founder.main.getByRole('img', { name: /^Rewards over time/ })).toBeVisible()
  })

  await test.step('unstake and withdraw', async () => {
    await mine.getByRole('button', { name: 'Unstake' }).click()
    await founder.field('Unstake all').check()
    await founder.click('Review')
    await founder.confirm()
    await founder.go('Overview')
    await expect(founder.figure('Unbonding')).toHaveText(/^500,000\./)
    await founder.go('Staking')
    await expect(mine).toContainText('Ready to withdraw')
    await founder.click('Withdraw')
    await founder.confirm()
    await founder.go('Overview')
    await expect(founder.figure('Unbonding')).toHaveText('0')
    await expect(founder.figure('Spendable')).toHaveText(/^(1,000,0|999,999)/)
  })

  await test.step('edit the validator, and propose a change', async () => {
    await founder.go('Staking', 'Run a validator')
    await founder.click('Edit')
    await founder.fill({ 'Public name': 'Harbour office', Commission: '12.5' })
    await founder.click('Review')
    await expect(founder.dialog).toContainText('The higher commission applies only after')
    await founder.confirm()
    await expect(founder.card('Harbour office')).toContainText(/5%\s*12.5% from/)
    await founder.go('Staking')
    await expect(stakes).toContainText('Commission of 12.5% from')
    await checkScreen(founder, 'An announced commission')
    await founder.go('Staking', 'Rules and proposals')
    await founder.click('Propose')
    await founder.fill({ 'Active validators at most': '7' })
    await founder.click('Review')
    await founder.confirm()
    await expect(founder.line('By Harbour office')).toContainText(/(Passed|In force).*at most 7/)
  })
})
