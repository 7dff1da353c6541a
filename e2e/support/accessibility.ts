import { AxeBuilder } from '@axe-core/playwright'
import { expect } from '@playwright/test'

/** Waits for the screen to load, then fails on a serious finding of axe, an error state or sideways scrolling. */
export async function checkScreen({ page }, name) {
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0)
  await expect(page.getByText('This could not be loaded'), name).toHaveCount(0)
  // Legacy mode needs no second page, which Electron cannot open.
  const axe = new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'], preload: false })
  const serious = (await axe.analyze()).violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
  expect.soft(serious, name).toEqual([])
  const overflow = await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)
  expect.soft(overflow, `${name} is wider than the window`).toBe(0)
}
