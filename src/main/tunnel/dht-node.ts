import { lookup } from 'node:dns/promises'
import { once } from 'node:events'
import { setTimeout as pause } from 'node:timers/promises'
import type HyperDHT from 'hyperdht'
import type { Endpoint, KeyPair, SecretStream } from 'hyperdht'
import type { DhtAddress } from '../../shared/dht-address.ts'
import { bindHostFor } from './entry.ts'
import { isAbsence, noAddon, noEntry, noPath, notServed, relayDown, relayRefused } from './failures.ts'
import { Tunnel } from './tunnel.ts'

/** HyperDHT waits 15 seconds for a relay, after a lookup and the probing of both routers. */
export const DIAL_MS = 30_000
/** How long an open stream has to carry its first bytes, before it is dialled again with more patience. */
const GREETING_MS = 2000

/** The addon is loaded only by those who use the DHT. */
export const loadDht = () =>
  import('hyperdht').then(
    ({ default: Dht }) => Dht,
    (cause: unknown) => Promise.reject(noAddon(cause)),
  )

export async function resolveNode(node: string): Promise<Endpoint> {
  const [name, port] = node.split(':')
  return { host: (await lookup(name!, { family: 4 })).address, port: Number(port) }
}

/**
 * If one end takes the relay just as the other finds a direct path, the first bytes are sent to the relay for ever, and
 * HyperDHT reports an open stream that carries nothing. So each end's first bytes must be seen to arrive.
 */
async function opensBothWays(stream: SecretStream, patience: number, signal: AbortSignal): Promise<boolean> {
  const heard = new Promise((resolve) =>
    stream.once('handshake', () => stream.rawStream.once('data', resolve)),
  )
  const closed = once(stream, 'close', { signal }).then(() => Promise.reject(new Error('Closed')))
  let isOpen = false
  try {
    await Promise.race([once(stream, 'open'), closed])
    const arrived = heard.then(() => stream.flush())
    return (isOpen = await Promise.race([arrived, closed, pause(patience, false, { ref: false })]))
  } finally {
    if (!isOpen) stream.destroy()
  }
}

/** One place on the DHT. It stores and routes nothing for others, and outlives its use only for its open tunnels. */
export class DhtNode {
  readonly dht: HyperDHT
  readonly closed: Promise<void>
  readonly #streams = new Set<SecretStream>()
  readonly #closed = Promise.withResolvers<void>()
  #dials = 0
  #isRetired = false
  #isClosing = false

  /** `keyPair` is what it shows to those it dials, a relay included; a random one by default. */
  constructor(Dht: typeof HyperDHT, nodes: string[], keyPair?: KeyPair) {
    const bootstrap = nodes.length > 0 ? nodes : Dht.BOOTSTRAP
    this.dht = new Dht({ bootstrap, host: bindHostFor(nodes), port: [0, 0], ephemeral: true, keyPair })
    this.closed = this.#closed.promise
  }

  get isAlone(): boolean {
    return this.dht.toArray().length === 0
  }

  async enter(via: string | null): Promise<void> {
    await this.dht.fullyBootstrapped()
    if (this.isAlone) throw noEntry(via)
  }

  /** Resolves once the other end has proved that it holds the key. */
  async connect(key: string, signal: AbortSignal): Promise<SecretStream> {
    for (let patience = GREETING_MS; ; patience *= 1.5) {
      if (this.#isClosing) throw new Error('Closed')
      signal.throwIfAborted()
      const stream = this.hold(this.dht.connect(Buffer.from(key, 'hex')))
      if (await opensBothWays(stream, patience, signal)) return stream
    }
  }

  dial(address: DhtAddress, signal?: AbortSignal): Promise<Tunnel> {
    this.#dials++
    return this.#dial(address, signal).finally(() => {
      this.#dials--
      if (this.#isRetired) this.retire()
    })
  }

  async #dial({ key, via }: DhtAddress, signal?: AbortSignal): Promise<Tunnel> {
    const limit = AbortSignal.any([AbortSignal.timeout(DIAL_MS), ...(signal ? [signal] : [])])
    await this.enter(via)
    try {
      return new Tunnel(await this.connect(key, limit))
    } catch (error) {
      signal?.throwIfAborted()
      if (via && !(await this.answers(via))) throw relayDown(via)
      if (this.isAlone) throw noEntry(via)
      if (isAbsence(error)) throw notServed()
      throw via ? relayRefused(via) : noPath()
    }
  }

  answers(node: string): Promise<boolean> {
    return resolveNode(node)
      .then((endpoint) => this.dht.ping(endpoint))
      .then(
        () => true,
        () => false,
      )
  }

  hold(stream: SecretStream): SecretStream {
    this.#streams.add(stream)
    return stream
      .on('error', () => {})
      .once('close', () => {
        this.#streams.delete(stream)
        if (this.#isRetired) this.retire()
      })
  }

  /** Closes once its last tunnel has. */
  retire(): void {
    this.#isRetired = true
    if (this.#streams.size + this.#dials === 0) void this.close()
  }

  close(): Promise<void> {
    if (this.#isClosing) return this.closed
    this.#isClosing = true
    for (const stream of this.#streams) stream.destroy()
    this.dht.destroy({ force: true }).then(this.#closed.resolve, () => this.#closed.resolve())
    return this.closed
  }
}
