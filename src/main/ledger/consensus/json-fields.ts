// Each of these is a codec: `decode` or `parse` reads CometBFT's JSON, and `encode` writes it.
import { z } from 'zod'
import { formatTime, parseTime } from './time.ts'

const Bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array)
const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)

/** Read in either case and with or without `0x`; written in capitals. */
export const hex = (most: number) =>
  z.codec(z.string().regex(new RegExp(`^(0[xX])?([0-9a-fA-F]{2}){0,${most}}$`), 'Expected hex'), Bytes, {
    decode: (text) => new Uint8Array(Buffer.from(text.replace(/^0x/i, ''), 'hex')),
    encode: (bytes) => asBuffer(bytes).toString('hex').toUpperCase(),
  })

/** Base64 as text, for a value that is passed on before it is read. */
export const base64Text = (most: number) => z.string().max(4 * Math.ceil(most / 3))

export const base64 = (most: number) =>
  z.codec(base64Text(most), Bytes, {
    decode(text, context) {
      const bytes = Buffer.from(text, 'base64')
      // Node skips what is not base64, so only writing it again shows that it was.
      if (bytes.length > most || bytes.toString('base64') !== text) {
        context.issues.push({ code: 'custom', message: 'Expected base64', input: text })
      }
      return new Uint8Array(bytes)
    },
    encode: (bytes) => asBuffer(bytes).toString('base64'),
  })

/** Go writes an empty byte string as null. */
export const base64OrNull = (most: number) =>
  z.codec(base64(most).nullish(), Bytes, {
    decode: (bytes) => bytes ?? new Uint8Array(),
    encode: (bytes) => (bytes.length === 0 ? null : bytes),
  })

export const Hash = hex(32)

/** 64-bit integers travel as decimal strings. */
export const Int64 = z.codec(z.string().regex(/^-?\d{1,19}$/, 'Expected a whole number'), z.int64(), {
  decode: (text) => BigInt(text),
  encode: String,
})

/** Written as a string; a request may also give a number. */
export const Count = z.codec(
  z.union([z.string().regex(/^\d{1,14}$/), z.int()]),
  z
    .int()
    .min(0)
    .max(2 ** 47),
  {
    decode: Number,
    encode: String,
  },
)

export const Time = z.codec(z.string().max(40), z.bigint(), {
  decode(text, context) {
    const time = parseTime(text)
    if (time === undefined)
      context.issues.push({ code: 'custom', message: 'Expected a UTC time', input: text })
    return time ?? 0n
  },
  encode: formatTime,
})

/** A codec that renames and regroups the fields of `json`. */
export function shaped<Value>() {
  return <Json extends z.ZodType>(
    json: Json,
    decode: (json: z.output<Json>) => Value,
    encode: (value: Value) => z.output<Json>,
  ) => z.codec(json, z.custom<Value>(), { decode, encode })
}
