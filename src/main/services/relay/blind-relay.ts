import type { EventEmitter } from 'node:events'
import type HyperDHT from 'hyperdht'
import type { KeyPair, SecretStream } from 'hyperdht'
import { Callers } from '../../tunnel/callers.ts'
import { limitFrames } from '../../tunnel/tunnel.ts'

/** A session is one end of one relayed connection. docs/reach.md lists these. */
export const RELAY_LIMITS = {
  sessions: 2048,
  sessionsPerKey: 256,
  /** Of those whose key is not listed: the members, and strangers. */
  sessionsPerAddress: 64,
  /** A request to be paired takes about 100 bytes, and the relay remembers each. */
  requestBytes: 1024,
  unpairedMs: 20_000,
}

interface Session {
  key: string
  /** Whom the limits count it against. */
  party: string
}

export interface BlindRelayOptions {
  keyPair: KeyPair
  isListed(key: string): boolean
  onRefusal(key: string): void
}

/**
 * Joins two encrypted streams that it cannot read. Members call under keys that they make up, so anyone may open a
 * session. A pair is carried only if the end that serves, which HyperDHT makes the initiator, has a listed key.
 */
export class BlindRelay {
  readonly #options: BlindRelayOptions
  readonly #sessions = new Map<SecretStream, Session>()
  /** blind-relay reports the two ends of a pair in one tick, the caller's first. */
  #caller: SecretStream | undefined

  constructor(options: BlindRelayOptions) {
    this.#options = options
  }

  async listen(dht: HyperDHT): Promise<void> {
    const { Server } = (await import('blind-relay')).default
    const relay = new Server({ createStream: (options) => dht.createRawStream({ ...options, framed: true }) })
    const { keyPair, isListed } = this.#options
    const callers = new Callers()
    const server = dht.createServer(
      { firewall: (key, _, from) => !isListed(key.toString('hex')) && !callers.admit(key, from.host) },
      (stream) => {
        stream.on('error', () => {})
        if (this.#admit(stream)) this.#watch(stream, relay.accept(stream, { id: stream.remotePublicKey }))
        else stream.destroy()
      },
    )
    await server.listen(keyPair)
  }

  /** Ends all that is carried for a key. */
  drop(key: string): void {
    for (const [stream, session] of this.#sessions) if (session.key === key) stream.destroy()
  }

  #admit(stream: SecretStream): boolean {
    const key = stream.remotePublicKey.toString('hex')
    const [party, most] = this.#options.isListed(key)
      ? [key, RELAY_LIMITS.sessionsPerKey]
      : [stream.rawStream.remoteHost, RELAY_LIMITS.sessionsPerAddress]
    const all = [...this.#sessions.values()]
    if (all.length >= RELAY_LIMITS.sessions) return false
    if (all.filter((other) => other.party === party).length >= most) return false
    this.#sessions.set(stream, { key, party })
    stream.once('close', () => this.#sessions.delete(stream))
    return true
  }

  #watch(stream: SecretStream, session: EventEmitter): void {
    const { key } = this.#sessions.get(stream)!
    const unpaired = setTimeout(() => stream.destroy(), RELAY_LIMITS.unpairedMs).unref()
    let requested = 0
    stream.on('data', ({ length }: Buffer) => {
      if ((requested += length) > RELAY_LIMITS.requestBytes) stream.destroy()
    })
    limitFrames(stream, 4 * RELAY_LIMITS.requestBytes)
    stream.once('close', () => clearTimeout(unpaired))
    session.on('error', () => stream.destroy())
    session.on('pair', (isInitiator: boolean, _: Buffer, link: EventEmitter) => {
      clearTimeout(unpaired)
      link.once('close', () => stream.destroy())
      if (!isInitiator) return void (this.#caller = stream)
      if (this.#options.isListed(key)) return
      // Neither has yet been sent the news of the pairing.
      this.#caller?.destroy()
      stream.destroy()
      this.#options.onRefusal(key)
    })
  }
}
