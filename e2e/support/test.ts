import { test as base, expect } from '@playwright/test'
import { closeBrowser } from './hosts.ts'
import { Person } from './person.ts'

export const test = base.extend({
  sharedBrowser: [
    async ({ playwright: _playwright }, use) => {
      await use()
      await closeBrowser()
    },
    { scope: 'worker', auto: true },
  ],

  /** `arrive(name)` opens the app in an empty home, or in the one given. */
  async arrive({ playwright: _playwright }, use, info) {
    const people = []
    await use((name, home) => people[people.push(new Person(name, home)) - 1].start())
    for (const person of people) {
      if (info.status !== 'passed' && person.host) {
        await person.page.screenshot({ path: info.outputPath(`${person.name}.png`) })
      }
      await person.quit()
    }
    expect(people.flatMap(({ errors }) => errors)).toEqual([])
  },

  /** A founder with a million HBR, and a member with nothing, each in an app of their own. */
  async pair({ arrive }, use) {
    const [founder, member] = await Promise.all([arrive('Treasury'), arrive('Bakery')])
    await founder.found()
    await member.join((await founder.call('network.invite')).link)
    await use({ founder, member })
  },
})
