import { expect } from '@playwright/test'
import { checkScreen } from '../support/accessibility.ts'
import { test } from '../support/test.ts'

test('a treasurer passes the signing to the next, and is told when to switch off', async ({ pair }) => {
  const { founder, member } = pair
  await founder.carryOut('payment.plan', { payments: [{ address: member.address, amount: '5000' }] })
  await founder.go('Network', 'Who signs')
  await expect(founder.button('Offer the signing')).toBeDisabled()
  await checkScreen(founder, 'Passing the signing on')

  await test.step('the new treasurer prepares and registers', async () => {
    await member.go('Network', 'Who signs')
    await member.click('I am the new treasurer')
    await member.click('Prepare')
    await member.submit('Prepare')
    await member.click('Register')
    await member.fill({ 'Public name': 'Bakery', 'Your stake': '2000' })
    await member.click('Review')
    await member.confirm()
    await expect(member.main).toContainText('This computer has the whole ledger')
    await checkScreen(member, 'Taking the signing over')
    // Loopback is never announced.
    await founder.call('provider.add', { url: (await member.call('node.status')).url })
  })

  await test.step('the old one compares the code, and offers', async () => {
    const [code] = (await member.main.innerText()).match(/\w{4}(-\w{4}){4}/)
    await founder.click('Offer the signing')
    await expect(founder.dialog).toContainText(code)
    await founder.dialog.getByLabel('They read me this code').check()
    await checkScreen(founder, 'Offering the signing')
    await founder.click('Review')
    await founder.confirm()
    await expect(founder.button('Withdraw the offer')).toBeVisible()
  })

  await test.step('the new one accepts from the banner', async () => {
    await member.go('Overview')
    await member.page.getByRole('link', { name: 'See the offer' }).click()
    await member.click('Accept the signing')
    await expect(member.dialog).toContainText('Nobody can pay while it is off')
    await checkScreen(member, 'Accepting the signing')
    await member.confirm()
    await expect(member.main).toContainText("This computer signs the network's blocks, as Bakery")
  })

  await test.step('the old one retires and switches off', async () => {
    await expect(founder.main).toContainText('This computer can be switched off for good')
    await checkScreen(founder, 'After the signing has moved')
    await founder.click('Retire and unstake')
    await founder.confirm()
    await founder.quit()
    await member.pay(founder.address, '12')
  })
})
