import type { DhtStatus } from '../../../shared/api/reach.ts'
import { gatewayKey, gatewaySeed } from '../../crypto/gateway-key.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import type { Gateway } from '../../node/gateway/gateway.ts'
import type { Service } from '../../tunnel/service.ts'
import type { Tunnel } from '../../tunnel/tunnel.ts'
import { dhtSettingsOf } from '../config/dht-settings.ts'
import type { Foundation } from '../context.ts'
import type { NetworkRecord } from './record.ts'

/** The present way into the DHT, and those before it that members' invites may still name. */
const KEPT_ENTRIES = 4

interface Host {
  record: NetworkRecord
  keys(): NodeKeys
  update(change: Partial<NetworkRecord>): void
}

export const NOT_ON_DHT: DhtStatus = { anywhere: false, dhtAddress: null, dhtProblem: null, gatewayKey: null }

/** Serves a full node's gateway on the DHT for as long as its network is shared anywhere. */
export class DhtGateway {
  readonly seed: Uint8Array
  readonly #key: string
  readonly #app: Foundation
  readonly #host: Host
  readonly #accept: (tunnel: Tunnel) => void
  /** By the relay through which each enters the DHT, or null for the bootstrap nodes. */
  readonly #services = new Map<string | null, Service>()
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

  /** The one that new invites name. */
  get service(): Service | undefined {
    return this.#services.get(this.#via)
  }

  start(): void {
    this.#stops = [this.#app.tunnels.claim(this.#key), this.#app.config.onChange(() => void this.follow())]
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

  /** Brings what is served into line with the record and the settings. */
  follow(): Promise<void> {
    return this.#serveAt(this.isOn ? [this.#via, ...this.#host.record.dhtEntries] : [])
  }

  close(): Promise<void> {
    for (const stop of this.#stops.splice(0)) stop()
    return this.#serveAt([])
  }

  get #via(): string | null {
    return dhtSettingsOf(this.#app.config.values).relay?.via ?? null
  }

  async #serveAt(entries: (string | null)[]): Promise<void> {
    const unwanted = [...this.#services].filter(([via]) => !entries.includes(via))
    for (const [via] of unwanted) this.#services.delete(via)
    for (const via of entries) {
      if (this.#services.has(via)) continue
      const options = { seed: this.seed, via, accept: this.#accept, onChange: () => this.#changed(via) }
      this.#services.set(via, this.#app.tunnels.serve(options))
    }
    await Promise.all(unwanted.map(([, service]) => service.close()))
  }

  #changed(via: string | null): void {
    const { dhtEntries } = this.#host.record
    if (via !== this.#via || !this.isOn) return
    this.#app.events.emit('changed', { what: 'networks' })
    if (this.service?.problem || dhtEntries[0] === via) return
    // The user's own bootstrap nodes are asked beside any relay. Once they are cleared, null means the public ones.
    if (via === null && this.#app.config.values['dht.bootstrap'].length > 0) return
    this.#host.update({ dhtEntries: [...new Set([via, ...dhtEntries])].slice(0, KEPT_ENTRIES) })
  }
}
