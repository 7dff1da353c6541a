import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Command } from 'commander'
import type { Method } from '../../../shared/api/method.ts'
import { METHODS, type Api, type MethodName } from '../../../shared/api/table.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { AppOptions } from '../../app/app.ts'
import { defaultHome, Home } from '../../app/home.ts'
import { openConnection, type Connection } from './connection.ts'
import { ProgressBar } from './progress-bar.ts'
import { inert, readable } from './readable.ts'
import { Secrets } from './secrets.ts'

/** The flags that stand for settings, by commander's name for each. */
const SETTING_FLAGS = {
  logLevel: 'log.level',
  provider: 'providers',
  proxy: 'proxy',
  rpcPort: 'rpc.port',
  rpcHost: 'rpc.host',
}

/** What a command does if the home that it was given is not there. */
export type WithoutHome = 'refuse' | 'make' | 'doWithout'

/** One run of a command: its options, its way to the app, and its output. */
export class Invocation {
  readonly options: Record<string, string | undefined>
  readonly secrets: Secrets
  readonly #task = randomUUID()
  readonly #bar = new ProgressBar()
  readonly #withoutHome: WithoutHome
  #connection: Connection | undefined
  #temporaryHome: string | undefined

  constructor(command: Command, withoutHome: WithoutHome) {
    this.#withoutHome = withoutHome
    this.options = command.optsWithGlobals()
    this.secrets = new Secrets(this.options)
  }

  appOptions(moreFlags: Record<string, unknown> = {}): AppOptions {
    const flags = Object.entries(SETTING_FLAGS).map(([option, key]) => [key, this.options[option]])
    return {
      home: this.options.home ?? defaultHome(process.env),
      configFile: this.options.config ?? (process.env.SOTTO_CONFIG || undefined),
      environment: process.env,
      flags: { ...Object.fromEntries(flags), ...moreFlags },
    }
  }

  /** A home that was named and is not there. The default one cannot be mistyped, so any command may make it. */
  #absentHome(): string | undefined {
    const named = this.options.home ?? (process.env.SOTTO_HOME || undefined)
    const home = named === undefined ? undefined : new Home(named)
    return home?.isAbsent() ? home.path : undefined
  }

  requireHome(): void {
    const path = this.#absentHome()
    if (path === undefined) return
    const source = this.options.home === undefined ? 'SOTTO_HOME' : '--home'
    throw new SottoError(
      'no_home',
      `There is no Sotto home at ${path}. Check ${source}, or begin one there with "sotto wallet create NAME".`,
    )
  }

  async connection(): Promise<Connection> {
    if (this.#connection) return this.#connection
    if (this.#withoutHome === 'refuse') this.requireHome()
    const absent = this.#withoutHome === 'doWithout' && this.#absentHome()
    if (absent) {
      this.tell(`There is no Sotto home at ${absent}, so this runs without its networks and settings.`)
      this.#temporaryHome = mkdtempSync(join(tmpdir(), 'sotto-'))
    }
    const options = this.appOptions()
    this.#connection = await openConnection({ ...options, home: this.#temporaryHome ?? options.home })
    if (process.stderr.isTTY) {
      this.#connection.onEvent(({ name, data }) => {
        if (name === 'progress' && data.task === this.#task) this.#bar.show(data.step, data.done, data.total)
      })
    }
    return this.#connection
  }

  /** Calls a method, with a progress bar where it reports progress. */
  readonly api: Api = async (name, params) => {
    const connection = await this.connection()
    const { shape } = (METHODS[name] as Method).params
    if (
      'network' in shape ||
      /^(network\.|ceremony\.|proof\.|app\.status$|wallet\.(backup|import)$)/.test(name)
    )
      await connection.startNetworks()
    try {
      return await connection.api(name, 'task' in shape ? { ...params, task: this.#task } : params)
    } finally {
      this.#bar.clear()
    }
  }

  /** For parameters that were typed, and that only the dispatcher can check. */
  call(name: MethodName, params: Record<string, unknown>): Promise<Record<string, unknown>> {
    return this.api(name, params as never)
  }

  /** The named wallet or, if the home has just one, that one. It is opened if the app has not opened it. */
  async openWallet(named: unknown): Promise<string> {
    const { data } = await this.api('wallet.list', {})
    const found = named === undefined && data.length === 1 ? data[0] : data.find(({ name }) => name === named)
    if (named === undefined && !found) {
      const advice = data.length > 0 ? 'Name one with --wallet.' : 'Make one with "sotto wallet create NAME".'
      throw new SottoError('usage', `This home has ${data.length} wallets. ${advice}`)
    }
    const wallet = found?.name ?? String(named)
    const password = await (found?.state === 'closed'
      ? this.secrets.required('password')
      : this.secrets.given('password'))
    if (password !== undefined || !found) await this.api('wallet.open', { wallet, password: password ?? '' })
    return wallet
  }

  /** Brings a wallet, or just the network, up to date. A reader goes on without, and is warned. */
  async sync(params: Record<string, unknown>, { orWarn }: { orWarn: boolean }): Promise<void> {
    const { wallet, network } = params
    try {
      await (wallet === undefined
        ? this.call('network.sync', { network })
        : this.call('wallet.sync', { wallet, network }))
    } catch (error) {
      if (!orWarn || !(error instanceof SottoError) || error.code.endsWith('_network')) throw error
      this.tell(`Warning: this may be out of date. ${error.message}`)
    }
  }

  /** Standard error is for people, and standard output for the result alone. */
  tell(text: string): void {
    process.stderr.write(`${text.split('\n').map(inert).join('\n')}\n`)
  }

  print(result: Record<string, unknown>, text: () => string = () => readable(result)): void {
    process.stdout.write(`${this.options.json ? JSON.stringify(result) : text()}\n`)
  }

  async close(): Promise<void> {
    await this.#connection?.close()
    if (this.#temporaryHome) rmSync(this.#temporaryHome, { recursive: true, force: true })
  }
}

/** Makes a command's action. It returns the exit code, if that is not 0. */
export function action(
  run: (invocation: Invocation, command: Command) => Promise<number | void>,
  withoutHome: WithoutHome = 'refuse',
) {
  return async (...args: unknown[]) => {
    const command = args.at(-1) as Command
    const invocation = new Invocation(command, withoutHome)
    try {
      process.exitCode = (await run(invocation, command)) ?? 0
    } finally {
      await invocation.close()
    }
  }
}
