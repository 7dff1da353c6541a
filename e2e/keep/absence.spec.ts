import { expect } from '@playwright/test'
import { fifteenDaysAgo } from '../../test/support/absence.ts'
import { PASSWORD } from '../../test/support/app.ts'
import { checkScreen } from '../support/accessibility.ts'
import { test } from '../support/test.ts'

const OFF = "The network's computer seems to be off"
const banner = (person, name) => person.page.getByRole('status', { name })
const press = (within, name) => within.getByRole('button', { name }).click()

test("a member pays while the founder's computer is off, and it confirms when that is back", async ({
  pair: { founder, member },
}) => {
  await founder.pay(member.address, '50')
  await expect(member.figure('Spendable')).toHaveText('50 HBR')
  await founder.quit()

  const off = banner(member, OFF)
  await press(off, 'Try again')
  await expect(member.page.getByText('No change yet')).toBeVisible()
  await expect(member.page.locator('body')).not.toContainText('ECONNREFUSED')
  await press(off, 'Details')
  await expect(off).toContainText('ECONNREFUSED')
  await checkScreen(member, 'The computer is off')
  await press(off, 'Details')

  await member.go('Send')
  await member.fill({ 'Pay to': founder.address, Amount: '5' })
  await member.click('Review payment')
  await expect(member.dialog).toContainText(`${OFF}, so this cannot confirm yet`)
  await expect(member.dialog).toContainText(/50 HBR stays reserved.*not confirmed by about/)
  await checkScreen(member, 'The review while the computer is off')
  await member.click('Send payment')
  await expect(member.dialog).toContainText('Sent, no reply yet')
  await checkScreen(member, 'Sent while the computer is off')
  await member.submit('Done')
  await expect(member.main).toContainText(/Spendable: 0 HBR now, and 44\.\d+ HBR more/)
  await member.go('Overview')
  await expect(member.card('Balance')).toContainText(/50 HBR is reserved.*44\.\d+ HBR comes back/)
  await checkScreen(member, 'Reserved money')

  await founder.start()
  await founder.unlock()
  await expect(member.figure('Spendable')).toHaveText(/^44\.\d+ HBR$/)
  await expect(off).toBeHidden()
  await expect(member.card('Balance')).not.toContainText('reserved')
  await expect(founder.figure('Spendable')).toHaveText(/^999,954\.\d+ HBR$/)
})

test('after 15 days away, one click carries on, and an old invite still joins', async ({ arrive }) => {
  const homes = await fifteenDaysAgo()
  async function open({ wallet, home }) {
    const person = await arrive(wallet, home)
    await person.unlock(PASSWORD)
    return person
  }

  const light = await open(homes.light)
  await expect(banner(light, OFF)).toBeVisible()
  const founder = await open(homes.founder)

  await test.step('a light node asks, and says what is trusted', async () => {
    const offer = banner(light, 'Carry on after a long break?')
    await expect(offer).toContainText(/15 days ago.*To carry on is to trust that this signer/)
    await expect(light.strip).not.toContainText('Verified to block')
    await checkScreen(light, 'Carry on')
    await press(offer, 'Carry on')
    await expect(light.strip).toContainText('Verified to block')
    await expect(offer).toBeHidden()
    await light.pay(homes.founder.address, '5')
    await light.go('Overview')
    await expect(light.figure('Spendable')).toHaveText(/^44\.\d+ HBR$/)
    await light.quit()
  })

  await test.step('a full node needs nothing', async () => {
    const full = await open(homes.full)
    await expect(full.strip).toContainText('Verified to block')
    await full.pay(homes.founder.address, '5')
    await expect(founder.figure('Spendable')).toHaveText(/^999,909\.\d+ HBR$/)
    await full.quit()
  })

  await test.step('an old invite says what is trusted', async () => {
    const late = await arrive('Latecomer')
    await late.makeWallet()
    await late.host.openLink(homes.link)
    await late.click('Check invite')
    await expect(late.main).toContainText('This invite is 15 days old. The same signer')
    await checkScreen(late, 'An old invite')
    await late.click('The code matches: join')
    await expect(late.strip).toContainText('Verified to block')
  })
})
