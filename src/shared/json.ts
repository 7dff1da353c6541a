// JSON from outside. Parsing builds an object for every two or three bytes of a text like "[{},{},…]", so its
// depth and its values are counted first, in a pass that builds nothing and stops at the limit.
import type { z } from 'zod'
import { formatCount } from './amount.ts'

export interface JsonLimits {
  depth: number
  /** Every item of a list and every field of an object, at any depth. An empty one counts as holding one. */
  values: number
}

/** Room for the largest call of the wallet API, a payment to 5,000 recipients, which has up to 40,000 values. */
const USUAL_JSON: JsonLimits = { depth: 32, values: 50_000 }

/** Names of 16,384 characters and more that are equally long take quadratic time to parse. */
const MAX_NAME_LENGTH = 1024

/** The message follows a subject, such as "The request". It quotes nothing of the text. */
export class JsonError extends Error {
  readonly code: 'parse_error' | 'too_deep' | 'too_large'

  constructor(code: JsonError['code'], message: string, options?: ErrorOptions) {
    super(message, options)
    this.name = 'JsonError'
    this.code = code
  }
}

const malformed = (cause?: unknown) => new JsonError('parse_error', 'is not JSON', { cause })

/** The place of the quote that ends the string whose text begins at `start`. */
function endOfString(text: string, start: number): number {
  const quote = text.indexOf('"', start)
  if (quote < 0) return text.length
  if (text[quote - 1] !== '\\') return quote
  let at = start
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1
  return at
}

function isName(text: string, end: number): boolean {
  const colon = /[ \t\r\n]*:/y
  colon.lastIndex = end
  return colon.test(text)
}

/** The place of the comma or bracket that ends the value at `start`, or else the end of the text. */
function endOfValue(text: string, start: number, limits: JsonLimits): number {
  const marks = /["[\]{},]/g
  marks.lastIndex = start
  for (let depth = 0, values = 0, strings = 0; marks.test(text);) {
    const at = marks.lastIndex - 1
    const mark = text[at]
    if (mark === '"') {
      // A value brings at most two: itself and its name.
      if (++strings > 2 * values + 1) throw malformed()
      marks.lastIndex = endOfString(text, at + 1) + 1
      if (marks.lastIndex - at - 2 > MAX_NAME_LENGTH && isName(text, marks.lastIndex)) {
        throw new JsonError('too_large', `names a field with over ${formatCount(MAX_NAME_LENGTH)} characters`)
      }
    } else if (mark === '[' || mark === '{') [depth, values] = [depth + 1, values + 1]
    else if (depth === 0) return at
    else if (mark === ',') values++
    else depth--
    if (depth > limits.depth) throw new JsonError('too_deep', `nests deeper than ${limits.depth} levels`)
    if (values > limits.values) {
      throw new JsonError('too_large', `holds over ${formatCount(limits.values)} values`)
    }
  }
  return text.length
}

/** Throws a `JsonError`. */
export function parseJson(text: string, limits = USUAL_JSON): unknown {
  // Whatever follows the first value is not counted, since the parser stops there too.
  endOfValue(text, 0, limits)
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw malformed(cause)
  }
}

export const isJsonList = (text: string) => /^[ \t\r\n]*\[/.test(text)

/** The text of each item of a list, for `parseJson`. The limits hold for each, and it reads only as far as asked. */
export function* itemsOfJsonList(text: string, limits = USUAL_JSON): Generator<string> {
  let start = text.indexOf('[') + 1
  for (let isFirst = true; ; isFirst = false) {
    const end = endOfValue(text, start, limits)
    const item = text.slice(start, end)
    const isLast = text[end] !== ','
    if (isLast && (text[end] !== ']' || !isBlank(text.slice(end + 1)))) throw malformed()
    if (!(isFirst && isLast && isBlank(item))) yield item
    if (isLast) return
    start = end + 1
  }
}

const isBlank = (text: string) => !/[^ \t\r\n]/.test(text)

/** For `safeParse`: a list stops at its first item of a wrong type, and does not collect an issue for each. */
export const FIRST_ISSUE: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true }
