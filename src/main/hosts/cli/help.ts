// The help of a flag or argument that comes from the API table: what it is, its unit and its default.
import type { Command } from 'commander'
import { Amount, Percent } from '../../../shared/api/fields.ts'
import type { JsonSchema } from '../rpc/open-rpc.ts'
import { MEANINGS } from './spellings.ts'

/** These say how the API writes a value, and not what it is. */
const OF_THE_FORM = [Amount.description, Percent.description]

/** The defaults of optional parameters whose descriptions leave them out. */
const DEFAULTS: Record<string, string> = {
  asset: 'all assets',
  from: 'the beginning',
  to: 'the present',
  maxFee: 'no cap',
  notes: 'Sotto chooses',
}
const TIME = 'a date or a local time, such as 2026-03-01 or "2026-03-01 14:30"'

const SECRETS: Record<string, string> = {
  newPassword: 'new password',
  keyPassword: 'second password',
  secret: 'recovery phrase or key',
}

export const secretName = (name: string) => SECRETS[name] ?? name

interface Described {
  name: string
  required: boolean
  schema: JsonSchema
}

const itemOf = (schema: JsonSchema) => (schema.items as JsonSchema | undefined) ?? schema

/** What stands for the value in `--flag <value>`. */
export function placeholderOf(schema: JsonSchema): string {
  const { file, unit, format, type } = itemOf(schema)
  if (file) return 'path'
  if (format === 'date-time') return 'time'
  return typeof unit === 'string' ? unit : type === 'integer' || type === 'number' ? 'number' : 'value'
}

function meaningOf(command: Command, { name, schema }: Described): string | undefined {
  const group = command.parent?.name()
  const declared = OF_THE_FORM.includes(schema.description) || schema.file ? undefined : schema.description
  const usual = { id: `The ${group}'s id, from "sotto ${group} list"`, name: `The ${group}'s name` }[name]
  return (
    MEANINGS[`${group} ${command.name()} ${name}`] ??
    declared ??
    MEANINGS[`${group} ${name}`] ??
    MEANINGS[name] ??
    usual
  )
}

function currencyOf(command: Command, name: string, siblings: readonly Described[]): string {
  if (name !== 'amount' && name !== 'supply') return 'coins'
  if (command.parent?.name() === 'token') return 'tokens'
  return siblings.some((other) => other.name === 'asset') ? 'coins or tokens' : 'coins'
}

function formOf(command: Command, { name, schema }: Described, siblings: readonly Described[]) {
  const { file, unit, format, enum: choices, type } = itemOf(schema)
  if (file) return 'a path, or - for standard input'
  if (choices) return choices.join(', ')
  if (unit === 'amount') return `in ${currencyOf(command, name, siblings)}, such as 12.5`
  if (unit === 'percent') return 'in percent: 5 means 5%'
  if (unit === 'seconds') return 'in seconds'
  if (format === 'date-time') return name === 'to' ? `${TIME}; a date includes that whole day` : TIME
  return type === 'object' ? 'as JSON' : undefined
}

export function helpOf(command: Command, parameter: Described, siblings: readonly Described[]): string {
  const meaning = meaningOf(command, parameter) ?? ''
  const { name, required, schema } = parameter
  const {
    default: usual = name === 'wallet' ? 'the only one' : required ? undefined : DEFAULTS[name],
    type,
  } = schema
  const isUnsaid = usual !== undefined && type !== 'boolean' && !meaning.includes('default')
  const notes = [
    formOf(command, parameter, siblings),
    isUnsaid && `default: ${usual === '' ? 'none' : usual}`,
  ]
  const details = notes.filter(Boolean).join('; ')
  return details ? `${meaning} (${details})` : meaning
}
