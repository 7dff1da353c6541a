import { expect } from '@playwright/test'
import { parseAddress } from '../../src/shared/address.ts'
import { COIN } from '../../test/support/chain.ts'
import { SignedChain } from '../../test/support/signed-chain.ts'
import { accepted, StageGateway } from '../../test/support/stage.ts'
import { test } from '../support/test.ts'

const RECIPIENTS = 65

test('a long batch is stopped, resumed after a restart, and pays nobody twice', async ({ arrive }) => {
  const chain = new SignedChain({ parameters: { ticker: 'HBR' } })
  chain.seal()
  const gateway = await new StageGateway(chain).listen()
  const treasurer = await (await arrive('Treasury')).join(gateway.invite())
  chain.confirm(chain.founder.pay(parseAddress(treasurer.address), 1000n * COIN))
  await treasurer.ask('wallet.sync')
  await treasurer.call('wallet.create', { name: 'Staff', password: 'staff' })
  const { address } = await treasurer.call('address.get', { wallet: 'Staff' })
  const lines = Array.from({ length: RECIPIENTS }, (_, index) => `${address}\t2\tShift ${index + 1}`)
  const showWallet = async (name) => {
    await treasurer.page.getByTitle('Switch wallet or network').click()
    await treasurer.choose(name)
  }

  await showWallet('Treasury')
  await treasurer.go('Send', 'Pay many')
  await treasurer.fill({ 'Or type or paste them': lines.join('\n') })
  await treasurer.click('Review payments')
  // Each transaction spends the change of the one before, so the batch waits while the second is held.
  gateway.onOffer = (tx, seal) => (gateway.offered.length === 1 ? seal() : accepted(tx))
  await treasurer.click('Send payments')
  await expect.poll(() => gateway.offered.length).toBeGreaterThan(1)
  await treasurer.click('Stop')
  await expect(treasurer.dialog.getByRole('heading', { name: 'Paused' })).toBeVisible()

  await treasurer.quit()
  gateway.onOffer = undefined
  await treasurer.start()
  await treasurer.field('Wallet').selectOption('Treasury')
  await treasurer.unlock()
  await expect(treasurer.main).toContainText(new RegExp(`Paused.*\\d+ of ${RECIPIENTS} recipients paid`, 's'))
  await treasurer.click('Resume')
  await treasurer.submit('Resume')
  await expect(treasurer.main).not.toContainText('recipients paid')

  await showWallet('Staff')
  await treasurer.unlock('staff')
  await expect(treasurer.figure('Spendable')).toHaveText(`${2 * RECIPIENTS} HBR`)

  await test.step('a payment that needs too many notes is offered a merge', async () => {
    await treasurer.go('Send')
    await treasurer.fill({ 'Pay to': treasurer.address, Amount: '100' })
    await treasurer.click('Review payment')
    await treasurer.click('Review the merge')
    await expect(treasurer.dialog).toContainText(/Merge \d+ notes into \d.*Fee, for \d transactions/s)
    await treasurer.submit('Back')
    await expect(treasurer.field('Amount')).toHaveValue('100')
  })

  await test.step('the history draws only the rows that are in view', async () => {
    await treasurer.go('Activity')
    const list = treasurer.field('Payments')
    await expect(async () => {
      await list.evaluate((element) => element.scrollTo(0, element.scrollHeight))
      await expect(list.locator(`[aria-posinset="${RECIPIENTS}"]`)).toBeInViewport({ timeout: 500 })
    }).toPass()
    expect(await list.getByRole('listitem').count()).toBeLessThan(30)
  })
  await gateway.close()
})
