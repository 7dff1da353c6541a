import { type JsonLimits, parseJson } from '../../../shared/json.ts'

/**
 * Records are JSON, with two more types carried in strings: "~n12" is a bigint and "~bAAEC" is bytes.
 * A string that itself starts with a tilde gets a second one. V8's own serialiser is no option, because
 * Electron and Node run different V8s on the same file, and the older cannot read the newer.
 */

/** Records grow in steps of this many bytes, so that a size says little about an amount or a memo. */
const PADDING = 256
/** A backup may come from anyone. The largest record, a payment to 5,000 recipients, is far below this. */
const RECORD_JSON: JsonLimits = { depth: 32, values: 1_000_000 }

export function encodeRecord(value: unknown): Uint8Array {
  const text = JSON.stringify(toJson(value))
  const padded = Buffer.alloc(Math.ceil(Buffer.byteLength(text) / PADDING) * PADDING, ' ')
  padded.write(text)
  return padded
}

export function decodeRecord(bytes: Uint8Array): unknown {
  return fromJson(parseJson(view(bytes).toString(), RECORD_JSON))
}

const view = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)

function toJson(value: unknown): unknown {
  if (typeof value === 'string') return value.startsWith('~') ? `~${value}` : value
  if (typeof value === 'bigint') return `~n${value}`
  if (value === null || typeof value !== 'object') return value
  if (value instanceof Uint8Array) return `~b${view(value).toString('base64')}`
  if (Array.isArray(value)) return value.map(toJson)
  if (Object.prototype.toString.call(value) !== '[object Object]') {
    throw new TypeError('A record holds only plain objects, arrays, bytes and primitives.')
  }
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, toJson(field)]))
}

function fromJson(value: unknown): unknown {
  if (typeof value === 'string') {
    if (!value.startsWith('~')) return value
    if (value[1] === 'n') return BigInt(value.slice(2))
    if (value[1] === 'b') return new Uint8Array(Buffer.from(value.slice(2), 'base64'))
    return value.slice(1)
  }
  if (value !== null && typeof value === 'object') {
    const fields = value as Record<string, unknown>
    for (const key in fields) fields[key] = fromJson(fields[key])
  }
  return value
}
