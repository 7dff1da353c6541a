import { spawn } from 'node:child_process'
import { once } from 'node:events'
import type { AppOptions } from '../../app/app.ts'
import { builtPath } from '../renderer-files.ts'
import { CANNOT_START, WINDOW_IS_OPEN } from '../start-report.ts'
import { electronEnvironment } from './electron-program.ts'
import { explainAbort } from './explain-abort.ts'

/** How much of Electron's latest output is searched. */
const LOG_LENGTH = 16_000
/** Electron's own children may outlive it, and hold its output open. */
const LAST_WORDS_MS = 1000
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP']

/** Runs the desktop program to its end. Gives its exit code or, if Electron could not start, the reason. */
export async function openWindow(
  electron: string,
  { home, configFile, flags }: AppOptions,
  stop: AbortSignal,
): Promise<{ code: number } | { aborted: string }> {
  const config = configFile ? [`--config=${configFile}`] : []
  const args = [builtPath('..'), `--home=${home}`, `--flags=${JSON.stringify(flags)}`, ...config]
  let log = ''
  let hasStarted = false
  try {
    const child = spawn(electron, args, { stdio: ['inherit', 'inherit', 'pipe'], env: electronEnvironment() })
    stop.addEventListener('abort', () => child.kill())
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      process.stderr.write(text)
      log = log.slice(-LOG_LENGTH) + text
      hasStarted ||= log.includes(WINDOW_IS_OPEN) || log.includes(CANNOT_START)
    })
    child.on('exit', () => setTimeout(() => child.stderr.destroy(), LAST_WORDS_MS).unref())
    const [code, signal] = await once(child, 'close')
    // A second instance ends with 0, once it has raised the first one's window.
    const isAbort = !hasStarted && code !== 0 && !stop.aborted && !STOP_SIGNALS.includes(signal)
    return isAbort ? { aborted: explainAbort(log, electron) } : { code: code ?? 1 }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    return { aborted: `This computer cannot run Electron, the program that draws it (${code}).` }
  }
}
