import { randomBytes } from '@noble/hashes/utils.js'
import type { Api } from '../../shared/api/table.ts'
import type { Reply } from '../../shared/bridge.ts'
import { fromErrorData } from '../../shared/errors.ts'
import { Tunnels } from '../tunnel/tunnels.ts'
import { Config } from './config/config.ts'
import { dhtSettingsOf } from './config/dht-settings.ts'
import type { Environment } from './config/layers.ts'
import type { App } from './context.ts'
import { type Caller, Dispatcher } from './dispatcher.ts'
import { Events } from './events.ts'
import type { Foundation } from './foundation.ts'
import { allHandlers } from './handlers/table.ts'
import { Home } from './home.ts'
import { openLog } from './logging.ts'
import { Networks } from './networks/networks.ts'
import { Wallets } from './wallets.ts'
import { WorkerPool } from './workers/pool.ts'

export interface AppOptions {
  home: string
  configFile?: string
  environment?: Environment
  /** Settings by their dotted keys. */
  flags?: Record<string, unknown>
  /** The network that the port settings apply to; the current one by default. */
  network?: string
  now?: () => number
}

/** The app as its hosts see it. */
export interface RunningApp extends App {
  /** Never rejects. */
  call(method: string, params: unknown, caller: Caller): Promise<Reply<unknown>>
  /** With full access, for callers in this process. */
  api: Api
  /** Until this is called, nothing listens or dials. */
  startNetworks(): Promise<void>
  close(): Promise<void>
}

/** Takes the home and wires the app's parts together. */
export async function startApp(options: AppOptions): Promise<RunningApp> {
  const { configFile: file, environment, flags, now = Date.now } = options
  const home = new Home(options.home)
  const config = new Config({ home: home.path, file, environment, flags })
  const release = home.own()
  const logging = await openLog(home.logs, config).catch((error: unknown) => {
    release()
    throw error
  })
  const { log } = logging
  const events = new Events(log)
  const tunnels = new Tunnels(log, () => dhtSettingsOf(config.values))
  config.onChange(() => tunnels.reconfigure())
  const foundation: Foundation = {
    home,
    config,
    log,
    events,
    workers: new WorkerPool(),
    tunnels,
    random: randomBytes,
    now,
  }
  const networks = new Networks(foundation)
  const app: App = { ...foundation, networks, wallets: new Wallets({ ...foundation, networks }) }
  config.onChange(() => events.emit('changed', { what: 'config' }))

  const api: Api = async (method, params) => {
    const reply = await dispatcher.call(method, params, { access: 'write' })
    if ('error' in reply) throw fromErrorData(reply.error)
    return reply.result as never
  }
  const dispatcher = new Dispatcher(allHandlers(app, api), app)
  let starting: Promise<void> | undefined
  let closing: Promise<void> | undefined

  async function close(): Promise<void> {
    await starting?.catch(() => {})
    await dispatcher.close()
    await app.wallets.close()
    await networks.close()
    await tunnels.close()
    await app.workers.close()
    logging.close()
    release()
  }

  return {
    ...app,
    api,
    call: (method, params, caller) => dispatcher.call(method, params, caller),
    startNetworks: () =>
      (starting ??= networks.start(options.network).then(() => events.emit('changed', { what: 'networks' }))),
    close: () => (closing ??= close()),
  }
}
