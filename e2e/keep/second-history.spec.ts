import { expect } from '@playwright/test'
import { copyHome } from '../../test/support/signer.ts'
import { checkScreen } from '../support/accessibility.ts'
import { test } from '../support/test.ts'

async function reopen(person, home = person.home) {
  person.home = home
  await person.start()
  await person.unlock()
}

const press = (person, name) => person.page.getByRole('button', { name, exact: true }).click()

async function giveWord(founder, remedy, word) {
  await press(founder, remedy)
  await founder.dialog.getByLabel(word).check()
  await founder.click('Start signing')
  await founder.submit('Done')
}

test('an old copy signs anyway: the member accepts, and sends the lost payment again once', async ({
  pair,
}) => {
  test.slow()
  const { founder, member } = pair
  await founder.pay(member.address, '100')
  await founder.quit()
  const copy = copyHome(founder.home)
  await reopen(founder)
  await member.pay(founder.address, '20', 'Flour')
  await Promise.all([founder.quit(), member.quit()])

  await reopen(founder, copy)
  await giveWord(founder, 'Resume signing', 'No other computer signs')
  await founder.pay(member.address, '3')
  await reopen(member)
  await expect(member.page.getByRole('alert')).toContainText('Harbour Co-op has a second history')
  await giveWord(founder, 'Decide what to keep', "Keep this computer's history")
  await founder.go('Network')
  await founder.click('Invite a member')
  await founder.click('Only on this computer')
  const link = await founder.dialog.getByRole('group', { name: 'The invite' }).innerText()
  const code = await founder.dialog.getByRole('group', { name: 'Short code' }).innerText()

  await press(member, 'Review')
  await expect(member.card('What the new history lacks')).toContainText(/lacks 1 payment[^]*Flour/)
  await checkScreen(member, 'A second history')
  await member.fill({ "The founder's new invite": link })
  await member.click('Check invite')
  await member.fill({ "The founder's code": '0000-0000-0000-0000' })
  await member.click('Accept the new history')
  await expect(member.dialog).toContainText("This is not that invite's code")
  await member.fill({ "The founder's code": code })
  await member.submit('Accept the new history')

  await member.go('Overview')
  await expect(member.figure('Spendable')).toContainText('103')
  await press(member, 'See lost payments')
  await expect(member.dialog).toContainText('Flour')
  await checkScreen(member, 'Lost payments')
  await member.click('Dismiss')
  await expect(member.dialog).toContainText('Leave it unpaid?')
  await member.click('Cancel')
  await member.click('Send again')
  await member.click('Send payment')
  await expect(member.dialog.getByRole('heading', { name: 'Confirmed' })).toBeVisible()
  await member.click('Done')
  await expect(member.dialog).toContainText('Nothing is left to send again')
  await member.submit('Done')
  await expect(member.figure('Spendable')).toHaveText('82.9648 HBR')
  await expect(member.page.getByRole('button', { name: 'See lost payments' })).toBeHidden()
})
