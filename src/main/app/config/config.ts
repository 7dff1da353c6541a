import { unwatchFile, watchFile } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import type { Setting } from '../../../shared/api/app.ts'
import { SottoError } from '../../../shared/errors.ts'
import { ConfigFile } from './config-file.ts'
import { checkLayer, environmentLayer, type Environment, type Layer } from './layers.ts'
import { SETTING_KEYS, SETTINGS, variableOf, type SettingKey, type Values } from './settings.ts'

/** Polling follows editors that save by renaming, and works on network drives. */
const POLL_MS = 500

export interface ConfigSources {
  /** The home's folder, where the file is looked for. */
  home: string
  file?: string
  environment?: Environment
  flags?: Record<string, unknown>
}

/** Flags beat variables, which beat the file, which beats the defaults. */
export class Config {
  readonly #file: ConfigFile
  readonly #layers: Record<Exclude<Setting['source'], 'default'>, Layer>
  readonly #listeners = new Set<() => void>()
  #values: Values

  constructor({ home, file, environment = {}, flags = {} }: ConfigSources) {
    this.#file = new ConfigFile(home, file)
    this.#layers = {
      flag: checkLayer(Object.entries(flags), () => 'from the command line'),
      environment: environmentLayer(environment),
      file: this.#file.read(),
    }
    this.#values = this.#merge()
  }

  get values(): Readonly<Values> {
    return this.#values
  }

  get path(): string {
    return this.#file.path
  }

  describe(): Setting[] {
    return SETTING_KEYS.map((key) => {
      const { type, choices, description, live } = SETTINGS[key]
      const value = key === 'proxy' ? withoutCredentials(this.#values.proxy) : this.#values[key]
      return { key, value, source: this.#sourceOf(key), type, choices, description, live }
    })
  }

  set(name: string, value: unknown): void {
    const layer = checkLayer([[name, value]], () => '')
    const key = name as SettingKey
    const source = this.#sourceOf(key)
    if (source === 'flag' || source === 'environment') {
      const origin = source === 'flag' ? 'a command-line flag' : variableOf(key)
      const message = `"${key}" is set by ${origin}, which beats the file. Change it there.`
      throw new SottoError('setting_overridden', message, { field: 'key' })
    }
    this.#file.write(key, layer[key] ?? null)
    this.#reload()
  }

  /** Reads the file again. If it is invalid, this throws and the old values stay. */
  #reload(): void {
    const layer = this.#file.read()
    if (isDeepStrictEqual(layer, this.#layers.file)) return
    this.#layers.file = layer
    this.#values = this.#merge()
    for (const listener of this.#listeners) listener()
  }

  reloadOr(onInvalid: (error: unknown) => void): void {
    try {
      this.#reload()
    } catch (error) {
      onInvalid(error)
    }
  }

  /** Returns the function that stops listening. */
  onChange(listener: () => void): () => void {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  /** Reloads whenever the file changes. Returns the function that stops watching. */
  watch(onInvalid: (error: unknown) => void): () => void {
    const reload = () => this.reloadOr(onInvalid)
    watchFile(this.path, { interval: POLL_MS, persistent: false }, reload)
    // The watcher takes its first look a moment later, and would miss a change made until then.
    const firstLook = setTimeout(reload, POLL_MS).unref()
    return () => {
      clearTimeout(firstLook)
      unwatchFile(this.path, reload)
    }
  }

  #sourceOf(key: SettingKey): Setting['source'] {
    return (['flag', 'environment', 'file'] as const).find((name) => key in this.#layers[name]) ?? 'default'
  }

  #merge(): Values {
    const defaults = Object.fromEntries(SETTING_KEYS.map((key) => [key, SETTINGS[key].initial])) as Values
    return { ...defaults, ...this.#layers.file, ...this.#layers.environment, ...this.#layers.flag }
  }
}

const withoutCredentials = (url: string | null) => url?.replace(/\/\/.*@/, '//…@') ?? null
