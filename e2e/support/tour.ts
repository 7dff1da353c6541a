/** Shows each tab of each screen in turn, as the sidebar and the tabs offer them. */
export async function* everyScreen(person) {
  const { page } = person
  for (const screen of await page
    .getByRole('navigation', { name: 'Main' })
    .getByRole('link')
    .allInnerTexts()) {
    await person.go(screen)
    await page.getByRole('heading', { level: 1, name: screen }).waitFor()
    yield screen
    const tabs = page.getByRole('navigation', { name: `${screen} sections` }).getByRole('link')
    for (const tab of (await tabs.allInnerTexts()).slice(1)) {
      await tabs.getByText(tab).click()
      await tabs.and(page.locator('[aria-current]')).getByText(tab).waitFor()
      yield `${screen}, ${tab}`
    }
  }
}
