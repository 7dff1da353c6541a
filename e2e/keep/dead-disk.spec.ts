// Nothing here goes round the window.
import { rmSync } from 'node:fs'
import { expect } from '@playwright/test'
import { checkScreen } from '../support/accessibility.ts'
import { PASSWORD } from '../support/person.ts'
import { test } from '../support/test.ts'

const named = (person) => ({ 'Wallet name': person.name, Password: PASSWORD })

async function createWallet(person) {
  await person.follow('Create a wallet')
  await person.fill({ ...named(person), 'Repeat password': PASSWORD })
  await person.click('Continue')
  const shown = person.main.getByRole('list', { name: 'Recovery phrase' }).getByRole('listitem')
  await expect(shown).toHaveCount(24)
  const words = await shown.allInnerTexts()
  await person.click('I have written it down')
  const labels = await person.main.getByText(/^Word \d+$/).allInnerTexts()
  await person.fill(Object.fromEntries(labels.map((label) => [label, words[label.split(' ')[1] - 1]])))
  await person.click('Create wallet')
  await person.main.getByRole('heading', { name: 'Choose a network' }).waitFor()
  return words.join(' ')
}

async function addressOf(person) {
  await person.go('Receive')
  return person.field('The address').innerText()
}

async function lastBlockOf(person) {
  await person.go('Network', 'This computer')
  return /at block ([\d,]+)/.exec(await person.main.getByText(/Running, at block/).innerText())[1]
}

test("the founder's disk dies, and the network goes on from a backup and a member's copy", async ({
  arrive,
}) => {
  const [founder, member] = await Promise.all([arrive('Treasury'), arrive('Bakery')])
  const [phrase] = await Promise.all([createWallet(founder), createWallet(member)])
  let backup, ledger, memberAddress

  await test.step('the health list says what is missing, until it is there', async () => {
    await founder.foundInWindow()
    await founder.go('Network')
    await expect(founder.line('Copies of the ledger')).toContainText('No other copy is known')
    await expect(founder.line('No backup yet').getByRole('img')).toHaveAccessibleName('Needs attention')
    await checkScreen(founder, 'Network health')
    await founder.click('Back up')
    await founder.fill({ Password: PASSWORD })
    backup = await founder.save(() => founder.submit('Save backup'))
    await expect(founder.line('A backup with the signing key').getByRole('img')).toHaveAccessibleName('Good')

    await founder.click('Check and invite')
    await founder.click('Only on this computer')
    await member.follow('Join a network')
    await member.fill({ 'Invite link': await founder.field('The invite').innerText() })
    await founder.submit('Close')
    await member.click('Check invite')
    await member.click('The code matches: join')
    memberAddress = await addressOf(member)
    await expect(founder.line('Copies of the ledger')).toContainText("1 member's computer")
  })

  await test.step('a payment is made after the backup, and the disk dies', async () => {
    await founder.pay(memberAddress, '250')
    await expect.poll(async () => (await lastBlockOf(member)) === (await lastBlockOf(founder))).toBe(true)
    await founder.quit()
    rmSync(founder.home, { recursive: true })
    await member.click('Save a copy')
    ledger = await member.save(() => member.submit('Save file'))
    await member.quit()
  })

  const heir = await arrive('Treasury')

  await test.step('the backup brings back the network and its key, and the file its ledger', async () => {
    await heir.follow('Import a backup')
    await heir.field('Backup file').setInputFiles(backup)
    await heir.fill(named(heir))
    await heir.click('Import wallet')
    await heir.page.getByRole('button', { name: 'Recover this network' }).click()
    await heir.click('Take the key back')
    await expect(heir.button('Sign without them')).toBeDisabled()
    await heir.click('Load a copy')
    await heir.field('Saved ledger').setInputFiles(backup)
    await heir.click('Load file')
    await expect(heir.field('Saved ledger')).toHaveAccessibleDescription(/not a saved ledger/)
    await checkScreen(heir, 'Load a saved ledger')
    await heir.field('Saved ledger').setInputFiles(ledger)
    await heir.click('Load file')
    await heir.dialog.getByLabel('No other computer signs').check()
    await heir.click('Start signing')
    await heir.submit('Done')
    await expect(heir.figure('Spendable')).toHaveText(/^999,749\.9\d+ HBR$/)
  })

  await test.step('the member, who has lost nothing, pays with no new invite', async () => {
    await member.start()
    await member.unlock()
    await expect(member.figure('Spendable')).toHaveText('250 HBR')
    await member.pay(await addressOf(heir), '40', 'After the fire')
    await heir.go('Overview')
    await expect(heir.card('Recent activity')).toContainText('After the fire')
    await member.quit()
  })

  await test.step('the phrase and the file open the wallet on yet another computer', async () => {
    const laptop = await arrive('Laptop')
    await laptop.follow('Restore a wallet')
    await laptop.fill({ 'Recovery phrase': phrase, ...named(laptop), 'Repeat password': PASSWORD })
    await laptop.click('Restore wallet')
    await laptop.follow('Open a saved ledger')
    await laptop.field('Saved ledger').setInputFiles(ledger)
    await laptop.click('Check file')
    await expect(laptop.main.getByRole('heading')).toHaveText('Harbour Co-op')
    await checkScreen(laptop, 'The saved ledger')
    await laptop.click('Join from this file')
    await expect(laptop.card('Recent activity')).toContainText('After the fire')
  })
})
