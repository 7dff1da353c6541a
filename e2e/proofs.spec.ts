import { expect } from '@playwright/test'
import { test } from './support/test.ts'

const numbers = (value) => Array(64).fill(value).join(' ')

test('each proof that a member makes is checked by an outsider with no wallet', async ({ arrive }) => {
  const [member, outsider] = await Promise.all([
    arrive('Treasury').then((person) => person.found()),
    arrive('Bank'),
  ])
  const second = await member.ask('address.create')
  const forms = {
    'Proof of reserve': { 'At least': '5000', Challenge: 'For the loan, 3 March' },
    'Signed message': { Message: 'We have moved to <the quay>.' },
    'Ring signature': { Message: 'Yes', Addresses: `${member.address}\n${second.address}`, Topic: 'The van' },
    'Rewards proof': { 'Your activity': numbers(2), "The policy's weights": numbers(3) },
    'State proof': { 'Key, in hex': 'c0ffee' },
  }

  await member.go('Verify', 'Make a proof')
  const files = []
  for (const [title, fields] of Object.entries(forms)) {
    await member.main.getByRole('button', { name: title }).click()
    await expect(member.dialog).toContainText('What it reveals')
    await member.fill(fields)
    files.push(await member.save(() => member.click('Save proof')))
  }

  await outsider.follow('Check a proof')
  await outsider.fill({ 'Or paste its text': '{"kind": ' })
  await outsider.click('Check proof')
  await expect(outsider.main.getByRole('alert')).toContainText('JSON')
  await outsider.field('Proof file').setInputFiles(files)
  await expect(outsider.main).toContainText('5 of 5 proofs hold.')
  await expect(outsider.main).toContainText(
    /At least\s*5,000 HBR.*For the loan, 3 March.*We have moved to <the quay>\..*The van.*384/s,
  )
})
