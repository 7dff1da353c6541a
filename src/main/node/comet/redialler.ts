import { connect, isIP, type Socket } from 'node:net'
import { pipeline } from 'node:stream'
import { setTimeout as pause } from 'node:timers/promises'
import { isAnyAddress, LOOPBACK, parsePeer } from './peers.ts'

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

export interface RedialOptions {
  /** Where CometBFT meets its peers. */
  listen: Endpoint
  /** The ids of the peers that it has now. */
  connected(): Promise<string[]>
  /** Those that it should have, each as id@host:port, the most wanted first. */
  wanted(isAlone: boolean): Promise<string[]>
}

/**
 * Dials the peers that CometBFT lacks. By itself it resolves a name only at its start, waits for hours between
 * attempts, and gives up after a day; and only its unsafe RPC, which any local program could call, makes it dial.
 * But its handshake is the same at both ends, so a connection to a peer can be joined to one to its own port.
 */
export class Redialler {
  readonly #options: RedialOptions
  /** By the peer's id. A look-up cannot be cancelled, so no second one is queued behind it. */
  readonly #calls = new Map<string, { socket: Socket; isLookingUp: boolean }>()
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
    for (const [id, { socket, isLookingUp }] of this.#calls) {
      if (connected.includes(id) || isLookingUp) continue
      socket.destroy()
      this.#calls.delete(id)
    }
    for (const text of await this.#options.wanted(connected.length === 0)) {
      const peer = parsePeer(text)
      if (!peer || this.#isClosed || connected.includes(peer.id) || this.#calls.has(peer.id)) continue
      const lookUps = [...this.#calls.values()].filter(({ isLookingUp }) => isLookingUp).length
      if (isIP(peer.host) || lookUps < MAX_LOOK_UPS) this.#dial(peer)
    }
  }

  close(): void {
    this.#isClosed = true
    for (const { socket } of this.#calls.values()) socket.destroy()
    this.#calls.clear()
  }

  #dial({ id, host, port }: Endpoint & { id: string }): void {
    const socket = connect({ host, port, noDelay: true, autoSelectFamilyAttemptTimeout: ADDRESS_MS })
    const call = { socket, isLookingUp: !isIP(host) }
    this.#calls.set(id, call)
    const found = () => (call.isLookingUp = false)
    socket.on('lookup', found).on('error', found)
    socket.on('connect', () => {
      const { listen } = this.#options
      const own = connect(listen.port, isAnyAddress(listen.host) ? LOOPBACK : listen.host).setNoDelay()
      pipeline(socket, own, socket, () => [socket, own].forEach((end) => end.destroy()))
    })
  }
}
