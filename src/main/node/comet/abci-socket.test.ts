import { BinaryWriter } from 'cosmjs-types/binary'
import { expect, it } from 'vitest'
import { frames } from './abci-socket.ts'

it('finds the messages of a stream wherever it is cut', async () => {
  const messages = [0, 1, 127, 128, 20_000].map((length) => Buffer.alloc(length, 0xff))
  const stream = Buffer.concat(messages.map((message) => BinaryWriter.create().bytes(message).finish()))
  for (const size of [1, 2, 129, stream.length]) {
    const chunks = Array.from({ length: Math.ceil(stream.length / size) }, (_, i) =>
      stream.subarray(i * size, (i + 1) * size),
    )
    expect(await Array.fromAsync(frames(chunks))).toEqual(messages)
  }
})

it('refuses a length past the limit before reading the message', async () => {
  for (const length of [[0xff, 0xff, 0xff, 0x7f], Array(6).fill(0x80)]) {
    await expect(Array.fromAsync(frames([Buffer.from(length)]))).rejects.toThrow(/too long/)
  }
})
