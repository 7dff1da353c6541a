import { expect } from '@playwright/test'
import { formatAddress, parseAddress } from '../src/shared/address.ts'
import { COIN } from '../test/support/chain.ts'
import { SignedChain } from '../test/support/signed-chain.ts'
import { TestGateway } from '../test/support/test-gateway.ts'
import { checkScreen } from './support/accessibility.ts'
import { test } from './support/test.ts'

test('on a busy network a member sees the higher fee, and pays it only by choice', async ({ arrive }) => {
  const chain = new SignedChain({})
  chain.idle(2)
  const gateway = await new TestGateway(chain).listen()
  gateway.lies.fee_hint = ({ rate }) => ({ rate: 50n * rate })
  const member = await (await arrive('Member')).join(gateway.invite())
  chain.confirm(chain.founder.pay(parseAddress(member.address), 10n * COIN))
  await expect(member.figure('Spendable')).toHaveText('10 TES')

  await member.go('Send')
  await member.fill({ 'Pay to': formatAddress(chain.founder.address), Amount: '1' })
  await member.click('Review payment')
  await expect(member.dialog).toContainText(/Fee\s*0.0001408 TES.*64 times the minimum fee/s)
  await member.click('See the higher fee')
  await expect(member.dialog).toContainText('It is 0.0022528 TES instead of 0.0001408 TES')
  await checkScreen(member, 'A higher fee')
  await member.click('Use the lower fee')
  await expect(member.dialog).toContainText(/Fee\s*0.0001408 TES/)
  await member.click('See the higher fee')
  await expect(member.dialog).toContainText(/Fee\s*0.0022528 TES/)
  await member.click('Send payment')
  await expect(member.dialog).toContainText('Confirmed')
  const { transaction } = chain.entries().findLast(({ body }) => body.kind === 'transaction').body
  expect(transaction.fee).toBe(64n * 3520n)
  await gateway.close()
})
