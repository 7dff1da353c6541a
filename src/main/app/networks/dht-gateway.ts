import { hexToBytes } from '@noble/hashes/utils.js'
import type { DhtStatus } from '../../../shared/api/reach.ts'
import { formatDhtAddress, parseDhtAddress, parseRelay } from '../../../shared/dht-address.ts'
import { gatewayKey, gatewaySeed, standbySeed } from '../../crypto/gateway-key.ts'
import { type Addresses, MAX_INHERITED_ADDRESSES } from '../../ledger/address-transfer.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import type { Providers } from '../../light/providers/providers.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import type { Gateway } from '../../node/gateway/gateway.ts'
import type { Service } from '../../tunnel/service.ts'
import type { Tunnel } from '../../tunnel/tunnel.ts'
import type { Foundation } from '../foundation.ts'
import type { NetworkRecord } from './record.ts'

/** The present way into the DHT, and those before it that members' invites may still name. */
const KEPT_ENTRIES = 4

/** Which of its two keys a gateway is served under. */
export type GatewayRole = 'primary' | 'standby'

interface Host {
  record: NetworkRecord
  light: { providers: Providers }
  keys(): NodeKeys
  update(change: Partial<NetworkRecord>): void
}

/** A key's seed in hex, and the relay through which it enters the DHT, or null for the bootstrap nodes. */
type Address = NetworkRecord['inherited'][number]

const nameOf = ({ seed, relay }: Address) => `${seed} ${relay}`
const viaOf = (relay: string | null) => parseRelay(relay ?? '')?.via ?? null

export const NOT_ON_DHT: DhtStatus = { anywhere: false, dhtAddress: null, dhtProblem: null, gatewayKey: null }

/** Serves a full node's gateway on the DHT for as long as its network is shared anywhere. */
export class DhtGateway {
  /** Of the key that a relay's owner lists. */
  readonly seed: Uint8Array
  readonly #key: string
  readonly #app: Foundation
  readonly #host: Host
  readonly #accept: (tunnel: Tunnel) => void
  /** By `nameOf` its address. */
  readonly #services = new Map<string, Service>()
  #role: GatewayRole | undefined
  #stops: (() => void)[] = []

  constructor(app: Foundation, host: Host, gateway: () => Gateway | undefined) {
    this.#app = app
    this.#host = host
    this.#accept = (tunnel) => (gateway() ? gateway()!.accept(tunnel) : void tunnel.destroy())
    this.seed = gatewaySeed(host.keys().peer)
    this.#key = hexOf(gatewayKey(host.keys().peer))
  }

  get isOn(): boolean {
    return this.#host.record.shared && this.#host.record.anywhere
  }

  /** Undefined unless it is started. */
  get role(): GatewayRole | undefined {
    return this.#role
  }

  /** The one that new invites name. */
  get service(): Service | undefined {
    return this.#services.get(nameOf({ seed: this.#servedSeed, relay: this.#relay }))
  }

  /** Members know the signer by its key, so one that stands by is served under another, and may dial the first. */
  start(role: GatewayRole): void {
    const { config, tunnels } = this.#app
    const isStandingBy = role === 'standby'
    this.#role = role
    this.#stops = [
      config.onChange(() => void this.follow()),
      ...(isStandingBy ? [] : [tunnels.claim(this.#key)]),
    ]
    const signer = formatDhtAddress({ key: this.#key, via: viaOf(this.#relay) })
    try {
      if (isStandingBy && this.isOn) this.#host.light.providers.add(signer, 'invite')
    } catch (err) {
      this.#app.log.warn({ err }, "The signer's address could not be added as a provider")
    }
  }

  /** An outage leaves the address true. A proxy does not. */
  addresses(): string[] {
    return this.service && this.#app.config.values.proxy === null ? [this.service.address] : []
  }

  status(): DhtStatus {
    return {
      anywhere: this.isOn,
      dhtAddress: this.addresses()[0] ?? null,
      dhtProblem: this.service?.problem?.message ?? null,
      gatewayKey: this.#key,
    }
  }

  /** The record for a new choice. Unless `anywhere` is given, sharing stays as wide as it is. */
  recordFor(shared: boolean, anywhere: boolean | undefined): Partial<NetworkRecord> {
    if (shared && anywhere) this.#app.tunnels.assertAllowed()
    const isOn = shared && (anywhere ?? this.isOn)
    return { shared, anywhere: isOn, dhtEntries: isOn && this.isOn ? this.#host.record.dhtEntries : [] }
  }

  /** Every address at which members may look for this signer. */
  ownAndInherited(): Addresses {
    const own = this.#entries.map((relay) => ({ seed: hexOf(this.seed), relay }))
    return [...own, ...this.#host.record.inherited]
      .slice(0, MAX_INHERITED_ADDRESSES)
      .map(({ seed, relay }) => ({ seed: hexToBytes(seed), relay: relay ?? undefined }))
  }

  /** Answers at a former signer's addresses from now on. Those that it has already keep their places. */
  inherit(addresses: Addresses): void {
    const given = addresses
      .filter(({ seed }) => !sameBytes(seed, this.seed))
      .map(({ seed, relay }) => ({ seed: hexOf(seed), relay: relay ?? null }))
    const all = new Map(
      [...this.#host.record.inherited, ...given].map((address) => [nameOf(address), address]),
    )
    this.#host.update({ inherited: [...all.values()].slice(0, MAX_INHERITED_ADDRESSES) })
    void this.follow()
  }

  /** Brings what is served into line with the record and the settings. */
  follow(): Promise<void> {
    return this.#serveAt(
      this.isOn
        ? [...this.#entries.map((relay) => ({ seed: this.#servedSeed, relay })), ...this.#inherited]
        : [],
    )
  }

  close(): Promise<void> {
    this.#role = undefined
    for (const stop of this.#stops.splice(0)) stop()
    return this.#serveAt([])
  }

  get #relay(): string | null {
    return this.#app.config.values['dht.relay']
  }

  /** A relay with a new key replaces the one that was at its address. */
  get #entries(): (string | null)[] {
    return [
      this.#relay,
      ...this.#host.record.dhtEntries.filter((entry) => viaOf(entry) !== viaOf(this.#relay)),
    ]
  }

  get #servedSeed(): string {
    return hexOf(this.#role === 'standby' ? standbySeed(this.#host.keys().peer) : this.seed)
  }

  /** A former signer opens no new way into the DHT: one that this user has not chosen gives way to their own. */
  get #inherited(): Address[] {
    if (this.#role !== 'primary') return []
    const chosen = this.#host.light.providers.usable().filter((peer) => !peer.isLearned)
    const vias = [
      ...this.#entries.map(viaOf),
      ...chosen.flatMap(({ url }) => parseDhtAddress(url) ?? []).map(({ via }) => via),
    ]
    return this.#host.record.inherited.map(({ seed, relay }) => ({
      seed,
      relay: vias.includes(viaOf(relay)) ? relay : this.#relay,
    }))
  }

  async #serveAt(addresses: Address[]): Promise<void> {
    const unwanted = [...this.#services].filter(([name]) => !addresses.map(nameOf).includes(name))
    for (const [name] of unwanted) this.#services.delete(name)
    for (const address of addresses) {
      if (this.#services.has(nameOf(address))) continue
      const { seed, relay } = address
      const isOwn = seed === this.#servedSeed
      const service = this.#app.tunnels.serve({
        seed: hexToBytes(seed),
        // The relay of an inherited address has that key on its list, and may not have this computer's.
        relayAs: isOwn ? this.seed : hexToBytes(seed),
        via: viaOf(relay),
        relayKey: parseRelay(relay ?? '')?.key,
        accept: this.#accept,
        onChange: () => isOwn && this.#changed(relay),
      })
      this.#services.set(nameOf(address), service)
    }
    await Promise.all(unwanted.map(([, service]) => service.close()))
  }

  #changed(entry: string | null): void {
    const { dhtEntries } = this.#host.record
    if (entry !== this.#relay || !this.isOn) return
    this.#app.events.emit('changed', { what: 'networks' })
    if (this.service?.problem || dhtEntries[0] === entry) return
    // The user's own bootstrap nodes are asked beside any relay. Once they are cleared, null means the public ones.
    if (entry === null && this.#app.config.values['dht.bootstrap'].length > 0) return
    this.#host.update({ dhtEntries: this.#entries.slice(0, KEPT_ENTRIES) })
  }
}
