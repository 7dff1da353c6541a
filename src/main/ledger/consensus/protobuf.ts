import { BinaryWriter } from 'cosmjs-types/binary'
import { type Nanoseconds, toTimestamp } from './time.ts'
import type { ByteWriter } from './varint.ts'

const { int64 } = BinaryWriter.prototype

/**
 * The writer of cosmjs-types 0.11 garbles every 64-bit integer from 2^31 to 2^32 − 1: some voting powers, and
 * all times from 2038 to 2106. Its 32-bit method gives their right bytes. Write no message without this.
 */
export function protobufWriter(): BinaryWriter {
  const writer = BinaryWriter.create()
  writer.int64 = writer.uint64 = (value) =>
    BigInt(value) >> 32n === 0n ? writer.uint32(Number(value)) : int64.call(writer, value)
  return writer
}

export const encodeMessage = <Message>(
  type: { encode(message: Message, writer: BinaryWriter): BinaryWriter },
  message: NoInfer<Message>,
): Uint8Array => type.encode(message, protobufWriter()).finish()

// Headers and commits are hashed for every block of a replay, so they are written field by field, without the
// library. As in proto3, a zero and an empty string take no bytes.

export const varintTag = (field: number) => 8 * field
export const sizedTag = (field: number) => 8 * field + 2

export function writeInteger(out: ByteWriter, field: number, value: number | bigint): void {
  if (!value) return
  out.varint(varintTag(field))
  if (typeof value === 'number' && value > 0) out.varint(value)
  else out.bigVarint(BigInt.asUintN(64, BigInt(value)))
}

export function writeBytes(out: ByteWriter, field: number, bytes: Uint8Array): void {
  if (bytes.length === 0) return
  out.varint(sizedTag(field))
  out.sized(bytes)
}

/** It is written even if empty, as CometBFT's Go types do. */
export function writeMessage(out: ByteWriter, field: number, write: () => void): void {
  out.varint(sizedTag(field))
  out.nested(write)
}

export function writeTimestamp(out: ByteWriter, time: Nanoseconds): void {
  const { seconds, nanos } = toTimestamp(time)
  writeInteger(out, 1, Number(seconds))
  writeInteger(out, 2, nanos)
}
