import type { Duplex } from 'node:stream'
import { ed25519 } from '@noble/curves/ed25519.js'
import { formatDhtAddress } from '../../../shared/dht-address.ts'
import { gatewaySeed } from '../../crypto/gateway-key.ts'
import { hash } from '../../crypto/hash.ts'
import { hexOf } from '../../ledger/fields.ts'
import { type NodeKeys, peerIdOf } from './comet-home.ts'
import { parseTunnelPeer } from './peers.ts'

/** Fewer than CometBFT has places for, so that callers leave room for the peers that Sotto dials. */
export const INCOMING_TUNNELS = { all: 64, perAddress: 16 }

type Tunnel = Duplex & { remoteAddress: string }

interface Served {
  close(): Promise<void>
}

/** The DHT, and how far the user has chosen to use it now. */
export interface Dht {
  /** The ways by which this network's providers are reached on it: a relay, or null for the bootstrap nodes. */
  entries(): (string | null)[]
  isSharedAnywhere(): boolean
  /** The relay for what this computer serves. */
  via(): string | null
  dial(address: string, signal: AbortSignal): Promise<Duplex>
  serve(options: {
    seed: Uint8Array
    relayAs: Uint8Array
    via: string | null
    accept(tunnel: Tunnel): void
  }): Served
}

const seedOf = (keys: NodeKeys) => hash('peerTunnelKey', keys.peer)

/** What other validators dial to reach this one through the DHT. */
export const tunnelPeerOf = (keys: NodeKeys, via: string | null) =>
  `${peerIdOf(keys)}@${formatDhtAddress({ key: hexOf(ed25519.getPublicKey(seedOf(keys))), via })}`

/** Carries CometBFT's peer connections over the DHT. No provider's word puts a node there, or names its relay. */
export class PeerTunnels {
  readonly #dht: Dht
  readonly #keys: NodeKeys
  readonly #named: string[]
  readonly #founders: string[]

  /** `named` are the peers of the settings, and `founders` those of the genesis. */
  constructor(dht: Dht, keys: NodeKeys, { named, founders }: { named: string[]; founders: string[] }) {
    this.#dht = dht
    this.#keys = keys
    this.#named = named
    this.#founders = founders
  }

  /** Undefined unless the network is shared anywhere, or this validator's founding request asked for a tunnel. */
  get ownPeer(): string | undefined {
    const isServed = this.#dht.isSharedAnywhere() || this.#requested
    return isServed ? tunnelPeerOf(this.#keys, this.#dht.via()) : undefined
  }

  get #requested() {
    return this.#founders.map(parseTunnelPeer).find((peer) => peer?.id === peerIdOf(this.#keys))
  }

  /** The address to dial for a peer on the DHT. Undefined if the user has not chosen to be there. */
  addressOf(peer: string): string | undefined {
    const address = parseTunnelPeer(peer)
    const chosen = [...this.#named, this.ownPeer ?? ''].flatMap((each) => parseTunnelPeer(each) ?? [])
    const entries = [...this.#dht.entries(), ...chosen.map(({ via }) => via)]
    if (!address || entries.length === 0) return undefined
    const isAsWritten = [...this.#named, ...this.#founders].includes(peer) || entries.includes(address.via)
    return formatDhtAddress({ key: address.key, via: isAsWritten ? address.via : entries[0]! })
  }

  dial(peer: string, signal: AbortSignal): Promise<Duplex> | undefined {
    const address = this.addressOf(peer)
    return address === undefined ? undefined : this.#dht.dial(address, signal)
  }

  /** Empty if this node is not to be served. */
  serve(take: (tunnel: Duplex) => void): Served[] {
    if (!this.ownPeer) return []
    const open = new Set<Tunnel>()
    const accept = (tunnel: Tunnel) => {
      const fromThere = [...open].filter(({ remoteAddress }) => remoteAddress === tunnel.remoteAddress)
      if (open.size >= INCOMING_TUNNELS.all || fromThere.length >= INCOMING_TUNNELS.perAddress) {
        return void tunnel.destroy()
      }
      take(tunnel.once('close', () => open.delete(tunnel)))
      open.add(tunnel)
    }
    // A relay's owner lists one key for each computer.
    const options = { seed: seedOf(this.#keys), relayAs: gatewaySeed(this.#keys.peer), accept }
    // The other founders go on looking where the genesis says, whatever the settings have become.
    const entries = new Set([this.#dht.via(), ...(this.#requested ? [this.#requested.via] : [])])
    return [...entries].map((via) => this.#dht.serve({ ...options, via }))
  }
}
