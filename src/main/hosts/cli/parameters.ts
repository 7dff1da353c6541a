import { Option, type Command } from 'commander'
import type { Method } from '../../../shared/api/method.ts'
import { SottoError } from '../../../shared/errors.ts'
import { type JsonError, parseJson } from '../../../shared/json.ts'
import { parseTime } from '../../../shared/time.ts'
import { variableOf } from '../../app/config/settings.ts'
import { describeParams, type JsonSchema } from '../rpc/open-rpc.ts'
import { readAsBase64 } from './files.ts'
import { helpOf, placeholderOf, secretName } from './help.ts'

export interface Parameter {
  name: string
  required: boolean
  schema: JsonSchema
  place: 'argument' | 'option' | 'secret'
}

const ALWAYS_OPTIONS = ['wallet', 'network']
/** Plain, or grouped as it is shown. */
const WHOLE_NUMBER = /^(-?\d+|[1-9]\d{0,2}(,\d{3})+)$/
const SWITCH_WORDS: Record<string, boolean> = {
  on: true,
  true: true,
  yes: true,
  off: false,
  false: false,
  no: false,
}

export const kebab = (name: string) => name.replace(/_|(?=[A-Z])/g, '-').toLowerCase()
const camel = (name: string) => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())
const itemsOf = (schema: JsonSchema) => schema.items as JsonSchema | undefined
const isVariadic = (schema: JsonSchema) => itemsOf(schema)?.type === 'string'

export function parametersOf(method: Method, chosen?: readonly string[]): Parameter[] {
  return describeParams(method)
    .filter(({ name }) => name !== 'task')
    .map((parameter) => {
      const { name, required, schema } = parameter
      const isArgument = chosen ? chosen.includes(name) : required && !ALWAYS_OPTIONS.includes(name)
      return { ...parameter, place: schema.secret ? 'secret' : isArgument ? 'argument' : 'option' }
    })
}

export function declareParameters(command: Command, parameters: readonly Parameter[]): void {
  for (const parameter of parameters) {
    const { name, required, schema, place } = parameter
    const flag = kebab(name)
    const dots = isVariadic(schema) ? '...' : ''
    const help = helpOf(command, parameter, parameters)
    if (place === 'secret') {
      const otherwise = name === 'secret' ? 'standard input' : variableOf(name)
      command.option(
        `--${flag}-file <path>`,
        `A file that holds the ${secretName(name)}; or use ${otherwise}`,
      )
    } else if (place === 'argument') {
      const label = `${schema.type === 'boolean' ? 'on|off' : flag}${dots}`
      command.argument(required ? `<${label}>` : `[${label}]`, help)
    } else if (schema.type === 'boolean') {
      command.option(schema.default === true ? `--no-${flag}` : `--${flag}`, help)
    } else {
      const option = new Option(`--${flag} <${placeholderOf(schema)}${dots}>`, help)
      if (ALWAYS_OPTIONS.includes(name)) option.env(variableOf(name))
      command.addOption(option.makeOptionMandatory(required && name !== 'wallet'))
    }
  }
}

/** A date alone means its first moment on this computer's clock, or its last where it ends a range. */
export const readTime = (text: string, field?: string) =>
  parseTime(text, { field, edge: field === 'to' ? 'end' : 'start' })

async function convert(name: string, schema: JsonSchema, value: unknown): Promise<unknown> {
  if (Array.isArray(value)) return Promise.all(value.map((item) => convert(name, itemsOf(schema)!, item)))
  if (typeof value !== 'string') return value
  if (schema.file) return readAsBase64(value)
  if (schema.format === 'date-time') return readTime(value, name)
  if (schema.type === 'boolean') return SWITCH_WORDS[value.toLowerCase()] ?? value
  if (schema.type === 'integer' || schema.type === 'number')
    return WHOLE_NUMBER.test(value) ? Number(value.replaceAll(',', '')) : value
  if (schema.type !== 'array') return value
  try {
    return parseJson(value)
  } catch (error) {
    throw new SottoError('usage', `Give ${kebab(name)} as JSON. This ${(error as JsonError).message}.`)
  }
}

/** The method's parameters, but for secrets, from what was typed. */
export async function readParameters(command: Command, parameters: readonly Parameter[]) {
  const typed = [...command.processedArgs]
  const params: Record<string, unknown> = {}
  for (const { name, schema, place } of parameters) {
    if (place === 'secret') continue
    const value = place === 'argument' ? typed.shift() : command.opts()[camel(name)]
    if (value !== undefined) params[name] = await convert(name, schema, value)
  }
  return params
}
