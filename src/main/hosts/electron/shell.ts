import { mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { app, dialog, powerMonitor } from 'electron'
import { toErrorData } from '../../../shared/errors.ts'
import { startApp, type AppOptions, type RunningApp } from '../../app/app.ts'
import { startServices } from '../rpc/services.ts'
import { CANNOT_START } from '../start-report.ts'
import { serveBridge } from './bridge.ts'
import { confineBeforeReady, confineSession } from './confinement.ts'
import { identifyApp } from './identity.ts'
import { isLink, readLaunch } from './launch.ts'
import { MainWindow } from './main-window.ts'
import { followTraySetting, installMenu } from './menus.ts'

/** The desktop program's life, from launch to quit. */
export async function startShell(args: string[]): Promise<void> {
  try {
    const { options, link, selfTest } = readLaunch(args)
    // Electron's single-instance lock is kept in this folder, so each home has one window.
    const profile = join(resolve(options.home), 'desktop')
    mkdirSync(profile, { recursive: true, mode: 0o700 })
    app.setPath('userData', profile)
    if (selfTest) return await runSelfTest(options)
    if (!app.requestSingleInstanceLock()) return app.quit()

    identifyApp()
    confineBeforeReady()
    const window = new MainWindow(profile)
    const started = Promise.withResolvers<void>()
    const show = (link?: string) =>
      started.promise.then(() => window.show(link ? { name: 'link', data: { link } } : undefined))
    app.on('second-instance', (_event, argv) => show(argv.find(isLink)))
    app.on('open-url', (_event, url) => show(isLink(url) ? url : undefined))
    app.on('activate', () => show())
    void show(link)

    await app.whenReady()
    confineSession()
    if (app.isPackaged) app.setAsDefaultProtocolClient('sotto')
    await runApp(await startApp(options), window)
    started.resolve()
  } catch (error) {
    const { message } = toErrorData(error)
    console.error(`${CANNOT_START}: ${message}`)
    dialog.showErrorBox(CANNOT_START, message)
    app.exit(1)
  }
}

async function runApp(running: RunningApp, window: MainWindow): Promise<void> {
  await running.startNetworks()
  const services = await startServices(running)
  serveBridge(running, window)
  installMenu(running, window)
  followTraySetting(running, window)

  powerMonitor.on('suspend', () => running.wallets.lockAll())
  // Linux has no such event, and the settings say so.
  powerMonitor.on('lock-screen', () => running.wallets.lockAll())
  powerMonitor.on('resume', () => running.networks.all().forEach(({ light }) => light.wake()))
  app.on('window-all-closed', () => {
    running.wallets.lockAll()
    if (!running.config.values['ui.tray'] && process.platform !== 'darwin') app.quit()
  })
  app.once('will-quit', (event) => {
    event.preventDefault()
    void services
      .close()
      .finally(running.close)
      .finally(() => app.exit(0))
  })
}

async function runSelfTest(options: AppOptions): Promise<void> {
  const running = await startApp(options)
  const report = await running.api('app.selfTest', {}).finally(running.close)
  process.stdout.write(`${JSON.stringify(report)}\n`, () => app.exit(report.ok ? 0 : 1))
}
