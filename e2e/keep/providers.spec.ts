import { expect } from '@playwright/test'
import { checkScreen } from '../support/accessibility.ts'
import { test } from '../support/test.ts'

test('a member removes a provider, is warned about the last, and adds it again', async ({
  pair: { founder, member },
}) => {
  const { url } = await founder.call('node.status')
  const dead = `${url}/gone`
  await member.call('provider.add', { url: dead })
  await member.go('Network', 'Providers')
  await expect(member.line(dead)).toContainText('Added by you · Not heard from yet')
  await checkScreen(member, 'providers')

  await member.line(dead).getByRole('button', { name: 'Remove' }).click()
  await expect(member.dialog).not.toContainText('your only way')
  await member.submit('Remove')
  await expect(member.line(dead)).toHaveCount(0)

  await member.click('Remove')
  await expect(member.dialog).toContainText('This may be your only way to the network')
  await member.submit('Remove')
  await expect(member.strip).not.toContainText('Verified to block')

  await member.click('Add a provider')
  await member.dialog.getByRole('textbox').fill(url)
  await member.submit('Add')
  await expect(member.strip).toContainText('Verified to block')
})
