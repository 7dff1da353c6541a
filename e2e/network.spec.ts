import { expect } from '@playwright/test'
import { TestGateway } from '../test/support/test-gateway.ts'
import { test } from './support/test.ts'

test('the Network and Settings screens act on the node', async ({ pair: { founder, member } }) => {
  await founder.carryOut('payment.plan', { payments: [{ address: member.address, amount: '5' }] })

  await test.step('explore a block and its transaction', async () => {
    await member.go('Network', 'Explorer')
    await member.field('List').selectOption('Transactions')
    const height = await member.line('Payment').first().getByRole('cell').nth(2).innerText()
    await member.fill({ 'Block number or transaction id': height })
    await member.click('Find')
    await member.dialog.getByRole('table').getByRole('button').click()
    await expect(member.dialog).toContainText(/Notes spent\s*1.*Notes made\s*2/)
    await member.submit('Close')
  })

  await test.step('ban and unban the only provider', async () => {
    await member.go('Network', 'Providers')
    await expect(member.line('127.0.0.1')).toContainText(/Connected.*\d+ ms/)
    await member.click('Ban')
    await expect(member.strip).not.toContainText('Verified to block')
    await member.click('Unban')
    await expect(member.strip).toContainText('Verified to block')
  })

  await test.step('a provider of a later release is marked, and stops nothing', async () => {
    const newer = await new TestGateway({ onBlock: new Set() }).listen()
    newer.reply = (socket, { id }) => socket.send(JSON.stringify({ id, result: { protocol: 2 } }))
    await member.call('provider.add', { url: newer.url })
    await expect(member.line(newer.url)).toContainText('Look for an update')
    await expect(member.strip).toContainText('Verified to block')
    await newer.close()
  })

  await test.step('a member is a full node, and can stop being one', async () => {
    await member.go('Network', 'This computer')
    await expect(member.main).toContainText(/Running, at block [1-9]/)
    await member.field('Run a full node').click()
    await expect(member.button('Save a copy')).toBeDisabled()
    await member.field('Run a full node').click()
    await expect(member.main).toContainText(/Running, at block [1-9]/)
  })

  await test.step('an invite that arrives as a link only fills in the form', async () => {
    const { link } = await founder.call('network.invite')
    await member.host.openLink(link)
    await expect(member.field('Invite link')).toHaveValue(link)
    await member.follow('Back')
  })

  await test.step('a setting is checked by the one schema, and written to the file', async () => {
    await member.go('Settings')
    await expect(member.main).toContainText(/locking the screen does not lock|lock when the screen locks/)
    await member.click('Change Idle minutes before locking')
    await member.fill({ Value: 'soon' })
    await member.click('Save')
    await expect(member.dialog.getByRole('alert')).toContainText('a whole number')
    await member.fill({ Value: '25' })
    await member.submit('Save')
    const { data } = await member.call('config.show')
    expect(data).toContainEqual(
      expect.objectContaining({ key: 'wallet.autoLockMinutes', value: 25, source: 'file' }),
    )
  })
})
