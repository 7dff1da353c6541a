import { BinaryWriter } from 'cosmjs-types/binary'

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
