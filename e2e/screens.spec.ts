import { expect } from '@playwright/test'
import { checkScreen } from './support/accessibility.ts'
import { test } from './support/test.ts'
import { everyScreen } from './support/tour.ts'

test('the demo is one click away, and every screen of it passes axe', async ({ arrive }) => {
  const visitor = await arrive('Visitor')
  await checkScreen(visitor, 'Welcome')
  await visitor.main.getByRole('link', { name: 'Try a demo network' }).click()
  await expect(visitor.page.getByRole('complementary')).toContainText('Demo network')
  await expect(visitor.card('Recent activity')).toContainText('Received')

  const seen = []
  for await (const name of everyScreen(visitor)) {
    await checkScreen(visitor, name)
    seen.push(name)
  }
  expect(seen).toEqual(expect.arrayContaining(['Overview', 'Verify, Audit', 'Settings, Advanced']))

  await test.step('the dark theme', async () => {
    await visitor.go('Settings')
    await visitor.field('Theme').selectOption('Dark')
    await expect(visitor.page.locator('html')).toHaveAttribute('data-theme', 'dark')
    for (const screen of ['Overview', 'Send', 'Staking']) {
      await visitor.go(screen)
      await checkScreen(visitor, `${screen}, dark`)
    }
  })

  await test.step('the set-up pages', async () => {
    for (const path of ['restore', 'watch', 'import', 'network', 'join', 'found', 'ceremony']) {
      await visitor.page.evaluate((path) => (location.hash = `/setup/${path}`), path)
      await checkScreen(visitor, path)
    }
  })
})
