import { SottoError } from '../../../shared/errors.ts'
import type { AppOptions, RunningApp } from '../../app/app.ts'
import { logInvalidConfig, startServices } from '../rpc/services.ts'
import { reachOrStart } from './connection.ts'

export interface Serving {
  running: RunningApp
  apiUrl: string | undefined
  /** Stops something too when this stops, before the app does. */
  alsoStop(close: () => Promise<void>): void
}

/** Fires on SIGTERM or SIGINT. Ctrl-C arrives twice when the launcher passes it on, so a repeat is ignored. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController()
  for (const name of ['SIGTERM', 'SIGINT'] as const) process.on(name, () => stop.abort())
  return stop.signal
}

export const whenAborted = (signal: AbortSignal) =>
  new Promise<void>((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve()),
  )

/** Runs the app with its networks and services for as long as `use` takes. */
export async function serve<T>(options: AppOptions, use: (serving: Serving) => Promise<T>): Promise<T> {
  const reached = await reachOrStart(options)
  if ('remote' in reached) {
    await reached.remote.close()
    throw new SottoError(
      'home_in_use',
      `Sotto is running on ${options.home} already. Use that one, or stop it first.`,
    )
  }
  const { running } = reached
  const closers = [running.close]
  const reload = () => running.config.reloadOr(logInvalidConfig(running))
  process.on('SIGHUP', reload)
  try {
    await running.startNetworks()
    const services = await startServices(running)
    closers.unshift(services.close)
    return await use({ running, apiUrl: services.apiUrl, alsoStop: (close) => closers.unshift(close) })
  } finally {
    process.off('SIGHUP', reload)
    for (const close of closers) await close()
  }
}
