import { connect, isIP } from 'node:net'
import { addAbortSignal, type Duplex, pipeline } from 'node:stream'
import { setTimeout as pause } from 'node:timers/promises'
import { idOf, isAnyAddress, LOOPBACK, parsePeer, wayOf } from './peers.ts'

/**
 * Longer than CometBFT's two handshakes of 3 s. It varies, since two nodes that dial each other at once may each
 * drop the other's connection as the second.
 */
const ROUND_MS = { least: 8000, most: 12_000 }
/** For each address of a name but the last. */
const ADDRESS_MS = 1500
/** A provider may name new peers in every round, and their names may never resolve. */
const MAX_LOOK_UPS = 64

interface Endpoint {
  host: string
  port: number
}

interface Call {
  id: string
  /** A name or a key on the DHT is being looked up. */
  isLookingUp: boolean
  end(): void
}

/** Passes a peer's connection through to CometBFT's own port. */
export function joinToEngine(peer: Duplex, listen: Endpoint): void {
  const own = connect(listen.port, isAnyAddress(listen.host) ? LOOPBACK : listen.host).setNoDelay()
  pipeline(peer, own, peer, () => [peer, own].forEach((end) => end.destroy()))
}

export interface RedialOptions {
  /** Where CometBFT meets its peers. */
  listen: Endpoint
  /** The ids of the peers that it has now. */
  connected(): Promise<string[]>
  /** Those that it should have, the most wanted first. */
  wanted(isAlone: boolean): Promise<string[]>
  /** For a peer on the DHT. Undefined if it may not be dialled. */
  tunnelTo(peer: string, signal: AbortSignal): Promise<Duplex> | undefined
}

/**
 * Dials the peers that CometBFT lacks. By itself it resolves a name only at its start, waits for hours between
 * attempts, and gives up after a day; and only its unsafe RPC, which any local program could call, makes it dial.
 * But its handshake is the same at both ends, so a connection to a peer can be joined to one to its own port.
 */
export class Redialler {
  readonly #options: RedialOptions
  /** By the way to the peer. A look-up cannot be cancelled, so no second one is queued behind it. */
  readonly #calls = new Map<string, Call>()
  #isClosed = false

  constructor(options: RedialOptions) {
    this.#options = options
  }

  async run(signal: AbortSignal): Promise<void> {
    signal.addEventListener('abort', () => this.close(), { once: true })
    while (!signal.aborted) {
      const wait = ROUND_MS.least + Math.random() * (ROUND_MS.most - ROUND_MS.least)
      await pause(wait, undefined, { signal })
        .then(() => this.round())
        // CometBFT answers only once it has replayed its blocks.
        .catch(() => {})
    }
  }

  async round(): Promise<void> {
    const connected = await this.#options.connected()
    // CometBFT takes each call for an incoming one, so it is here that a stranger at a peer's address is dropped.
    for (const [way, call] of this.#calls) {
      if (connected.includes(call.id) || call.isLookingUp) continue
      call.end()
      this.#calls.delete(way)
    }
    for (const text of await this.#options.wanted(connected.length === 0)) {
      const id = idOf(text)
      if (!id || this.#isClosed || connected.includes(id) || this.#calls.has(wayOf(text))) continue
      const peer = parsePeer(text)
      const lookUps = [...this.#calls.values()].filter(({ isLookingUp }) => isLookingUp).length
      if (lookUps >= MAX_LOOK_UPS && !(peer && isIP(peer.host))) continue
      const call = peer ? this.#dial(peer) : this.#tunnel(id, text)
      if (call) this.#calls.set(wayOf(text), call)
    }
  }

  close(): void {
    this.#isClosed = true
    for (const call of this.#calls.values()) call.end()
    this.#calls.clear()
  }

  #dial({ id, host, port }: Endpoint & { id: string }): Call {
    const socket = connect({ host, port, noDelay: true, autoSelectFamilyAttemptTimeout: ADDRESS_MS })
    const call = { id, isLookingUp: !isIP(host), end: () => void socket.destroy() }
    const found = () => (call.isLookingUp = false)
    socket.on('lookup', found).on('error', found)
    socket.on('connect', () => joinToEngine(socket, this.#options.listen))
    return call
  }

  #tunnel(id: string, peer: string): Call | undefined {
    const ended = new AbortController()
    const dialling = this.#options.tunnelTo(peer, ended.signal)
    if (!dialling) return undefined
    const call = { id, isLookingUp: true, end: () => ended.abort() }
    void dialling
      .then((tunnel) => joinToEngine(addAbortSignal(ended.signal, tunnel), this.#options.listen))
      // The next round dials again.
      .catch(() => {})
      .finally(() => (call.isLookingUp = false))
    return call
  }
}
