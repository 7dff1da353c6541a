import { expect } from '@playwright/test'
import { checkScreen } from './support/accessibility.ts'
import { PASSWORD } from './support/person.ts'
import { test } from './support/test.ts'

async function createWallet(person, look = async () => {}) {
  await person.follow('Create a wallet')
  await person.fill({ 'Wallet name': person.name, Password: 'password' })
  await expect(person.main).toContainText('Very weak')
  await person.fill({ Password: PASSWORD, 'Repeat password': `${PASSWORD}!` })
  await person.click('Continue')
  await expect(person.field('Repeat password')).toHaveAccessibleDescription('The two passwords differ.')
  await look('Create a wallet')
  await person.fill({ 'Repeat password': PASSWORD })
  await person.click('Continue')

  const shown = person.main.getByRole('list', { name: 'Recovery phrase' }).getByRole('listitem')
  await expect(shown).toHaveCount(24)
  const words = await shown.allInnerTexts()
  await look('The phrase')
  await person.click('I have written it down')

  const labels = await person.main.getByText(/^Word \d+$/).allInnerTexts()
  await person.click('Create wallet')
  await expect(person.field(labels[0])).toHaveAccessibleDescription(/This is not word/)
  await person.fill(
    Object.fromEntries(labels.map((label) => [label, words[label.slice('Word '.length) - 1]])),
  )
  await person.click('Create wallet')
  await expect(person.main.getByRole('heading')).toHaveText('Choose a network')
}

async function addressOf(person) {
  await person.go('Receive')
  await expect(person.main.getByRole('img', { name: 'QR code of the address' })).toBeVisible()
  return person.field('The address').innerText()
}

test('a founder and a member pay each other, restart, and find everything there', async ({ arrive }) => {
  const [founder, member] = await Promise.all([arrive('Treasury'), arrive('Bakery')])
  await Promise.all([createWallet(founder), createWallet(member, (name) => checkScreen(member, name))])

  await test.step('found a network', async () => {
    await founder.follow('Found a network')
    await founder.fill({ 'Network name': 'Harbour Co-op', Ticker: 'HBR', Supply: '12,001' })
    await founder.click('Review terms')
    await expect(founder.field('Supply')).toHaveAccessibleDescription(/reads two ways/)
    await founder.fill({ Supply: '1,000,000' })
    await founder.click('Review terms')
    await expect(founder.main).toContainText('Default 5% a year')
    await expect(founder.main).toContainText('Default 10,000 HBR')
    await expect(founder.main).toContainText('This computer signs every block')
    await checkScreen(founder, 'The review of the terms')
    await founder.click('Found network')
    await expect(founder.figure('Spendable')).toHaveText('1,000,000 HBR')
  })

  await test.step('invite a member, who sees the name and code first', async () => {
    await founder.click('Invite a member')
    await founder.click('Only on this computer')
    const invite = await founder.field('The invite').innerText()
    const code = await founder.field('Short code').innerText()
    await founder.submit('Close')

    await member.follow('Join a network')
    await member.fill({ 'Invite link': invite.slice(0, -5) })
    await member.click('Check invite')
    await expect(member.field('Invite link')).toHaveAccessibleDescription(/cut short or altered/)
    await member.fill({ 'Invite link': invite })
    await member.click('Check invite')
    await expect(member.main.getByRole('heading')).toHaveText('Harbour Co-op')
    await expect(member.field('Short code')).toHaveText(code)
    await expect(member.strip).toHaveText('No network yet')
    await checkScreen(member, 'The invite')
    await member.click('The code matches: join')
    await expect(member.strip).toContainText(/Verified to block \d+ · \d+ s ago/)
  })

  await test.step('pay, and pay some back at once', async () => {
    const [memberAddress, founderAddress] = [await addressOf(member), await addressOf(founder)]
    await founder.pay(memberAddress, '250,5', 'Flour for March <b>')
    await member.go('Overview')
    await expect(member.figure('Spendable')).toHaveText('250.5 HBR')
    await expect(member.card('Recent activity')).toContainText('Flour for March <b>')
    await expect.poll(member.host.notices).toEqual(['250.5 HBR arrived in Bakery.'])
    await member.pay(founderAddress, '50', 'Paid too much')
  })

  await test.step('restart', async () => {
    await member.go('Overview')
    await expect(member.figure('Spendable')).toHaveText(/^200\.4\d+ HBR$/)
    const balance = await member.figure('Spendable').innerText()
    const stored = await member.page.evaluate(() => ({ ...localStorage }))
    expect(stored).toEqual({ wallet: 'Bakery' })

    await member.quit()
    await founder.quit()
    await Promise.all([founder.start(), member.start()])
    await member.fill({ Password: 'not the password' })
    await member.click('Unlock')
    await expect(member.field('Password')).toHaveAttribute('aria-invalid', 'true')
    await checkScreen(member, 'Unlock')
    await Promise.all([founder.unlock(), member.unlock()])

    await expect(member.figure('Spendable')).toHaveText(balance)
    await expect(member.strip).toContainText('Verified to block')
    await founder.go('Activity')
    await expect(founder.field('Payments').getByRole('button')).toHaveText([
      /Paid too much.*\+50 HBR/,
      /Flour for March <b>.*−250\.5 HBR/,
      /Founding supply.*\+1,000,000 HBR/,
    ])
  })

  await test.step('the strip stops saying "verified" when the founder goes away', async () => {
    await founder.quit()
    await expect(member.strip).toContainText(/^Reconnecting/)
  })
})
