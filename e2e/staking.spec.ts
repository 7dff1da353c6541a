import { expect } from '@playwright/test'
import { sameBytes } from '../src/main/ledger/fields.ts'
import { secretOf } from '../test/support/chain.ts'
import { SignedChain } from '../test/support/signed-chain.ts'
import { TestGateway } from '../test/support/test-gateway.ts'
import { checkScreen } from './support/accessibility.ts'
import { PASSWORD } from './support/person.ts'
import { test } from './support/test.ts'

const QUICK = {
  epochSeconds: 1,
  heartbeatSeconds: 1,
  trustingSeconds: 14,
  unbondingSeconds: 15,
  issuance: '20',
}

test('a stake earns rewards, unbonds and is withdrawn', async ({ arrive }) => {
  const founder = await (await arrive('Treasury')).found(QUICK)
  const stakes = founder.card('Your stakes').locator('.action-row')
  const mine = stakes.filter({ hasText: /500,000|Ready|Available|Unbonding/ })
  const earned = async () => Number(/Earned\s+\+?([\d.]+)/.exec(await mine.innerText())[1])

  await test.step('stake', async () => {
    await founder.go('Staking')
    await expect(founder.main).toContainText('One computer signs every block')
    await founder.main.getByRole('button', { name: /^Stake with/ }).click()
    await founder.fill({ Amount: '500000' })
    await expect(founder.dialog).toContainText(/Estimated earnings a year\s*[1-9][\d,.]+ HBR/)
    await expect(founder.dialog).toContainText('it takes 15 s to come back')
    await checkScreen(founder, 'Stake')
    await founder.click('Review')
    await founder.confirm()
  })

  await test.step('rewards grow', async () => {
    await expect.poll(earned).toBeGreaterThan(0)
    await expect.poll(earned).toBeGreaterThan(await earned())
    await expect(founder.main.getByRole('img', { name: /^Rewards over time/ })).toBeVisible()
  })

  await test.step('unstake and withdraw', async () => {
    await mine.getByRole('button', { name: 'Unstake' }).click()
    await founder.field('Unstake all').check()
    await founder.click('Review')
    await founder.confirm()
    await founder.go('Overview')
    await expect(founder.figure('Unbonding')).toHaveText(/^500,000\./)
    await founder.go('Staking')
    await expect(mine).toContainText('Ready to withdraw')
    await founder.click('Withdraw')
    await founder.confirm()
    await founder.go('Overview')
    await expect(founder.figure('Unbonding')).toHaveText('0')
    await expect(founder.figure('Spendable')).toHaveText(/^(1,000,0|999,999)/)
  })

  await test.step('edit the validator, and propose a change', async () => {
    await founder.go('Staking', 'Run a validator')
    await founder.click('Edit')
    await founder.fill({ 'Public name': 'Harbour office', Commission: '12.5' })
    await founder.click('Review')
    await expect(founder.dialog).toContainText('The higher commission applies only after')
    await founder.confirm()
    await expect(founder.card('Harbour office')).toContainText(/5%\s*12.5% from/)
    await founder.go('Staking')
    await expect(stakes).toContainText('Commission of 12.5% from')
    await checkScreen(founder, 'An announced commission')
    await founder.go('Staking', 'Rules and proposals')
    await founder.click('Propose')
    await founder.fill({ 'Active validators at most': '7' })
    await founder.click('Review')
    await founder.confirm()
    await expect(founder.line('By Harbour office')).toContainText(/(Passed|In force).*at most 7/)
  })
})

test('a jailed operator returns, and votes for a proposal', async ({ arrive }) => {
  // The chain's clock is behind the real one, and only the test moves it on.
  let time = Date.now() - 60_000
  const parameters = { epochPeriod: 5000, jailPeriod: 1000, downtimeWindow: 1 }
  const chain = new SignedChain({ validators: ['founder', 'b', 'c', 'd'], parameters, now: () => time })
  const endEpoch = () => {
    time += parameters.epochPeriod
    chain.idle(4)
  }
  const [own, rival] = chain.genesis.charter.validators.map(({ request }) => request)
  chain.seal()
  const place = chain.tip.validators.findIndex(({ consensusKey }) =>
    sameBytes(consensusKey, own.consensusKey),
  )
  // Each of the other three proposes a block without its vote.
  for (const next of [1, 2, 3, 1]) {
    time += parameters.epochPeriod / 2
    chain.seal([], { absent: [place], proposer: (place + next) % 4 })
  }
  endEpoch()
  chain.confirm(chain.wallet('b').act(rival.position, { kind: 'propose', changes: { setSize: 9 } }))
  const gateway = await new TestGateway(chain).listen()
  const operator = await arrive('Operator')
  await operator.call('wallet.restore', { name: operator.name, password: PASSWORD, ...secretOf('founder') })
  await operator.call('network.join', { link: gateway.invite() })

  await operator.go('Staking', 'Run a validator')
  await expect(operator.card('founder')).toContainText('Jailed')
  await operator.click('Unjail')
  await operator.confirm()
  endEpoch()
  await expect(operator.card('founder')).toContainText('Active')
  await operator.go('Staking', 'Rules and proposals')
  await expect(operator.line('By b')).toContainText(/(25|24.99)% of the stake/)
  await operator.click('Vote for it')
  await operator.confirm()
  await expect(operator.line('By b')).toContainText(/(50|49.99)% of the stake/)
  await expect(operator.button('Vote for it')).toBeHidden()
  await gateway.close()
})
