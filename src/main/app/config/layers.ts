import { SottoError } from '../../../shared/errors.ts'
import {
  isSettingKey,
  nearest,
  SETTING_KEYS,
  SETTINGS,
  variableOf,
  type SettingKey,
  type Values,
} from './settings.ts'

/** The settings that one source gives. */
export type Layer = Partial<Values>
export type Environment = Record<string, string | undefined>

const invalid = (message: string, field: string) => new SottoError('invalid_config', message, { field })

function unknownKey(key: string, where: string): SottoError {
  const guess =
    nearest(key, SETTING_KEYS, Math.max(2, key.length / 3)) ??
    SETTING_KEYS.find((known) => known.toLowerCase().split('.').includes(key.toLowerCase()))
  const advice = guess ? `Did you mean "${guess}"?` : 'Run "sotto config show" to see them all.'
  return invalid(`There is no setting "${key.slice(0, 80)}"${where}. ${advice}`, 'key')
}

/** Checks dotted keys and their values. A null or empty value leaves the setting to the next source. */
export function checkLayer(entries: Iterable<[string, unknown]>, where: (key: string) => string): Layer {
  const layer: Partial<Record<SettingKey, unknown>> = {}
  for (const [key, value] of entries) {
    const origin = where(key) && ` (${where(key)})`
    if (!isSettingKey(key)) throw unknownKey(key, origin)
    if (value === undefined || value === null || value === '') continue
    if (key in layer) throw invalid(`"${key}" is set twice${origin}. Keep one.`, 'key')
    const parsed = SETTINGS[key].schema.safeParse(value)
    if (!parsed.success) throw invalid(`"${key}"${origin} must be ${SETTINGS[key].expected}.`, 'value')
    layer[key] = parsed.data
  }
  return layer as Layer
}

/** Other programs may use the prefix too, so only a near miss of one of our names is an error. */
export function environmentLayer(environment: Environment): Layer {
  const names = SETTING_KEYS.map(variableOf)
  for (const name of Object.keys(environment)) {
    const guess = name.startsWith('SOTTO_') && !names.includes(name) && nearest(name, names, 2)
    if (guess) throw invalid(`There is no variable ${name}. Did you mean ${guess}?`, 'key')
  }
  return checkLayer(
    SETTING_KEYS.map((key) => [key, environment[variableOf(key)]]),
    (key) => `from ${variableOf(key)}`,
  )
}
