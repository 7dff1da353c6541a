import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer, type AddressInfo, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { BinaryWriter } from 'cosmjs-types/binary'
import { Request, Response } from 'cosmjs-types/tendermint/abci/types'
import { encodeMessage } from '../../ledger/consensus/protobuf.ts'

/** CometBFT's own limit on a block is 100 MB. */
const MAX_MESSAGE_BYTES = 128 * 2 ** 20
/** Consensus, mempool, query and snapshot. */
const CONNECTIONS = 4

type Loose<T> = T extends Uint8Array | bigint ? T : { [Key in keyof T]?: Loose<T[Key]> }

/** Fields that are left out get their defaults. */
export type AbciHandler = (request: Request) => Promise<Loose<Response>>

/** The messages of a stream, each of which follows its length as a uvarint. */
export async function* frames(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let chunks: Buffer[] = []
  let held = 0
  let needed = 1
  for await (const chunk of stream) {
    chunks.push(chunk)
    if ((held += chunk.length) < needed) continue
    let rest = Buffer.concat(chunks)
    for (;;) {
      const start = rest.subarray(0, 5).findIndex((byte) => byte < 0x80) + 1
      const length = rest.subarray(0, start).reduceRight((sum, byte) => sum * 128 + (byte & 0x7f), 0)
      if (length > MAX_MESSAGE_BYTES || (start === 0 && rest.length >= 5))
        throw new RangeError('An ABCI message is too long.')
      needed = start === 0 ? rest.length + 1 : start + length
      if (rest.length < needed) break
      yield rest.subarray(start, needed)
      rest = rest.subarray(needed)
    }
    chunks = [rest]
    held = rest.length
  }
}

async function serve(
  socket: Socket,
  handle: AbciHandler,
  onFailure: (error: unknown) => void,
): Promise<void> {
  for await (const frame of frames(socket)) {
    const response = await handle(Request.decode(frame)).catch((error) => {
      onFailure(error)
      return { exception: { error: String(error) } }
    })
    socket.write(
      BinaryWriter.create()
        .bytes(encodeMessage(Response, Response.fromPartial(response as Response)))
        .finish(),
    )
  }
}

/**
 * Serves one run of CometBFT. Whoever reaches this socket drives the ledger, so it lies in a private folder;
 * on Windows it is a loopback port that closes once CometBFT has connected.
 */
export async function listenForAbci(handle: AbciHandler, onFailure: (error: unknown) => void) {
  const served = new Map<Socket, Promise<void>>()
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => socket.destroy())
    served.set(
      socket,
      serve(socket, handle, onFailure).catch(() => void socket.destroy()),
    )
    if (served.size === CONNECTIONS) server.close()
  })
  const folder = process.platform === 'win32' ? undefined : mkdtempSync(join(tmpdir(), 'sotto-'))
  await once(
    server.listen(folder ? { path: join(folder, 'abci') } : { host: '127.0.0.1', port: 0 }),
    'listening',
  )
  return {
    address: folder
      ? `unix://${join(folder, 'abci')}`
      : `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Waits for the requests under way. */
    async close(): Promise<void> {
      server.close()
      for (const socket of served.keys()) socket.destroy()
      await Promise.all(served.values())
      if (folder) rmSync(folder, { recursive: true, force: true })
    },
  }
}
