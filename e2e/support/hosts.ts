// Starts the built app with a page to drive: in Electron if its binary is installed, else in browser mode.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { createInterface } from 'node:readline'
import { _electron, chromium } from '@playwright/test'
import {
  electronEnvironment,
  hasDisplay,
  installedElectron,
} from '../../src/main/hosts/cli/electron-program.ts'

const ROOT = join(import.meta.dirname, '../..')
const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

/** Undefined leaves the choice to Playwright, which has its own Chromium if that was installed. */
const findChromium = () =>
  BROWSERS.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  )

let browser

export async function closeBrowser() {
  await (await browser)?.close()
  browser = undefined
}

async function inElectron(executablePath, home, watch) {
  const app = await _electron.launch({
    executablePath,
    args: ['.', `--home=${home}`],
    cwd: ROOT,
    env: electronEnvironment(),
  })
  const page = await app.firstWindow()
  watch(page)
  await app.evaluate(({ Notification }) => {
    globalThis.notices = []
    Notification.isSupported = () => true
    Notification.prototype.show = function () {
      globalThis.notices.push(this.body)
    }
  })
  return {
    page,
    notices: () => app.evaluate(() => globalThis.notices),
    openLink: (link) =>
      app.evaluate(({ app }, link) => app.emit('open-url', { preventDefault() {} }, link), link),
    async saveTo(path, click) {
      await app.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath })
      }, path)
      await click()
      while (!existsSync(path)) await page.waitForTimeout(50)
    },
    stop: () => app.close(),
  }
}

async function linkOf(child) {
  for await (const line of createInterface(child.stdout)) {
    if (line.startsWith('open: ')) return line.slice('open: '.length)
  }
  throw new Error('Sotto ended before it printed a link.')
}

/** Runs in the page: records notifications, and keeps the bridge's socket so that an event can be played. */
function standInForDesktop() {
  window.notices = []
  window.Notification = class {
    static requestPermission = async () => 'granted'
    constructor(_title, { body }) {
      window.notices.push(body)
    }
  }
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args)
      window.bridgeSocket = this
    }
  }
}

async function inBrowser(home, watch) {
  const args = [join(ROOT, 'bin/sotto.js'), '--home', home, 'app', '--browser', '--no-open']
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit', 'ipc'] })
  const exited = once(child, 'exit')
  browser ??= chromium.launch({ executablePath: findChromium(), args: QUIET })
  const [link, context] = await Promise.all([
    linkOf(child),
    browser.then((running) => running.newContext({ permissions: ['clipboard-write'] })),
  ])
  child.stdout.resume()
  await context.addInitScript(standInForDesktop)
  const page = await context.newPage()
  watch(page)
  await page.goto(link)
  return {
    page,
    notices: () => page.evaluate(() => window.notices),
    openLink: (link) =>
      page.evaluate((link) => {
        const data = JSON.stringify({ params: { result: { name: 'link', data: { link } } } })
        window.bridgeSocket.dispatchEvent(new MessageEvent('message', { data }))
      }, link),
    async saveTo(path, click) {
      const [download] = await Promise.all([page.waitForEvent('download'), click()])
      await download.saveAs(path)
    },
    async stop() {
      await context.close()
      child.kill()
      await exited
    },
  }
}

/** `watch(page)` is called before the page loads, where the host allows. */
export function startHost(home, watch) {
  const electron = hasDisplay() && installedElectron()
  return electron ? inElectron(electron, home, watch) : inBrowser(home, watch)
}
