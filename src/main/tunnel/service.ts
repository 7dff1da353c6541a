import { setTimeout as pause } from 'node:timers/promises'
import { ed25519 } from '@noble/curves/ed25519.js'
import { bytesToHex } from '@noble/hashes/utils.js'
import type { Server } from 'hyperdht'
import { unlessAborted } from '../../shared/unless-aborted.ts'
import { formatDhtAddress } from '../../shared/dht-address.ts'
import { fromErrorData, toErrorData, type ErrorData } from '../../shared/errors.ts'
import type { Log } from '../../shared/log.ts'
import { Callers } from './callers.ts'
import { type DhtNode, loadDht, resolveNode } from './dht-node.ts'
import type { DhtSettings } from './entry.ts'
import { noEntry } from './failures.ts'
import { Tunnel } from './tunnel.ts'

const WATCH_MS = 5000
const LAST_RETRY_MS = 30_000
/** How long a server that stops waits for the DHT to forget it. */
const FAREWELL_MS = 1500

export interface ServiceOptions {
  /** The Ed25519 seed of the key that is served. */
  seed: Uint8Array
  /** The seed of the key that the relay's owner has listed; `seed` by default. */
  relayAs?: Uint8Array
  /** The relay by which to enter the DHT, or null for the bootstrap nodes; that of the settings by default. */
  via?: string | null
  /** The key of the relay at `via`, if that is not the one of the settings. */
  relayKey?: string
  accept(tunnel: Tunnel): void
  /** It has been announced, or `problem` has changed. */
  onChange?(): void
}

export interface ServiceHost {
  log: Log
  settings(): DhtSettings
  openNode(via: string | null, seed: Uint8Array): Promise<DhtNode>
}

/** Keeps a key served on the DHT until it is closed, wherever this computer moves. */
export class Service {
  readonly key: string
  readonly options: ServiceOptions
  readonly ended: Promise<void>
  /** Why it is not announced. Undefined while it is, and before the first attempt has ended. */
  problem: ErrorData | undefined
  readonly #host: ServiceHost
  readonly #tunnels = new Set<Tunnel>()
  #attempt = Promise.withResolvers<void>()
  #round = new AbortController()
  #isClosed = false

  constructor(host: ServiceHost, options: ServiceOptions) {
    this.#host = host
    this.options = options
    this.key = bytesToHex(ed25519.getPublicKey(options.seed))
    this.ended = this.#run()
  }

  get address(): string {
    return formatDhtAddress({ key: this.key, via: this.#via })
  }

  get #via(): string | null {
    const { via = this.#host.settings().relay?.via ?? null } = this.options
    return via
  }

  /** Resolves when it is announced, or `problem` says why not. */
  async settled(): Promise<void> {
    await this.#attempt.promise
  }

  /** Resolves if it is announced. One that is not gets another try at once, and throws if that fails too. */
  async announced(signal: AbortSignal): Promise<void> {
    if (this.problem) this.restart()
    await unlessAborted(this.settled(), signal)
    if (this.problem) throw fromErrorData(this.problem)
  }

  /** Announces it anew, by the present settings. */
  restart(): void {
    const waiting = this.#attempt
    this.#attempt = Promise.withResolvers()
    waiting.resolve(this.#attempt.promise)
    this.#round.abort()
  }

  async close(): Promise<void> {
    this.#isClosed = true
    this.#round.abort()
    for (const tunnel of this.#tunnels) tunnel.destroy()
    await this.ended
    this.#attempt.resolve()
  }

  async #run(): Promise<void> {
    for (let failures = 0; !this.#isClosed;) {
      const { signal } = (this.#round = new AbortController())
      try {
        await this.#serve(signal)
        failures = 0
      } catch (error) {
        if (signal.aborted) continue
        this.#report(toErrorData(error))
        await pause(Math.min(LAST_RETRY_MS, 1000 * 2 ** failures++), null, { signal }).catch(() => {})
      }
    }
  }

  /**
   * Returns when the announcement is lost or names an old address. HyperDHT would take five minutes to notice, and a
   * node keeps what it first learnt of its router, so each round has a new node.
   */
  async #serve(signal: AbortSignal): Promise<void> {
    const { seed, relayAs = seed, relayKey } = this.options
    const via = this.#via
    const relay = via && relayKey ? { key: relayKey, via } : this.#host.settings().relay
    const node = await this.#host.openNode(via, relayAs)
    const unlessStopped = <T>(work: Promise<T>) => unlessAborted(work, signal)
    let server: Server | undefined
    try {
      signal.throwIfAborted()
      await unlessStopped(node.enter(via))
      const relayAt = relay && (await unlessStopped(resolveNode(relay.via).catch(() => undefined)))
      server = this.#server(node, relay?.key, relayAt?.host)
      await unlessStopped(server.listen((await loadDht()).keyPair(seed)))
      let seen = await unlessStopped(this.#sightings(node, server))
      if (seen.length === 0) throw noEntry(via)
      this.#report(undefined)
      for (let isSeen = true; isSeen;) {
        await pause(WATCH_MS, null, { signal })
        const before = seen
        seen = await unlessStopped(this.#sightings(node, server))
        isSeen = seen.some((sighting) => before.includes(sighting))
      }
      this.#host.log.info({ key: this.key }, 'The DHT has lost this computer, so it is announced again')
    } finally {
      await Promise.race([server?.close(), pause(FAREWELL_MS, null, { ref: false })])
      node.retire()
    }
  }

  #server(node: DhtNode, relayKey: string | undefined, relayHost: string | undefined): Server {
    const callers = new Callers()
    return node.dht.createServer(
      {
        relayThrough: relayKey ? Buffer.from(relayKey, 'hex') : undefined,
        firewall: (key, _, from) => !callers.admit(key, from.host),
      },
      (stream) => {
        // A key costs nothing, so limits go by address. Behind the relay, the DHT's word for it is all there is.
        const { remoteHost } = stream.rawStream
        const behindRelay = remoteHost === relayHost ? callers.hostOf(stream.remotePublicKey) : undefined
        const tunnel = new Tunnel(node.hold(stream), behindRelay)
        if (this.#isClosed) return void tunnel.destroy()
        this.#tunnels.add(tunnel.once('close', () => this.#tunnels.delete(tunnel)))
        this.options.accept(tunnel)
      },
    )
  }

  /** For each node that still holds the announcement, the address at which it sees this computer. */
  async #sightings({ dht }: DhtNode, server: Server): Promise<string[]> {
    const options = { nodes: server.relayAddresses, onlyClosestNodes: true, retries: 2 } as const
    const sightings: string[] = []
    for await (const { from, to } of dht.findPeer(Buffer.from(this.key, 'hex'), options)) {
      sightings.push(`${from.host}:${from.port} sees ${to.host}:${to.port}`)
    }
    return sightings
  }

  #report(problem: ErrorData | undefined): void {
    const isNews = problem?.message !== this.problem?.message
    this.problem = problem
    this.#attempt.resolve()
    if (problem && !isNews) return
    if (problem) this.#host.log.warn({ key: this.key, problem }, 'Nothing can be served on the DHT')
    this.options.onChange?.()
  }
}
