import { expect } from '@playwright/test'
import { PASSWORD } from './support/person.ts'
import { test } from './support/test.ts'

const NEW_PASSWORD = 'another five plain words here'
const choosePassword = { Password: PASSWORD, 'Repeat password': PASSWORD }

async function fromMenu(person, item) {
  await person.page.getByTitle('Switch wallet or network').click()
  await person.choose(item)
}

test('wallets and keys: accounts, locking, backups, restoring and offline signing', async ({ arrive }) => {
  const [owner, offline] = await Promise.all([
    arrive('Treasury').then((person) => person.found()),
    arrive('Safe'),
  ])
  await owner.carryOut('token.planIssue', { name: 'Shares', ticker: 'SHR', decimals: 0, supply: '120' })
  let backup, viewKey

  await test.step('a named account, a transfer and a labelled address', async () => {
    await owner.go('Accounts')
    await owner.click('New account')
    await owner.fill({ Name: 'Payroll' })
    await owner.submit('Create account')
    await owner.click('Transfer')
    await owner.fill({ Amount: '4000', Memo: 'March wages' })
    await owner.click('Review')
    await owner.confirm()
    await expect(owner.line('Payroll')).toContainText('4,000 HBR')
    await owner.go('Receive')
    await owner.click('Fresh address')
    await owner.fill({ Label: 'Market stall' })
    await owner.submit('Create')
    await expect(owner.line('Market stall')).toContainText('Not used yet')
    await expect(owner.field('The address')).not.toHaveText(owner.address)
  })

  await test.step('showing the phrase or the view key asks for the password', async () => {
    await owner.go('Settings', 'Keys')
    await owner.click('Show phrase')
    await owner.click('Show')
    await expect(owner.field('Password')).toHaveAttribute('aria-invalid', 'true')
    await owner.fill({ Password: PASSWORD })
    await owner.click('Show')
    await expect(owner.dialog.getByRole('listitem')).toHaveText(owner.phrase.split(' '))
    await owner.submit('Done')
    await owner.main.getByRole('button', { name: /^More for/ }).click()
    await owner.choose('Show view key')
    await owner.fill({ Password: PASSWORD })
    await owner.click('Show')
    viewKey = await owner.field('The key').innerText()
    await owner.submit('Done')
  })

  await test.step('back up, rename, change the password and lock', async () => {
    await owner.go('Settings', 'Wallet')
    await owner.click('Back up')
    await owner.fill({ Password: PASSWORD })
    backup = await owner.save(() => owner.click('Save backup'))
    await owner.click('Rename')
    await owner.fill({ Name: 'Office' })
    await owner.submit('Save')
    await owner.click('Change password')
    await owner.fill({
      'Current password': PASSWORD,
      'New password': NEW_PASSWORD,
      'Repeat new password': NEW_PASSWORD,
      'New hint': 'five words',
    })
    await owner.submit('Change password')
    await owner.go('Send')
    await owner.page.getByRole('button', { name: 'Lock' }).click()
    await expect(owner.main).toContainText(/Unlock Office.*Hint: five words/s)
    await expect(owner.strip).toContainText('Verified to block')
  })

  await test.step('a wallet that is kept locked asks at each payment', async () => {
    await owner.field('Ask again before each payment').check()
    await owner.unlock(NEW_PASSWORD)
    await owner.fill({ 'Pay to': owner.address, Amount: '1' })
    await owner.click('Review payment')
    await owner.fill({ Password: NEW_PASSWORD })
    await owner.confirm('Send payment')
  })

  await test.step('import the backup, and give it a second key', async () => {
    await fromMenu(owner, 'Add a wallet')
    await owner.follow('Import a backup')
    await owner.field('Backup file').setInputFiles(backup)
    await owner.fill({ 'Wallet name': 'From backup', Password: PASSWORD })
    await owner.click('Import wallet')
    await owner.go('Settings', 'Keys')
    await owner.click('Add a key')
    await owner.unfold('Other kinds of key')
    await owner.field('Kind of key').selectOption('Seed in hex')
    await owner.fill({ Name: 'Reserve', 'Seed in hex': '5a'.repeat(64), Password: PASSWORD })
    await owner.submit('Add key')
    await owner.click('More for Reserve')
    await owner.choose('Second password')
    await owner.fill({ 'Wallet password': PASSWORD, 'New password': 'two', 'Repeat new password': 'two' })
    await owner.submit('Save')
    await owner.go('Accounts')
    await expect(owner.line('Payroll')).toContainText('4,000 HBR')
    await expect(owner.line('Second password')).toContainText('0 HBR')
  })

  await test.step('restore from the phrase, on a computer with no network', async () => {
    await offline.follow('Restore a wallet')
    const misspelt = owner.phrase.split(' ').with(6, 'sottto').join(' ')
    await offline.fill({ 'Recovery phrase': misspelt, 'Wallet name': 'Safe', ...choosePassword })
    await offline.click('Restore wallet')
    await expect(offline.field('Recovery phrase')).toHaveAccessibleDescription(/word 7/i)
    await offline.fill({ 'Recovery phrase': `${'ábaco '.repeat(11)}abierto` })
    await offline.click('Restore wallet')
    await expect(offline.field('Recovery phrase')).toHaveAccessibleDescription(/in Spanish/)
    const onSteel = owner.phrase.split(' ').map((word) => word.slice(0, 4).toUpperCase())
    await offline.fill({ 'Recovery phrase': onSteel.join('\n') })
    await offline.click('Restore wallet')
    await offline.follow('Sign offline')
  })

  await test.step('a watch-only wallet plans, the offline one signs, and the first sends', async () => {
    await fromMenu(owner, 'Add a wallet')
    await owner.follow('Watch a wallet')
    await owner.fill({ 'View key': viewKey, 'Wallet name': 'Watcher', ...choosePassword })
    await owner.click('Watch wallet')
    await expect(owner.strip).toContainText('Watch-only')
    await expect(owner.card('Recent activity')).toContainText('March wages')
    await owner.go('Send')
    await owner.fill({ 'Pay to': owner.address, Amount: '33', Memo: 'Signed in the safe' })
    await owner.click('Review payment')
    const plan = await owner.save(() => owner.click('Save for signing'))

    await offline.field('Plan file').setInputFiles(plan)
    await offline.click('Review plan')
    await expect(offline.dialog).toContainText(/33 HBR.*Signed in the safe/s)
    const signed = await offline.save(() => offline.click('Sign and save'))

    await owner.go('Send', 'Offline signing')
    await owner.field('Signed file').setInputFiles(signed)
    await owner.confirm('Send signed payment')
  })

  await test.step('the offline wallet shows each address of a list whole', async () => {
    const payments = ['990000.12345678', '2'].map((amount) => ({
      address: owner.address,
      amount,
      memo: 'Rent',
    }))
    const watcher = (method, params) => owner.call(method, { wallet: 'Watcher', ...params })
    const { plan } = await watcher('payment.plan', { payments })
    const { file } = await watcher('offline.export', { plan })
    const buffer = Buffer.from(file.base64, 'base64')
    await offline.field('Plan file').setInputFiles({ name: file.name, mimeType: 'application/json', buffer })
    await offline.click('Review plan')
    await expect(offline.dialog.getByText(owner.address, { exact: true })).toHaveCount(2)
    await offline.submit('Cancel')
  })

  await test.step('the phrase alone brings back accounts, tokens, memos and stakes', async () => {
    await offline.call('network.join', { link: (await owner.call('network.invite')).link })
    await offline.go('Overview')
    await expect(offline.figure('Staked')).toHaveText(/^10,000/)
    await expect(offline.card('Tokens')).toContainText('120 SHR')
    await expect(offline.card('Recent activity')).toContainText(/Signed in the safe.*March wages/s)
    await offline.go('Accounts')
    await expect(offline.line('HBR')).toHaveText([/995,999\.8/, /4,000 HBR/])
  })

  await test.step('a start date leaves the balance incomplete, until everything is scanned', async () => {
    await offline.go('Overview')
    await offline.ask('wallet.rescan', { since: new Date().toISOString() })
    await expect(offline.card('Balance')).toContainText('Incomplete: older payments skipped')
    await expect(offline.main).toContainText(/Payments from before \d+ \w+ \d{4}.* were skipped/)
    await offline.click('Scan everything')
    await expect(offline.card('Tokens')).toContainText('120 SHR')
    await expect(offline.main).not.toContainText(/Incomplete|skipped/)
  })

  await test.step('a period includes its last day, and a reversed one is refused beside its field', async () => {
    const [{ time }] = (await offline.ask('history.list')).data
    const day = new Date(time).toLocaleDateString('sv')
    await offline.go('Activity')
    await offline.click('Filters')
    await offline.fill({ From: day, Until: '2020-01-01' })
    await expect(offline.field('Until')).toHaveAccessibleDescription(/ends before it begins/)
    await offline.fill({ Until: day })
    await expect(offline.field('Payments')).toContainText('Signed in the safe')
    await expect(offline.field('Until')).not.toHaveAttribute('aria-invalid')
  })
})
