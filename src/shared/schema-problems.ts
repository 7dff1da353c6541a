// What a schema refused, in words for a person. The value is never quoted, since it may be a secret.
import type { z } from 'zod'

type Issue = z.core.$ZodIssue | z.core.$ZodRawIssue

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a whole number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a set of named values',
  record: 'a set of named values',
}
const FORMATS: Record<string, string> = {
  datetime: 'a time with its offset from UTC, such as 2026-03-01T14:30:00+01:00',
  base64: 'in base64',
  hex: 'in hexadecimal',
}
const MEASURES: Record<string, [one: string, many: string]> = {
  string: ['character', 'characters'],
  array: ['entry', 'entries'],
}
/** For the keys that do not read as nouns. */
const NOUNS: Record<string, string> = {
  from: '"from" value',
  to: '"to" value',
  since: 'start date',
  url: 'address',
  enabled: 'switch',
  keyPassword: 'second password',
  starting_after: '"starting after" id',
  ending_before: '"ending before" id',
}
const UNKNOWN_FORM = 'is not in a form that Sotto reads'

function bound(side: 'least' | 'most', origin: string, limit: number | bigint): string {
  const measure = MEASURES[origin]
  if (!measure) return `must be at ${side} ${limit.toLocaleString('en')}`
  if (side === 'least' && limit === 1) return 'must not be empty'
  return `must have at ${side} ${limit.toLocaleString('en')} ${measure[limit === 1 ? 0 : 1]}`
}

const either = (values: readonly unknown[]) =>
  values
    .map((value) => JSON.stringify(value))
    .join(', ')
    .replace(/, (?=[^,]*$)/, ' or ')

/** Completes "The amount …". As a parser's `error` option, it gives way to a schema's own wording. */
export function problemOf(issue: Issue): string {
  switch (issue.code) {
    case 'invalid_type':
      return KINDS[issue.expected] ? `must be ${KINDS[issue.expected]}` : UNKNOWN_FORM
    case 'too_small':
      return bound('least', issue.origin, issue.minimum)
    case 'too_big':
      return bound('most', issue.origin, issue.maximum)
    case 'invalid_format':
      return FORMATS[issue.format] ? `must be ${FORMATS[issue.format]}` : UNKNOWN_FORM
    case 'invalid_value':
      return `must be ${either(issue.values)}`
    case 'invalid_union': {
      const firsts = (issue.errors as z.core.$ZodIssue[][]).map(([first]) => first!)
      const ways = new Set(firsts.map((first) => (first.path.length === 0 ? problemOf(first) : UNKNOWN_FORM)))
      if (ways.size === 0 || ways.has(UNKNOWN_FORM)) return UNKNOWN_FORM
      return [...ways].join(' or ').replaceAll(' or must ', ' or ')
    }
    case 'unrecognized_keys':
      return `must not have "${issue.keys[0]!.slice(0, 100)}"`
    default:
      return UNKNOWN_FORM
  }
}

/** `payments.2.maxFee` is "The max fee in entry 3 of the payments". */
export function subjectOf(path: readonly PropertyKey[]): string {
  const parts = path.map((key, i) => {
    const link = i === 0 ? '' : typeof path[i - 1] === 'number' ? ' in' : ' of'
    if (typeof key === 'number') return `entry ${key + 1}${link}`
    const name = String(key).slice(0, 100)
    const noun = Object.hasOwn(NOUNS, name) ? NOUNS[name] : name.replace(/_|(?=[A-Z])/g, ' ').toLowerCase()
    return `the ${noun}${link}`
  })
  const subject = parts.reverse().join(' ') || 'the input'
  return subject.charAt(0).toUpperCase() + subject.slice(1)
}

/** A sentence on the first problem, if the error is a schema's. Its own message is a page of JSON. */
export function describeSchemaError(error: unknown): string | undefined {
  if (!(error instanceof Error) || !error.name.endsWith('ZodError')) return undefined
  const issue = (error as z.core.$ZodError).issues?.[0]
  return issue && `${subjectOf(issue.path)} ${problemOf(issue)}.`
}
