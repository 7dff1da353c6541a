import { isDeepStrictEqual } from 'node:util'
import { LRUCache } from 'lru-cache'
import { type DhtAddress, parseDhtAddress } from '../../shared/dht-address.ts'
import { SottoError } from '../../shared/errors.ts'
import type { Log } from '../../shared/log.ts'
import { DhtNode, loadDht } from './dht-node.ts'
import { type DhtSettings, entryNodes } from './entry.ts'
import { Service, type ServiceOptions } from './service.ts'
import type { Tunnel } from './tunnel.ts'

/** Nodes kept for dialling: one for each relay that addresses name. Each is replaced after this long. */
const DIALLERS = { max: 8, ttl: 5 * 60_000 }

function addressOf(text: string): DhtAddress {
  const address = parseDhtAddress(text)
  if (address) return address
  throw new SottoError('invalid_address', 'An address on the DHT is "dht:" and 64 hexadecimal digits.')
}

/** Streams to and from keys on the DHT. Until one is dialled or served, nothing is loaded, bound or sent. */
export class Tunnels {
  readonly #log: Log
  readonly #settings: () => DhtSettings
  readonly #nodes = new Set<DhtNode>()
  readonly #services = new Set<Service>()
  readonly #claims = new Set<{ key: string }>()
  readonly #diallers = new LRUCache<string, DhtNode>({
    ...DIALLERS,
    ttlAutopurge: true,
    dispose: (node) => node.retire(),
  })
  #applied: DhtSettings
  #isClosed = false

  constructor(log: Log, settings: () => DhtSettings) {
    this.#log = log
    this.#settings = settings
    this.#applied = settings()
  }

  /** Rejects with a `SottoError` that says what is in the way, or with the signal's reason. */
  async dial(text: string, signal?: AbortSignal): Promise<Tunnel> {
    const address = addressOf(text)
    if (this.isOwn(text)) throw new SottoError('own_address', "That address is this computer's own.")
    const Dht = await loadDht()
    const name = address.via ?? ''
    const node = this.#diallers.get(name) ?? this.#keep(new DhtNode(Dht, this.#entry(address.via)))
    this.#diallers.set(name, node, { noUpdateTTL: true })
    return node.dial(address, signal).finally(() => {
      if (node.isAlone && this.#diallers.peek(name) === node) this.#diallers.delete(name)
    })
  }

  /** Never throws: the service says what is in its way, and keeps trying. */
  serve(options: ServiceOptions): Service {
    const host = { log: this.#log, settings: this.#settings, openNode: this.openNode.bind(this) }
    const service = new Service(host, options)
    this.#services.add(service)
    void service.ended.then(() => this.#services.delete(service))
    return service
  }

  /** A node of the caller's own, to be closed or retired. It shows the seed's key to those it dials. */
  async openNode(via: string | null, seed?: Uint8Array): Promise<DhtNode> {
    const Dht = await loadDht()
    return this.#keep(new DhtNode(Dht, this.#entry(via), seed && Dht.keyPair(seed)))
  }

  /** Marks a key as this computer's, served or not. Returns the function that unmarks it. */
  claim(key: string): () => void {
    const claim = { key }
    this.#claims.add(claim)
    return () => void this.#claims.delete(claim)
  }

  isOwn(address: string): boolean {
    const key = parseDhtAddress(address)?.key
    return [...this.#claims, ...this.#services].some((own) => own.key === key)
  }

  /** Throws if the settings keep this computer off the DHT. */
  assertAllowed(): void {
    this.#entry(this.#settings().relay?.via ?? null)
  }

  /** Follows a change of the settings. A proxy ends all traffic at once, farewells included. */
  reconfigure(): void {
    const settings = this.#settings()
    if (isDeepStrictEqual(settings, this.#applied)) return
    this.#applied = settings
    this.#diallers.clear()
    if (settings.hasProxy) for (const node of this.#nodes) void node.close()
    for (const service of this.#services) service.restart()
  }

  async close(): Promise<void> {
    this.#isClosed = true
    await Promise.all([...this.#services].map((service) => service.close()))
    this.#diallers.clear()
    await Promise.all([...this.#nodes].map((node) => node.close()))
  }

  #entry(via: string | null): string[] {
    if (this.#isClosed) throw new SottoError('cancelled', 'Sotto is closing.')
    return entryNodes(this.#settings(), via)
  }

  #keep(node: DhtNode): DhtNode {
    this.#nodes.add(node)
    void node.closed.then(() => this.#nodes.delete(node))
    return node
  }
}
