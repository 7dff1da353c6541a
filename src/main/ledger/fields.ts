import * as P from 'micro-packed'

// The building blocks of every format. Integers are big-endian and of fixed width, so each has one encoding.

export const Bytes32 = P.bytes(32)
export const Amount = P.U64BE
/** Shares, and running totals that may pass 2^64. */
export const Wide = P.U128BE
export const Height = P.int(6)
/** Milliseconds: since 1970 for a moment, or a length of time. */
export const Time = P.int(6)
/** CometBFT's address of a consensus key: the first 20 bytes of its SHA-256. */
export const ValidatorId = P.bytes(20)

// The default decoder drops a leading byte-order mark, which would give one text two encodings.
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
export const Text = P.apply(P.bytes(P.U8), {
  encode: (bytes: Uint8Array) => strictUtf8.decode(bytes),
  decode: (text: string) => new TextEncoder().encode(text),
})

export const optional = <T>(inner: P.CoderType<T>) => P.optional(P.bool, inner)

/** One of a few names, stored as its index. New names go at the end. */
export function oneOf<const Name extends string>(...names: Name[]): P.CoderType<Name> {
  const indexes = Object.fromEntries(names.map((name, i) => [name, i]))
  return P.map(P.U8, indexes) as unknown as P.CoderType<Name>
}

/** One case of a union: its `kind` in memory, and its `index` in bytes. */
export interface Case<Kind extends string = string, Fields = unknown> {
  kind: Kind
  index: number
  codec: P.CoderType<Fields>
}

export type ValueOf<Each> = Each extends Case<infer Kind, infer Fields> ? { kind: Kind } & Fields : never

/** A union, stored as the index of its case and that case's fields. */
export function union<Value extends { kind: string }>(
  cases: readonly { kind: string; index: number; codec: object }[],
): P.CoderType<Value> {
  const byIndex = new Map(cases.map((each) => [each.index, each as Case<string, object>]))
  const byKind = new Map(cases.map((each) => [each.kind, each as Case<string, object>]))
  if (byIndex.size < cases.length) throw new RangeError('Two cases of a union share an index.')
  return P.wrap({
    encodeStream(writer, value: Value) {
      const found = byKind.get(value.kind)
      if (!found) throw writer.err(`no case is named ${value.kind}`)
      writer.byte(found.index)
      found.codec.encodeStream(writer, value)
    },
    decodeStream(reader) {
      const found = byIndex.get(reader.byte())
      if (!found) throw reader.err('no case has this index')
      return { kind: found.kind, ...found.codec.decodeStream(reader) } as Value
    },
  })
}

type Variant<Cases> = {
  [Kind in keyof Cases & string]: { kind: Kind } & P.UnwrapCoder<Cases[Kind]>
}[keyof Cases & string]

/** A union whose cases are numbered in their order. New cases go at the end. */
export const variants = <Cases extends Record<string, object>>(cases: Cases) =>
  union<Variant<Cases>>(Object.entries(cases).map(([kind, codec], index) => ({ kind, index, codec })))

export function list<T>(inner: P.CoderType<T>, most: number): P.CoderType<T[]> {
  const Count = P.validate(most < 256 ? P.U8 : P.U16BE, (count) => {
    if (count > most) throw new RangeError(`at most ${most} entries are allowed`)
    return count
  })
  return P.array(Count, inner)
}

/** So many 32-bit integers. They are read as one field, since rings are most of the fields in the stream. */
export function indexes(count: number): P.CoderType<number[]> {
  const oneByOne = P.array(count, P.U32BE)
  return P.apply(P.bytes(4 * count), {
    decode: (values: number[]) => oneByOne.encode(values),
    encode(bytes: Uint8Array) {
      const values: number[] = []
      for (let at = 0; at < bytes.length; at += 4) {
        values.push(bytes[at]! * 2 ** 24 + ((bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!))
      }
      return values
    },
  })
}

export const sameBytes = P.utils.equalBytes

export const compareBytes = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b)

export const hexOf = (bytes: Uint8Array) =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex')
