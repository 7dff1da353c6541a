// Loads the built main and preload bundles against the stand-in. It cannot show that Electron itself runs them.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { parse } from 'yaml'
import { cliAt } from '../../support/cli.ts'
import { scratchFolder } from '../../support/scratch.ts'
import { until } from '../../support/until.ts'
import { loadShell } from './load-shell.ts'
import { app, becomeReady, desktop, emitters, forPreload, invokeFrom, seen } from './stand-in.ts'

const ROOT = join(import.meta.dirname, '../../..')
const MAIN = join(ROOT, 'out/main')
const bundles = Object.fromEntries(
  readdirSync(MAIN).map((name) => [name, readFileSync(join(MAIN, name), 'utf8')]),
)
const CANVAS = /--canvas: light-dark\((?<light>#\w+), (?<dark>#\w+)\)/.exec(
  readFileSync(join(ROOT, 'src/renderer/styles/tokens.css'), 'utf8'),
).groups
const home = scratchFolder()
const events = []
let sotto, window

function loadPreload() {
  const page = {}
  const require = (name) =>
    name === 'electron' ? forPreload(page) : expect.unreachable(`The preload requires ${name}`)
  runInNewContext(readFileSync(seen.windows.at(-1).options.webPreferences.preload, 'utf8'), { require })
  page.sotto.onEvent((...args) => events.push(...args))
  return page.sotto
}
const fetchPage = (url) => seen.protocols.get(new URL(window.url).protocol.slice(0, -1))({ url })
const stateOfWallet = async () => (await sotto.call('wallet.list', {})).result.data[0].state

async function collectGarbage() {
  setFlagsFromString('--expose-gc')
  // A weak reference holds its target until the turn ends.
  await nextTurn()
  runInNewContext('gc')()
}

beforeAll(async () => {
  process.argv = ['electron', ROOT, '--no-sandbox', `--home=${home}`]
  await loadShell()
  emitters.app.emit('open-url', {}, 'sotto:early')
  becomeReady()
  window = await until(() => seen.windows[0] ?? (seen.errors[0] && expect.unreachable(seen.errors[0])))
  sotto = loadPreload()
})

describe('the window', () => {
  it('is sandboxed and isolated, with no spellcheck and no permissions', async () => {
    expect(window.options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    })
    expect([seen.session.spellcheck, seen.session.onPermissionCheck()]).toEqual([false, false])
    expect(await new Promise((resolve) => seen.session.onPermissionRequest({}, 'media', resolve))).toBe(false)
    expect(existsSync(window.options.icon)).toBe(true)
  })

  it('draws its page under --no-sandbox', () => {
    expect([seen.errors, window.url]).toEqual([[], 'app://sotto/'])
  })

  it("is shown without waiting to be drawn, in the page's colour", () => {
    expect([window.isVisible, window.options.backgroundColor]).toEqual([true, CANVAS.light])
  })

  it('downloads no dictionary', () => {
    expect(seen.downloads).toEqual([])
  })

  it('loads the page from a privileged scheme, under a strict policy', async () => {
    expect(seen.schemes).toEqual([
      { scheme: new URL(window.url).protocol.slice(0, -1), privileges: { standard: true, secure: true } },
    ])
    const page = await fetchPage(window.url)
    expect(page.headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self'/,
    )
    const script = /<script[^>]* src="([^"]+)"/.exec(await page.text())[1]
    expect((await fetchPage(new URL(script, window.url).href)).headers.get('content-type')).toContain(
      'javascript',
    )
    expect((await fetchPage(`${window.url}assets/..%2f..%2fmain/cli.js`)).status).toBe(404)
  })

  it('goes nowhere, opens nothing and fetches nothing else', async () => {
    let isPrevented = false
    window.contents.emit('will-navigate', { preventDefault: () => (isPrevented = true) })
    const asks = (url) => new Promise((resolve) => seen.session.onBeforeRequest({ url }, resolve))
    expect([isPrevented, window.onOpen({})]).toEqual([true, { action: 'deny' }])
    expect([await asks('https://example.org/'), await asks(window.url)]).toEqual([
      { cancel: true },
      { cancel: false },
    ])
  })
})

describe('the bridge', () => {
  it('carries results and errors as plain data, and refuses a proxy or another page', async () => {
    expect(
      (await sotto.call('wallet.create', { name: 'w', password: 'a long password' })).result.phrase,
    ).toMatch(/^\w+( \w+){23}$/)
    expect((await sotto.call('wallet.unlock', { wallet: 'w', password: 'no' })).error).toMatchObject({
      code: 'wrong_password',
      field: 'password',
    })
    await expect(sotto.call('wallet.list', new Proxy({}, {}))).rejects.toThrow(/clone/)
    await expect(invokeFrom('https://example.org/', 'sotto:call', 'wallet.list', {})).rejects.toThrow(
      /own page/,
    )
    expect(events.filter((event) => 'sender' in event)).toEqual([])
  })

  it('copies, saves and notifies through the main process', async () => {
    await sotto.copy('an address')
    expect(seen.clipboard).toBe('an address')
    const file = { name: 'a.txt', base64: btoa('kept') }
    expect(await sotto.saveFile(file)).toBe(false)
    seen.savePath = join(scratchFolder(), 'a.txt')
    expect([await sotto.saveFile(file), readFileSync(seen.savePath, 'utf8')]).toEqual([true, 'kept'])
    await sotto.notify({ title: 'Money arrived', body: '<a href="x">' })
    expect(seen.notices[0].options.body).not.toContain('<')
  })

  it('passes its self-test', async () => {
    expect((await sotto.call('app.selfTest', {})).result.ok).toBe(true)
  })
})

describe('a notification', () => {
  const notify = () => sotto.notify({ title: 'Money received', body: 'A payment arrived.' })

  it('opens the window when it is clicked, however much later, and is then let go', async () => {
    await notify()
    const notice = seen.notices.at(-1)
    window.isFocused = false
    notice.emit('close')
    await collectGarbage()
    expect([notice.emit('click'), window.isFocused]).toEqual([true, true])
    await collectGarbage()
    expect(notice.emit('click')).toBe(false)
  })

  it('is withdrawn once 50 newer ones wait', async () => {
    for (let i = 0; i < 51; i++) await notify()
    expect(seen.notices.slice(-51).map(({ isWithdrawn }) => isWithdrawn)).toEqual([
      true,
      ...Array(50).fill(false),
    ])
  })

  it.each(['failing', 'unsupported'])('that is %s flashes the window until the user comes', async (state) => {
    desktop.notifications = state
    window.isFocused = false
    await notify()
    expect([window.isFlashing, window.isFocused]).toEqual([true, false])
    window.focus()
    await notify()
    expect(window.isFlashing).toBe(false)
  })
})

describe('the desktop', () => {
  it('hands links to the page, from launch and from a second instance, and does nothing else with them', async () => {
    emitters.app.emit('second-instance', {}, ['sotto', '--home=/elsewhere', 'sotto:later'])
    const links = () => events.filter(({ name }) => name === 'link').map(({ data }) => data.link)
    await until(() => links().length === 2)
    expect([links(), seen.windows.length]).toEqual([['sotto:early', 'sotto:later'], 1])
  })

  it('has menus with shortcuts', () => {
    const items = seen.menu.flatMap(({ submenu = [] }) => submenu)
    items.find(({ accelerator }) => accelerator === 'CmdOrCtrl+2').click()
    expect(events.at(-1)).toEqual({ name: 'navigate', data: { path: '/send' } })
  })

  it('locks the wallets when the computer sleeps', async () => {
    expect(await stateOfWallet()).toBe('unlocked')
    emitters.power.emit('suspend')
    emitters.power.emit('resume')
    expect(await stateOfWallet()).toBe('locked')
  })

  it('locks them when the screen locks, where the system says so', async () => {
    await sotto.call('wallet.unlock', { wallet: 'w', password: 'a long password' })
    expect(await stateOfWallet()).toBe('unlocked')
    emitters.power.emit('lock-screen')
    expect(await stateOfWallet()).toBe('locked')
  })

  it('runs on in the tray, serves the command line, and reopens the window where it was', async () => {
    window.isMaximized = desktop.isDark = true
    for (const name of ['close', 'closed']) window.events.emit(name)
    emitters.app.emit('window-all-closed')
    expect((await cliAt(home).json('wallet', 'list')).data).toMatchObject([{ name: 'w', state: 'locked' }])
    emitters.app.emit('activate')
    expect(await until(() => seen.windows[1])).toMatchObject({
      options: { ...window.bounds, backgroundColor: CANVAS.dark },
      isVisible: true,
      isMaximized: true,
    })
    await sotto.call('config.set', { key: 'ui.tray', value: false })
    expect(seen.trays).toEqual([{ isDestroyed: true }])
  })

  it('closes its files before it quits', async () => {
    app.quit()
    await until(() => seen.exitCode === 0)
    expect((await cliAt(home).json('wallet', 'list')).data).toMatchObject([{ state: 'closed' }])
  })
})

describe('the bundles', () => {
  const matching = (pattern) => Object.keys(bundles).filter((name) => pattern.test(bundles[name]))

  it('reach Electron from the entry alone', () => {
    expect(matching(/(from|import|require\()\s*["']electron["']/)).toEqual(['index.js'])
  })

  it('take from node:crypto only what BoringSSL has', () => {
    const source = Object.values(bundles).join('\n')
    const names = [...source.matchAll(/import (.*) from "node:crypto"/g)].flatMap(([, list]) =>
      list.replace(/ as \S+|[{}]/g, '').split(/[\s,]+/),
    )
    const allowed = [
      '',
      'createHash',
      'createHmac',
      'hash',
      'randomBytes',
      'randomInt',
      'randomUUID',
      'timingSafeEqual',
    ]
    expect(names).toContain('timingSafeEqual')
    expect(names.filter((name) => !allowed.includes(name))).toEqual([])
    expect(
      [...source.matchAll(/create(?:Hash|Hmac)\(([^,)]*)/g)].filter(
        ([, name]) => !/^"sha(256|512)"$/.test(name),
      ),
    ).toEqual([])
  })

  it('use no external ArrayBuffer, leave the addons unbundled, and fetch no .wasm', () => {
    expect(matching(/sodium_malloc|instantiateStreaming|\?(nodeWorker|modulePath|asset)\b/)).toEqual([])
    for (const addon of [/["']sodium-native["']/, /from "better-sqlite3"/])
      expect(matching(addon)).not.toEqual([])
  })
})

describe('the packages', () => {
  const config = parse(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8'))

  it("have a configuration that electron-builder's own check accepts", async () => {
    const { validateConfiguration } = await import('app-builder-lib/out/util/config/config.js')
    const logger = { isEnabled: false }
    await validateConfiguration(config, logger)
    await expect(validateConfiguration({ ...config, asarUnpak: [] }, logger)).rejects.toThrow()
  })

  it('give their Windows shortcuts the id that the program takes', async () => {
    const { identifyApp } = await import('../../../src/main/hosts/electron/identity.ts')
    const { platform } = process
    onTestFinished(() => void Object.defineProperty(process, 'platform', { value: platform }))
    Object.defineProperty(process, 'platform', { value: 'win32' })
    identifyApp()
    expect(seen.appId).toBe(config.appId)
    expect(bundles['index.js']).toContain('setAppUserModelId')
  })

  it('name the Linux desktop entry as Electron names the window, and invent no home page', async () => {
    const { AppInfo, LinuxPackager, Packager } = await import('app-builder-lib')
    const { LinuxTargetHelper } = await import('app-builder-lib/out/targets/LinuxTargetHelper.js')
    const packager = new Packager({ projectDir: ROOT })
    await packager.validateConfig()
    packager._appInfo = new AppInfo(packager, null)
    const linux = new LinuxPackager(packager)
    expect(`${new LinuxTargetHelper(linux).getDesktopFileName()}.desktop`).toBe(packager.metadata.desktopName)
    // With null, no deb is built.
    expect(await linux.appInfo.computePackageUrl()).toBe('')
  })

  it('unpack addons and workers, turn inspection off, and handle sotto: links', () => {
    expect(config.asarUnpack).toEqual(expect.arrayContaining(['**/*.node', 'out/main/**']))
    expect(config.electronFuses).toMatchObject({ runAsNode: false, enableNodeCliInspectArguments: false })
    expect(config.protocols).toMatchObject([{ schemes: ['sotto'] }])
  })
})
