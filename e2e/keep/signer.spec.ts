import { expect } from '@playwright/test'
import { copyHome } from '../../test/support/signer.ts'
import { checkScreen } from '../support/accessibility.ts'
import { test } from '../support/test.ts'

test('a founder stops signing, moves the folder, and carries on from the banner', async ({ pair }) => {
  const { founder, member } = pair
  await founder.go('Network', 'This computer')
  await founder.click('Stop signing here')
  await founder.submit('Stop signing')
  const banner = () => founder.page.getByRole('status', { name: 'This computer has stopped signing' })
  await expect(banner()).toBeVisible()
  await founder.quit()

  founder.home = copyHome(founder.home)
  await founder.start()
  await founder.unlock()
  await expect(founder.figure('Spendable')).toContainText('1,000,000')
  await banner().getByRole('button', { name: 'Resume signing' }).click()
  await expect(founder.button('Start signing')).toBeDisabled()
  await checkScreen(founder, 'Resume signing')
  await founder.dialog.getByLabel('No other computer signs').check()
  await founder.click('Start signing')
  await founder.submit('Done')
  await expect(banner()).toBeHidden()

  await founder.pay(member.address, '12')
  await expect(member.figure('Spendable')).toContainText('12')
})
