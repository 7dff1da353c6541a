import { expect } from '@playwright/test'
import { test } from './support/test.ts'

const RECIPIENTS = 65

test('a long batch is stopped, resumed after a restart, and pays nobody twice', async ({ arrive }) => {
  const founder = await (await arrive('Treasury')).found()
  await founder.call('wallet.create', { name: 'Staff', password: 'staff' })
  const { address } = await founder.call('address.get', { wallet: 'Staff' })
  const lines = Array.from({ length: RECIPIENTS }, (_, index) => `${address}\t2\tShift ${index + 1}`)
  const showWallet = async (name) => {
    await founder.page.getByTitle('Switch wallet or network').click()
    await founder.choose(name)
  }

  await showWallet('Treasury')
  await founder.go('Send', 'Pay many')
  await founder.fill({ 'Or type or paste them': lines.join('\n') })
  await founder.click('Review payments')
  await founder.click('Send payments')
  await expect
    .poll(async () => (await founder.ask('payment.list')).data[0]?.paid, { intervals: [50] })
    .toBeGreaterThan(0)
  await founder.click('Stop')
  await expect(founder.dialog.getByRole('heading', { name: 'Paused' })).toBeVisible()

  await founder.quit()
  await founder.start()
  await founder.field('Wallet').selectOption('Treasury')
  await founder.unlock()
  await expect(founder.main).toContainText(new RegExp(`Paused.*\\d+ of ${RECIPIENTS} recipients paid`, 's'))
  await founder.click('Resume')
  await founder.submit('Resume')
  await expect(founder.main).not.toContainText('recipients paid')

  await showWallet('Staff')
  await founder.unlock('staff')
  await expect(founder.figure('Spendable')).toHaveText(`${2 * RECIPIENTS} HBR`)

  await test.step('a payment that needs too many notes is offered a merge', async () => {
    await founder.go('Send')
    await founder.fill({ 'Pay to': founder.address, Amount: '100' })
    await founder.click('Review payment')
    await founder.click('Review the merge')
    await expect(founder.dialog).toContainText(/Merge \d+ notes into \d.*Fee, for \d transactions/s)
    await founder.submit('Back')
    await expect(founder.field('Amount')).toHaveValue('100')
  })

  await test.step('the history draws only the rows that are in view', async () => {
    await founder.go('Activity')
    const list = founder.field('Payments')
    await expect(async () => {
      await list.evaluate((element) => element.scrollTo(0, element.scrollHeight))
      await expect(list.locator(`[aria-posinset="${RECIPIENTS}"]`)).toBeInViewport({ timeout: 500 })
    }).toPass()
    expect(await list.getByRole('listitem').count()).toBeLessThan(30)
  })
})
