import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { checkScreen } from './support/accessibility.ts'
import { test } from './support/test.ts'

/** Presses Tab until `target` has the focus. */
async function tabTo({ page }, target, key = 'Tab') {
  await target.waitFor()
  for (let presses = 0; presses < 30; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return
    await page.keyboard.press(key)
  }
  await expect(target).toBeFocused()
}

test('paying: by keyboard, by link, to many, with fees, locks and chosen notes', async ({ pair }) => {
  const { founder, member } = pair

  await test.step('a payment by keyboard alone', async () => {
    const { keyboard } = founder.page
    await tabTo(founder, founder.card('Balance').getByRole('link', { name: 'Send' }))
    await keyboard.press('Enter')
    await tabTo(founder, founder.field('Pay to'))
    await keyboard.insertText(member.address)
    await tabTo(founder, founder.field('Amount'))
    await keyboard.type('100')
    await keyboard.press('Enter')
    await expect(founder.dialog).toContainText(member.address)
    await checkScreen(founder, 'Review')
    await tabTo(founder, founder.button('Send payment'))
    await keyboard.press('Enter')
    await expect(founder.dialog).toContainText('Confirmed')
    await tabTo(founder, founder.button('Done'))
    await keyboard.press('Enter')
    await expect(founder.dialog).toBeHidden()
    await expect(member.figure('Spendable')).toHaveText('100 HBR')
  })

  await test.step('a link fills in the form, and its request is marked paid', async () => {
    await member.go('Receive', 'Requests')
    await member.click('New request')
    await member.fill({ Amount: '12.5', Memo: 'Rolls & buns' })
    await member.click('Create request')
    await founder.go('Overview')
    await founder.host.openLink(await member.field('The link').innerText())
    await expect(founder.field('Amount')).toHaveValue('12.5')
    await expect(founder.field('Memo')).toHaveValue('Rolls & buns')
    await expect(member.dialog).toContainText('Not paid yet')
    await founder.click('Review payment')
    await founder.confirm('Send payment')
    await expect(member.dialog.getByText('Paid', { exact: true })).toBeVisible()

    await founder.host.openLink((await member.field('The link').innerText()).replaceAll('&', '&amp;'))
    await expect(founder.field('Memo')).toHaveValue('Rolls & buns')
    await founder.fill({ Amount: '2' })
    await founder.click('Review payment')
    await expect(founder.dialog).toContainText('A payment of this request was already made')
    await founder.confirm('Send payment')
    await expect(member.dialog).toContainText(/Overpaid.*2 HBR too much/s)
    await member.submit('Close')
  })

  await test.step('a contact, a fee cap and a time lock', async () => {
    await founder.go('Send', 'Contacts')
    await founder.click('Add a contact')
    await founder.fill({ Name: 'The bakery', Address: member.address.toUpperCase() })
    await founder.submit('Save')
    await founder.click('Pay The bakery')
    await expect(founder.field('Pay to')).toHaveAccessibleDescription('This is The bakery.')
    await founder.unfold('Fee and time lock')
    await founder.main.getByRole('radio', { name: /^Priority ≈ .* in about/ }).check()
    await founder.field('Time lock').selectOption('Until a block')
    await founder.fill({ Amount: '7', 'Available at block': '5000', 'Highest fee to accept': '0.00000001' })
    await founder.click('Review payment')
    await expect(founder.field('Highest fee to accept')).toHaveAttribute('aria-invalid', 'true')
    await founder.fill({ 'Highest fee to accept': '' })
    await founder.click('Review payment')
    await founder.confirm('Send payment')
    await member.go('Overview')
    await expect(member.figure('Locked')).toHaveText('7')
    await expect(member.card('Recent activity')).toContainText('Available at block 5,000')
  })

  await test.step('pay many, from a CSV as a spreadsheet saves it', async () => {
    await founder.go('Send', 'Pay many')
    await founder.fill({ 'Or type or paste them': `${member.address}, 1\n${member.address}, one` })
    await founder.click('Review payments')
    await expect(founder.main.getByRole('alert')).toContainText(/(row|line) 2/i)
    const rows = Array.from({ length: 17 }, (_, day) => `Café, day ${day + 1};1,50;${member.address}`)
    const buffer = Buffer.from(['Memo;AMOUNT;Address', ...rows].join('\r\n'), 'latin1')
    await founder.field('CSV file').setInputFiles({ name: 'march.csv', mimeType: 'text/csv', buffer })
    await founder.click('Review payments')
    await expect(founder.dialog).toContainText(/25\.5 HBR.*2 transactions.*Café, day 1/s)
    await expect(founder.dialog).toContainText('read as Windows-1252')
    await founder.confirm('Send payments')
    await expect(member.figure('Spendable')).toHaveText('140 HBR')
  })

  await test.step('a list that is in doubt is asked about, and a repeat is pointed out', async () => {
    await founder.go('Send', 'Pay many')
    const list = `Name;Wallet;Gross;Net (€);Memo\nThe dairy;${member.address};2;1,50;Café, day 1`
    await founder.fill({ 'Or type or paste them': list })
    await founder.click('Review payments')
    await expect(founder.dialog).toContainText(/could each be the amount.*The dairy/s)
    await founder.click('Review payments')
    await expect(founder.field('Amounts')).toHaveAttribute('aria-invalid', 'true')
    await founder.field('Amounts').selectOption('D · Net (€)')
    await expect(founder.dialog.getByRole('status')).toContainText('It asks for "€"')
    await checkScreen(founder, 'Which column is which')
    await founder.dialog.getByRole('checkbox', { name: /^Pay these figures in HBR/ }).check()
    await founder.click('Review payments')
    await expect(founder.dialog).toContainText(
      /1\.5 HBR.*already made.*"The dairy" is saved as .*"The bakery"/s,
    )
    await expect(founder.dialog).toContainText(/Amounts from\s*Net \(€\).*Not used: Gross/s)
    await founder.click('Change the columns')
    await founder.field('Amounts').selectOption('C · Gross')
    await founder.click('Review payments')
    await expect(founder.dialog).toContainText(/Pay 2 HBR.*Amounts from\s*Gross/s)
    await founder.submit('Back')
  })

  await test.step('coin control: freeze, merge, and send all of one note', async () => {
    await member.go('Accounts', 'Coin control')
    await member.line('12.5').getByRole('button', { name: 'Freeze' }).click()
    await expect(member.line('12.5')).toContainText('Frozen')
    for (const index of [0, 1]) await member.field('Choose the note of 1.5').nth(index).check()
    await member.click('Merge these')
    await member.confirm()
    await expect(member.field('Choose the note of 1.5')).toHaveCount(15)
    await member.field('Choose the note of 100').check()
    await member.click('Pay with 1 note')
    await member.fill({ 'Pay to': founder.address })
    await member.field('Send all').check()
    await member.click('Review payment')
    await expect(member.dialog).toContainText(/99\.9\d+ HBR/)
    await member.confirm('Send payment')
  })

  await test.step('history: search, filter, note, chart and export', async () => {
    const rows = member.field('Payments').getByRole('button')
    await member.go('Activity')
    await member.fill({ Search: 'rolls 12.5' })
    await expect(rows).toHaveCount(1)
    await rows.click()
    await member.fill({ 'Private note': '=1+1, invoice 42' })
    await checkScreen(member, 'A row of the history')
    await member.submit('Save note')
    await expect(rows).toContainText('invoice 42')
    await member.fill({ Search: '' })
    await member.click('Export')
    const exported = readFileSync(await member.save(() => member.choose('As CSV')), 'utf8')
    expect(exported).toContain(`"'=1+1, invoice 42"`)
    await member.click('Filters')
    await member.field('Kind').selectOption('Sent')
    await expect(rows).toHaveText([/−99\.9/])
    await member.click('Chart')
    await expect(member.main.getByRole('img', { name: /^Balance over time/ })).toBeVisible()
  })

  await test.step('a proof of payment convinces, and an altered one does not', async () => {
    await member.field('Payments').getByRole('button').click()
    const proof = await member.save(() => member.click('Save proof of payment'))
    await founder.go('Verify')
    await founder.field('Proof file').setInputFiles(proof)
    await expect(founder.main).toContainText(/This proof holds.*It does not prove/s)
    await checkScreen(founder, 'A verdict')
    await founder.click('Remove')
    await founder.fill({
      'Or paste its text': readFileSync(proof, 'utf8').replace(founder.address, member.address),
    })
    await founder.click('Check proof')
    await expect(founder.main).toContainText('This proof is false')
  })
})
