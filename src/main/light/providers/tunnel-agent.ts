import { Agent } from 'node:http'
import type { Duplex } from 'node:stream'

/** Opens a stream to a `dht:` address. It rejects with a `SottoError` that says what is in the way. */
export type Dial = (address: string, signal: AbortSignal) => Promise<Duplex>

const noDial: Dial = () => Promise.reject(new Error('this program has no way onto the DHT'))

/** Gives one HTTP request a tunnel in place of a socket. Destroying it gives up the dialling. */
export class TunnelAgent extends Agent {
  readonly #address: string
  readonly #dial: Dial
  readonly #stop = new AbortController()

  constructor(address: string, dial = noDial) {
    super()
    this.#address = address
    this.#dial = dial
  }

  override createConnection(_: unknown, done: (error: Error | null, stream: Duplex) => void): undefined {
    this.#dial(this.#address, this.#stop.signal).then(
      (tunnel) => done(null, tunnel),
      (error: Error) => done(error, undefined as never),
    )
  }

  override destroy(): void {
    this.#stop.abort()
    super.destroy()
  }
}
