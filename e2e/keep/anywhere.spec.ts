import { expect } from '@playwright/test'
import { startTestRelay } from '../../test/support/relay.ts'
import { checkScreen } from '../support/accessibility.ts'
import { test } from '../support/test.ts'

test('a founder invites someone in another house, and is told when the relay dies', async ({ arrive }) => {
  const relay = await startTestRelay()
  const [founder, member] = [await arrive('Treasury'), await arrive('Bakery')]
  await founder.call('config.set', { key: 'node.host', value: '127.0.0.1' })
  await founder.quit()
  await founder.start()
  await founder.found()
  await founder.call('config.set', { key: 'dht.relay', value: relay.address })
  await founder.go('Network')
  await founder.click('Invite a member')

  await test.step('an invite for this computer alone says so', async () => {
    await expect(founder.dialog).toContainText(/on this network, or anywhere\?.*see your IP address/)
    await checkScreen(founder, 'Where the member is')
    await founder.click('Only on this computer')
    await expect(founder.dialog).toContainText('This invite works only on this computer.')
    expect(await founder.call('node.status')).toMatchObject({ anywhere: false })
    await founder.click('Choose another place')
  })

  await test.step('"Anywhere" turns sharing on, and checks it', async () => {
    await founder.dialog.getByRole('button', { name: /^Anywhere/ }).click()
    await expect(founder.dialog).toContainText(/Some members may not get through.*gateway key to list/)
    relay.list([(await founder.call('node.status')).gatewayKey])
    await founder.click('Check again')
    await expect(founder.dialog).toContainText('This computer can be reached')
    await checkScreen(founder, 'An invite for anywhere')
  })

  await test.step('the member is told who sees their address, joins, and is paid', async () => {
    await member.makeWallet()
    await member.follow('Join a network')
    await member.fill({ 'Invite link': await founder.field('The invite').innerText() })
    await expect(member.main).toContainText("will see this computer's IP address")
    await member.click('Check invite')
    await expect(member.main).toContainText('The DHT, from anywhere')
    await member.click('The code matches: join')
    await member.figure('Spendable').waitFor()
    await founder.submit('Close')
    await founder.pay((await member.ask('address.get')).address, '25')
    await expect(member.figure('Spendable')).toContainText('25')
  })

  await test.step('a dead relay is named until it is back', async () => {
    const dead = `The relay at ${relay.via} does not answer`
    await relay.close()
    const banner = founder.page.getByRole('status', {
      name: 'Members in other places cannot reach this computer',
    })
    await expect(banner).toContainText(dead, { timeout: 60_000 })
    await banner.getByRole('link', { name: 'See sharing' }).click()
    await expect(founder.main.getByRole('switch', { name: 'Share it anywhere' })).toBeChecked()
    await relay.restart()
    await founder.click('Check that it can be reached')
    await expect(founder.main).toContainText('This computer can be reached')
    await expect(banner).toBeHidden()
    await checkScreen(founder, 'Sharing')
  })
  await relay.close()
})
