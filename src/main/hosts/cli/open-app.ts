import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import type { Command } from 'commander'
import { SottoError } from '../../../shared/errors.ts'
import type { AppOptions } from '../../app/app.ts'
import { builtPath } from '../renderer-files.ts'
import { startBrowserMode } from '../rpc/browser.ts'
import { action, type Invocation } from './invocation.ts'
import { serve, stopSignal, whenAborted } from './serving.ts'

const DOWNLOAD_MS = 300_000
const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
}

const hasDisplay = () =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)

function electronFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'))
  } catch {
    return undefined
  }
}

/** Electron's package fetches its binary on first use. Loading the package would do that with no time limit. */
async function provideElectron(invocation: Invocation): Promise<string | undefined> {
  const folder = electronFolder()
  if (!folder) return undefined
  const record = join(folder, 'path.txt')
  if (!existsSync(record) && !process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) {
    invocation.tell("Downloading Electron's binary…")
    await once(
      spawn(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_MS }),
      'exit',
    )
  }
  const program = existsSync(record) && join(folder, 'dist', readFileSync(record, 'utf8').trim())
  return program && existsSync(program) ? program : undefined
}

async function openWindow(electron: string, { home, configFile, flags }: AppOptions): Promise<number> {
  const config = configFile ? [`--config=${configFile}`] : []
  const args = [builtPath('..'), `--home=${home}`, `--flags=${JSON.stringify(flags)}`, ...config]
  const child = spawn(electron, args, { stdio: 'inherit' })
  void whenAborted(stopSignal()).then(() => child.kill())
  const [code] = await once(child, 'exit')
  return code ?? 1
}

function openInBrowser(link: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ['xdg-open']
  // The link has been printed, so a missing opener needs no word.
  spawn(program!, [...args, link], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref()
}

async function browserMode(invocation: Invocation): Promise<void> {
  const { port = '0', open } = invocation.options
  if (!/^\d+$/.test(port) || Number(port) > 65535)
    throw new SottoError('usage', '--port is a number up to 65535.')
  const stop = stopSignal()
  await serve(invocation.appOptions(), async ({ running, apiUrl, alsoStop }) => {
    let isFirst = true
    const onLink = (link: string) => {
      if (isFirst || !invocation.options.json) invocation.print({ open: link }, () => `open: ${link}`)
      else invocation.tell(`open: ${link}`)
      if (isFirst && open && hasDisplay()) openInBrowser(link)
      isFirst = false
    }
    if (apiUrl) invocation.tell(`api: ${apiUrl}`)
    alsoStop((await startBrowserMode(running, { port: Number(port), onLink })).close)
    await whenAborted(stop)
  })
}

export function addOpenApp(app: Command): void {
  const command = app
    .command('open', { isDefault: true })
    .description('Opens the window or, where Electron is not installed, serves the app to a browser.')
    .option('--browser', 'Serves the app to a browser on this computer')
    .option('--port <port>', "Browser mode's port (default: a free one)")
    .option('--no-open', 'Prints the link without opening it')
    .action(
      action(async (invocation) => {
        if (invocation.options.browser) return browserMode(invocation)
        const electron = hasDisplay() && (await provideElectron(invocation))
        if (electron) return openWindow(electron, invocation.appOptions())
        const why = hasDisplay() ? "Electron's binary could not be downloaded" : 'There is no display'
        invocation.tell(`${why}, so Sotto runs in browser mode. Each link below works once.`)
        return browserMode(invocation)
      }),
    )
  app.addHelpText('after', () => `\nWithout a command:\n\n${command.helpInformation()}`)
}
