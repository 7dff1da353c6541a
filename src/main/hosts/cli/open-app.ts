import { spawn } from 'node:child_process'
import type { Command } from 'commander'
import { SottoError } from '../../../shared/errors.ts'
import { startBrowserMode } from '../rpc/browser.ts'
import { hasDisplay, provideElectron } from './electron-program.ts'
import { action, type Invocation } from './invocation.ts'
import { openWindow } from './open-window.ts'
import { serve, stopSignal, whenAborted } from './serving.ts'

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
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

async function windowOrBrowser(invocation: Invocation): Promise<number | void> {
  const inBrowser = (why: string) => {
    invocation.tell(`${why}, so Sotto runs in browser mode. Each link below works once.`)
    return browserMode(invocation)
  }
  if (!hasDisplay()) return inBrowser('There is no display')
  const electron = await provideElectron((text) => invocation.tell(text))
  if (!electron) return inBrowser("Electron's binary could not be downloaded")
  const end = await openWindow(electron, invocation.appOptions(), stopSignal())
  if ('code' in end) return end.code
  invocation.tell(`\nSotto's window could not open. ${end.aborted}`)
  return inBrowser('There is no window')
}

export function addOpenApp(app: Command): void {
  const command = app
    .command('open', { isDefault: true })
    .description('Opens the window or, where it cannot open, serves the app to a browser.')
    .option('--browser', 'Serves the app to a browser on this computer')
    .option('--port <port>', "Browser mode's port (default: a free one)")
    .option('--no-open', 'Prints the link without opening it')
    .action(action((invocation) => (invocation.options.browser ? browserMode : windowOrBrowser)(invocation)))
  app.addHelpText('after', () => `\nWithout a command:\n\n${command.helpInformation()}`)
}
