import { existsSync, readFileSync, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import { parse as parseToml, patch as patchToml, stringify as stringifyToml } from '@decimalturn/toml-patch'
import { parseDocument as parseYaml } from 'yaml'
import { SottoError } from '../../../shared/errors.ts'
import { JsonError, parseJson } from '../../../shared/json.ts'
import { decodeTextFile } from '../../../shared/text-file.ts'
import { replaceFile } from '../replace-file.ts'
import { checkLayer, type Layer } from './layers.ts'
import { SETTING_KEYS } from './settings.ts'

const MAX_CONFIG_BYTES = 64 * 1024
const NAMES = ['config.toml', 'config.yaml', 'config.yml', 'config.json']

type Table = Record<string, unknown>
const isTable = (value: unknown): value is Table =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date)
const isSection = (key: string) => SETTING_KEYS.some((known) => known.startsWith(`${key}.`))

interface Format {
  parse(text: string): unknown
  /** Sets or, given null, removes one value, and keeps the comments. */
  edit(text: string, path: string[], value: unknown): string
}

function withValue(table: Table, [name, ...rest]: string[], value: unknown): Table {
  const inner = table[name!]
  const next = rest.length > 0 ? withValue(isTable(inner) ? inner : {}, rest, value) : value
  const { [name!]: _removed, ...others } = table
  return next === null || (isTable(next) && Object.keys(next).length === 0)
    ? others
    : { ...table, [name!]: next }
}

const toml: Format = {
  parse: (text) => parseToml(text),
  edit(text, path, value) {
    const table = withValue(parseToml(text), path, value)
    return text.trim() === '' ? stringifyToml(table) : patchToml(text, table)
  },
}
const yaml: Format = {
  parse(text) {
    const document = parseYaml(text)
    if (document.errors[0]) throw document.errors[0]
    return document.toJS({ maxAliasCount: 10 })
  },
  edit(text, path, value) {
    const document = parseYaml(text)
    if (path.length > 1 && document.has(path[0]) && !document.hasIn(path) && !document.toJS()[path[0]!]) {
      document.delete(path[0])
    }
    if (value !== null) document.setIn(path, value)
    else if (document.hasIn(path)) document.deleteIn(path)
    return document.toString()
  },
}
const json: Format = {
  parse: (text) => parseJson(text.trim() || '{}'),
  edit: (text, path, value) =>
    `${JSON.stringify(withValue(json.parse(text) as Table, path, value), null, 2)}\n`,
}
const FORMATS: Record<string, Format> = { '.toml': toml, '.yaml': yaml, '.yml': yaml, '.json': json }

function* flatten(table: Table): Generator<[string, unknown]> {
  for (const [name, value] of Object.entries(table)) {
    if (isTable(value) && (isSection(name) || Object.keys(value).length > 0)) {
      for (const [inner, leaf] of Object.entries(value)) yield [`${name}.${inner}`, leaf]
    } else if (value !== null || !isSection(name)) yield [name, value]
  }
}

/** The configuration file, in TOML, YAML or JSON. */
export class ConfigFile {
  readonly path: string
  readonly #format: Format

  /** A file that was asked for by name must exist; the home's own need not. */
  constructor(home: string, chosen?: string) {
    const present = NAMES.filter((name) => existsSync(join(home, name)))
    this.path = chosen ?? join(home, present[0] ?? NAMES[0]!)
    if (!chosen && present.length > 1) this.#refuse(`has ${present[1]} beside it. Keep only one of them.`)
    if (chosen && !existsSync(chosen)) this.#refuse('does not exist.')
    this.#format =
      FORMATS[extname(this.path).toLowerCase()] ?? this.#refuse('must be named .toml, .yaml or .json.')
  }

  read(): Layer {
    return this.#check(this.#parse(this.#text()))
  }

  /** Null removes the key. Nothing is written unless the result is valid. */
  write(key: string, value: unknown): void {
    const text = this.#text()
    const path = key in this.#parse(text) ? [key] : key.split('.')
    const edited = this.#format.edit(text, path, value)
    this.#check(this.#parse(edited))
    replaceFile(this.path, edited)
  }

  #text(): string {
    const stats = statSync(this.path, { throwIfNoEntry: false })
    if (!stats) return ''
    if (!stats.isFile()) this.#refuse('is not a file.')
    if (stats.size > MAX_CONFIG_BYTES) this.#refuse(`is larger than ${MAX_CONFIG_BYTES / 1024} KiB.`)
    if (stats.size === 0) return ''
    const { text, encoding } = decodeTextFile(readFileSync(this.path), 'config')
    if (encoding === 'windows-1252')
      this.#refuse('is in a legacy code page, so a path could be misread. Save it as UTF-8.')
    return text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ')
  }

  #parse(text: string): Table {
    let table: unknown
    try {
      table = this.#format.parse(text) ?? {}
    } catch (error) {
      // The parser's own words say where the file goes wrong.
      const { message } = (error instanceof JsonError ? (error.cause ?? error) : error) as Error
      this.#refuse(`cannot be read: ${message.slice(0, 400)}`)
    }
    return isTable(table) ? table : this.#refuse('must hold settings by name.')
  }

  #check(table: Table): Layer {
    return checkLayer(flatten(table), () => `in ${this.path}`)
  }

  #refuse(problem: string): never {
    throw new SottoError('invalid_config', `The configuration file ${this.path} ${problem}`)
  }
}
