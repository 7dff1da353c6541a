import { Duplex } from 'node:stream'
import type { SecretStream } from 'hyperdht'

/** A frame is decrypted only once it is whole, so short ones let a slow reply show progress. */
const FRAME_BYTES = 32 * 1024
/** The format allows frames of 16 MiB, which a stranger could leave unfinished on many connections. */
const MAX_UNFINISHED_BYTES = 1024 * 1024

/** Ends the stream once `most` bytes have come without completing a frame. */
export function limitFrames(stream: SecretStream, most: number): void {
  let unfinished = 0
  let finished = 0
  stream.rawStream.on('data', ({ length }: Buffer) => {
    unfinished = stream.rawBytesRead > finished ? 0 : unfinished + length
    finished = stream.rawBytesRead
    if (unfinished > most) stream.destroy(new Error('The other end sent too long a frame'))
  })
}

/** An encrypted stream through the DHT, with as much of a TCP socket as HTTP and WebSocket need. */
export class Tunnel extends Duplex {
  /** The IP address that limits count it against. */
  readonly remoteAddress: string
  bytesRead = 0
  readonly #stream: SecretStream
  #idle: NodeJS.Timeout | undefined

  constructor(stream: SecretStream, remoteAddress = stream.rawStream.remoteHost) {
    super({ allowHalfOpen: false })
    this.#stream = stream
    this.remoteAddress = remoteAddress
    let hasEnded = false
    limitFrames(stream, MAX_UNFINISHED_BYTES)
    stream.on('data', (data: Buffer) => {
      this.bytesRead += data.length
      this.#idle?.refresh()
      if (!this.push(data)) stream.pause()
    })
    stream.on('end', () => {
      hasEnded = true
      this.push(null)
    })
    stream.on('error', (error: Error) => this.destroy(error))
    stream.on('close', () => hasEnded || this.destroy())
    // A broken path is ordinary, and shows as `close` to an owner who has no use for the reason.
    this.on('error', () => {})
  }

  setTimeout(milliseconds: number): this {
    clearTimeout(this.#idle)
    this.#idle = milliseconds > 0 ? setTimeout(() => this.emit('timeout'), milliseconds).unref() : undefined
    return this
  }

  override _read(): void {
    this.#stream.resume()
  }

  override _write(data: Buffer, _: string, done: () => void): void {
    let hasRoom = true
    for (let at = 0; at < data.length; at += FRAME_BYTES) {
      hasRoom = this.#stream.write(data.subarray(at, at + FRAME_BYTES))
    }
    this.#idle?.refresh()
    if (hasRoom) done()
    else this.#stream.once('drain', () => done())
  }

  override _final(done: () => void): void {
    this.#stream.once('finish', () => done()).end()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#idle)
    this.#stream.destroy()
    done(error)
  }
}
