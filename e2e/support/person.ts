import { join } from 'node:path'
import { expect } from '@playwright/test'
import { scratchFolder } from '../../test/support/scratch.ts'
import { startHost } from './hosts.ts'

export const PASSWORD = 'correct horse battery staple'

/** Someone at a computer of their own, with the app open in its smallest window. */
export class Person {
  /** Whatever the page reported as an error. A test fails if there is any. */
  errors = []

  constructor(name, home = scratchFolder()) {
    this.name = name
    this.home = home
  }

  async start() {
    this.host = await startHost(this.home, (page) => {
      page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
      page.on('pageerror', (error) => this.errors.push(error.stack))
    })
    this.page = this.host.page
    this.page.setDefaultTimeout(45_000)
    // Without a graphics card, a spinner takes a core from the work that it waits for.
    await this.page.emulateMedia({ reducedMotion: 'reduce' })
    await this.page.setViewportSize({ width: 900, height: 600 })
    await this.page.locator('h1').waitFor()
    return this
  }

  async quit() {
    await this.host?.stop()
    this.host = undefined
  }

  get main() {
    return this.page.getByRole('main')
  }

  get dialog() {
    return this.page.getByRole('dialog')
  }

  get strip() {
    return this.page.getByRole('contentinfo')
  }

  /** The open dialog, or else the screen. */
  get front() {
    return this.page.locator('[role=dialog], body:not(:has([role=dialog])) main')
  }

  card(name) {
    return this.page.getByRole('region', { name, exact: true })
  }

  field(label) {
    return this.front.getByLabel(label, { exact: true })
  }

  button(name) {
    return this.front.getByRole('button', { name, exact: true })
  }

  /** A figure of the Overview's balance, as it is shown. */
  figure(label) {
    return this.card('Balance').locator(`dt:has-text("${label}") + dd`)
  }

  /** A line of a list or table. */
  line(text) {
    return this.main.locator('.action-row, tbody tr').filter({ hasText: text })
  }

  click(name) {
    return this.button(name).click()
  }

  follow(name) {
    return this.front.getByRole('link', { name }).click()
  }

  choose(item) {
    return this.page.getByRole('menuitem', { name: item }).click()
  }

  unfold(summary) {
    return this.front.locator('summary', { hasText: summary }).click()
  }

  async fill(fields) {
    for (const [label, value] of Object.entries(fields)) await this.field(label).fill(value)
  }

  async go(screen, tab) {
    await this.page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: screen }).click()
    if (tab)
      await this.page
        .getByRole('navigation', { name: `${screen} sections` })
        .getByText(tab)
        .click()
  }

  /** Submits the open dialog, and waits for it to close. */
  async submit(button) {
    await this.click(button)
    await expect(this.dialog).toBeHidden()
  }

  /** Signs the plan under review, and waits until it has confirmed. */
  async confirm(button = 'Confirm') {
    await this.click(button)
    await expect(this.dialog.getByRole('heading', { name: 'Confirmed' })).toBeVisible()
    await this.submit('Done')
  }

  async pay(address, amount, memo = '') {
    await this.go('Send')
    await this.fill({ 'Pay to': address, Amount: amount, Memo: memo })
    await this.click('Review payment')
    await this.confirm('Send payment')
  }

  async unlock(password = PASSWORD) {
    await this.fill({ Password: password })
    await this.click('Unlock')
    await this.page.getByRole('navigation', { name: 'Main' }).waitFor()
  }

  /** Returns the path of the file that `click` saves. */
  async save(click) {
    const path = join(scratchFolder(), 'saved.json')
    await this.host.saveTo(path, click)
    return path
  }

  /** Goes round the interface, to set the scene. */
  async call(method, params = {}) {
    const reply = await this.page.evaluate(
      ([method, params]) => window.sotto.call(method, params),
      [method, params],
    )
    if (reply.error) throw new Error(`${method}: ${reply.error.message}`)
    return reply.result
  }

  ask(method, params = {}) {
    return this.call(method, { wallet: this.name, ...params })
  }

  async makeWallet() {
    this.phrase = (await this.call('wallet.create', { name: this.name, password: PASSWORD })).phrase
  }

  async found(terms = {}) {
    await this.makeWallet()
    await this.ask('network.found', { name: 'Harbour Co-op', ticker: 'HBR', supply: '1000000', ...terms })
    return this.#settle()
  }

  /** From "Choose a network", through the form and its review. */
  async foundInWindow(fields = {}) {
    await this.follow('Found a network')
    await this.fill({ 'Network name': 'Harbour Co-op', Ticker: 'HBR', Supply: '1,000,000', ...fields })
    await this.click('Review terms')
    await this.click('Found network')
    await this.figure('Spendable').waitFor()
  }

  async join(link) {
    await this.makeWallet()
    await this.call('network.join', { link })
    return this.#settle()
  }

  async #settle() {
    await this.ask('wallet.sync')
    this.address = (await this.ask('address.get')).address
    return this
  }

  /** Plans, signs and waits, without the interface. */
  async carryOut(method, params) {
    const { plan } = await this.ask(method, params)
    const { id } = await this.ask('payment.confirm', { plan })
    expect(await this.ask('payment.wait', { id })).toMatchObject({ status: 'confirmed' })
  }
}
