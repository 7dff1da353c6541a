import { expect } from '@playwright/test'
import { secretOf } from '../../test/support/chain.ts'
import { SignedChain } from '../../test/support/signed-chain.ts'
import { TestGateway } from '../../test/support/test-gateway.ts'
import { checkScreen } from '../support/accessibility.ts'
import { PASSWORD } from '../support/person.ts'
import { test } from '../support/test.ts'

const banner = (person, name) => person.page.getByRole('status', { name })
const press = (within, name) => within.getByRole('button', { name }).click()

test('an operator upgrades from the banner, changes the issuance, and calls a later upgrade off', async ({
  arrive,
}) => {
  // The chain's clock is behind the real one, and only the test moves it on.
  let time = Date.now() - 60_000
  const parameters = { epochPeriod: 5000, parameterDelay: 10_000 }
  const chain = new SignedChain({ rules: 1, validators: ['founder', 'b'], parameters, now: () => time })
  const [own, other] = chain.genesis.charter.validators.map(({ request }) => request.position)
  const rival = (action) => chain.confirm(chain.wallet('b').act(other, action))
  chain.idle(2)
  const gateway = await new TestGateway(chain).listen()
  const operator = await arrive('Operator')
  await operator.call('wallet.restore', { name: operator.name, password: PASSWORD, ...secretOf('founder') })
  await operator.call('network.join', { link: gateway.invite() })

  await test.step('the offer can be put away, and stays in Proposals', async () => {
    const offer = banner(operator, 'This network can move to rules 2')
    await expect(offer).toContainText(/must update Sotto.*cannot be called off/)
    await checkScreen(operator, 'The offer of an upgrade')
    await press(offer, 'Put away')
    await operator.page.reload()
    await operator.go('Staking', 'Rules and proposals')
    await expect(operator.button('Upgrade to rules 2')).toBeVisible()
    await expect(offer).toBeHidden()
  })

  await test.step('vote, and see it apply', async () => {
    rival({ kind: 'propose', changes: { rulesVersion: 2 } })
    await press(banner(operator, /^Rules 2 are proposed/), 'Vote for the upgrade')
    await expect(operator.dialog).toContainText('Proposal 1 is for version 2 of the rules')
    await operator.confirm()
    const passed = banner(operator, /^This network moves to rules 2 on/)
    await expect(passed.getByRole('button')).toHaveText(['Put away'])
    time += 15_000
    chain.idle(4)
    await expect(operator.card('Rules in force')).toContainText(/Version of the rules\s*2/)
    await expect(passed).toBeHidden()
  })

  await test.step('propose a rate of issuance, and think better of it', async () => {
    await operator.click('Propose')
    await operator.fill({ 'New coins for stakers, % a year': '2.5%' })
    await operator.click('Review')
    await operator.confirm()
    await expect(operator.line('By founder')).toContainText(/Open.*2.5% a year/)
    await operator.click('Call off')
    await operator.confirm()
    await expect(operator.line('By founder')).toContainText('Called off')
  })

  await test.step('call off rules that this release lacks', async () => {
    rival({ kind: 'propose', changes: { rulesVersion: 3 } })
    chain.confirm(chain.founder.act(own, { kind: 'vote', proposal: 3 }))
    const warning = banner(operator, /^Update Sotto before/)
    await expect(warning).toContainText('rules 3, which your Sotto lacks')
    await press(warning, 'Call it off')
    await operator.confirm()
    await expect(warning).toBeHidden()
    await expect(operator.line('version 3')).toContainText(
      /Called off.*Sotto lacks them.*Objected to by founder/,
    )
    await expect(operator.line('version 2')).not.toContainText('lacks')
    await checkScreen(operator, 'Proposals that were called off')
  })
  await gateway.close()
})
