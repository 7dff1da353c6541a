// Makes the pictures in docs/images from the demo network. Run "npm run build" first.
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { closeBrowser } from '../e2e/support/hosts.ts'
import { Person } from '../e2e/support/person.ts'

const FOLDER = join(import.meta.dirname, '../docs/images')
const WINDOW = { width: 1200, height: 700 }
const WAGES = { Bakery: '1450', Orchard: '1210.5', 'Print shop': '980' }

const visitor = new Person('Demo')

async function shoot(name: string) {
  await expect(visitor.page.locator('[aria-busy=true], .toast')).toHaveCount(0, { timeout: 30_000 })
  await visitor.page.mouse.move(0, 0)
  await visitor.page.screenshot({ path: join(FOLDER, `${name}.png`), animations: 'disabled' })
  console.log(`docs/images/${name}.png`)
}

async function reviewPayroll() {
  const { data: contacts } = await visitor.ask('contact.list')
  const rows = contacts.map(({ name, address }) => `${address}, ${WAGES[name]}, Wages for March`)
  await visitor.go('Send', 'Pay many')
  await visitor.fill({ 'Or type or paste them': rows.join('\n') })
  await visitor.click('Review payments')
  await visitor.field('Recipients').waitFor()
}

async function checkProofOfPayment() {
  await visitor.go('Activity')
  await visitor
    .field('Payments')
    .getByRole('button', { name: /^To Orchard/ })
    .click()
  const proof = await visitor.save(() => visitor.click('Save proof of payment'))
  await visitor.submit('Done')
  await visitor.go('Verify')
  await visitor.field('Proof file').setInputFiles(proof)
  await visitor.main.getByText('This proof holds').waitFor()
  await visitor.main.evaluate((main) => main.scrollTo(0, 0))
}

try {
  await visitor.start()
  await visitor.page.setViewportSize(WINDOW)
  await visitor.call('config.set', { key: 'ui.theme', value: 'light' })
  await visitor.follow('Try a demo network')
  await visitor.card('Balance').waitFor({ timeout: 120_000 })
  await shoot('overview')

  await reviewPayroll()
  await shoot('payroll')
  await visitor.submit('Back')

  await checkProofOfPayment()
  await shoot('verify')

  await visitor.call('config.set', { key: 'ui.theme', value: 'dark' })
  await visitor.go('Staking')
  await visitor.main.getByRole('img', { name: /^Rewards over time/ }).waitFor({ timeout: 180_000 })
  await shoot('staking')
} finally {
  await visitor.quit()
  await closeBrowser()
}
