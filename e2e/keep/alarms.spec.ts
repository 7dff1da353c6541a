import { expect } from '@playwright/test'
import { FRAUDS } from '../../test/support/frauds.ts'
import { SignedChain } from '../../test/support/signed-chain.ts'
import { TestGateway } from '../../test/support/test-gateway.ts'
import { checkScreen } from '../support/accessibility.ts'
import { test } from '../support/test.ts'

test("an auditor's fault proof, carried as a file, halts another member's light node", async ({ arrive }) => {
  const chain = new SignedChain({})
  chain.idle(2)
  // Each has a gateway of their own, so that the proof can only travel by hand.
  const gateways = [await new TestGateway(chain).listen(), await new TestGateway(chain).listen()]
  const [auditor, member] = await Promise.all(
    ['Auditor', 'Member'].map(async (name, index) => (await arrive(name)).join(gateways[index].invite())),
  )

  await auditor.go('Verify', 'Audit')
  await auditor.field('Audit this network').click()
  await expect(auditor.strip).toContainText('Audited to block')
  await expect(auditor.card('Supply')).toContainText('Worked out by this computer')

  const wrong = FRAUDS['coins minted'](chain)
  await expect(auditor.dialog.getByRole('heading')).toHaveText('Fraud is proven')
  await checkScreen(auditor, 'The alarm')
  const proof = await auditor.save(() => auditor.click('Save the evidence'))

  await expect(member.strip).toContainText(`Verified to block ${wrong}`)
  await member.go('Verify')
  await member.field('Proof file').setInputFiles(proof)
  await expect(member.dialog.getByRole('heading')).toHaveText('Fraud is proven')
  await member.submit('I understand')
  await expect(member.main).toContainText('This proof holds')
  await expect(member.strip).toContainText(`Halted at block ${wrong - 1}`)

  await member.go('Send')
  await expect(member.page.getByRole('alert')).toContainText(`at block ${wrong}. Payments are stopped.`)
  await member.fill({ 'Pay to': auditor.address, Amount: '1' })
  await member.click('Review payment')
  await expect(member.main.getByRole('alert')).toContainText(`block ${wrong}`)

  await test.step('the alarm is there after a restart, before any wallet is open', async () => {
    await member.quit()
    await member.start()
    await expect(member.dialog.getByRole('heading')).toHaveText('Fraud is proven')
  })
  await Promise.all(gateways.map((gateway) => gateway.close()))
})

test('two signed blocks at one height raise a banner, whose evidence verifies', async ({ arrive }) => {
  const chain = new SignedChain({})
  chain.idle(2)
  const other = chain.fork()
  const gateways = [await new TestGateway(chain).listen(), await new TestGateway(other).listen()]
  const urls = gateways.map(({ url }) => url)
  const member = await (await arrive('Member')).join(gateways[0].invite(chain.tip, urls))

  chain.seal([chain.founder.pay(chain.wallet('baker'), 1n)])
  other.seal()
  await expect(member.page.getByRole('alert')).toContainText('has a second history')
  await member.page.getByRole('button', { name: 'Review', exact: true }).click()
  const evidence = await member.save(() => member.click('Save the evidence'))
  await member.submit('Close')
  await member.go('Verify')
  await member.field('Proof file').setInputFiles(evidence)
  await expect(member.main).toContainText('This proof holds')
  await Promise.all(gateways.map((gateway) => gateway.close()))
})
