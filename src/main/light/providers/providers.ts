import type { Provider } from '../../../shared/api/networks.ts'
import { SottoError } from '../../../shared/errors.ts'
import { type LightEnvironment, timingOf } from '../environment.ts'
import { providerUrl, proxyUrl } from './address.ts'
import type { Gateway, NetworkId } from './gateway.ts'
import { newRecord, Peer, type ProviderRecord } from './peer.ts'
import { describeFailure, ProviderError } from './provider-error.ts'
import { Traffic } from './traffic.ts'

export const MAX_PROVIDERS = 32
/** The primary and its witnesses. */
const MAX_CONNECTED = 4
const STRIKES_TO_BAN = 3
const KEPT_OFFENCES = 10

export type Route = Pick<LightEnvironment, 'proxy' | 'extraProviders'>

interface Hooks {
  save(records: ProviderRecord[]): void
  /** Something happened that makes it worth asking again. */
  prompt(): void
}

/** The providers of one network: whom to ask, when to try again, and who has lied. */
export class Providers {
  /** The one that gave the last verified header. */
  primary: Peer | undefined
  readonly #network: NetworkId
  readonly #env: LightEnvironment
  readonly #hooks: Hooks
  readonly #traffic: Traffic
  readonly #saved: Peer[]
  /** From the settings, and saved only once they have a history. */
  #configured: Peer[] = []
  #own: Peer | undefined
  #proxy: string | undefined
  #isClosed = false

  constructor(network: NetworkId, records: ProviderRecord[], env: LightEnvironment, hooks: Hooks) {
    this.#network = network
    this.#env = env
    this.#hooks = hooks
    this.#traffic = new Traffic(env.now)
    this.#saved = records.map((record) => new Peer(record))
    this.#setRoute(env)
  }

  list(): Provider[] {
    return this.#all().map((peer) => ({
      url: peer.url,
      state: peer.state,
      role: peer === this.primary ? 'primary' : 'witness',
      latencyMs: peer.state === 'connected' ? peer.latency : null,
      offences: peer.record.offences,
      newer: peer.isNewer,
    }))
  }

  traffic() {
    return { data: this.#traffic.series() }
  }

  add(text: string): Provider[] {
    const url = providerUrl(text)
    const peer =
      this.#all().find((known) => known.url === url && !this.isOwn(known)) ?? new Peer(newRecord(url))
    if (!this.#saved.includes(peer) && this.#saved.length >= MAX_PROVIDERS) this.#makeRoom()
    return this.#change(peer, {})
  }

  ban(url: string): Provider[] {
    const peer = this.#find(url)
    if (this.isOwn(peer)) {
      const message = "This is this computer's own node. Switch the full node off instead."
      throw new SottoError('own_provider', message, { field: 'url' })
    }
    peer.disconnect()
    return this.#change(peer, { isBanned: true })
  }

  unban(url: string): Provider[] {
    return this.#change(this.#find(url), { isBanned: false, strikes: 0 })
  }

  setOwn(text: string | undefined): void {
    const url = text && providerUrl(text)
    if (url === this.#own?.url) return
    this.#own?.disconnect()
    this.#own = url ? new Peer(newRecord(url)) : undefined
    this.#hooks.prompt()
  }

  isOwn(peer: Peer): boolean {
    return peer === this.#own
  }

  get isProxied(): boolean {
    return this.#proxy !== undefined
  }

  reconfigure(route: Route): void {
    const peers = this.#all()
    this.#setRoute(route)
    for (const peer of peers) peer.disconnect()
    this.retryNow()
    this.#hooks.prompt()
  }

  /** Best first: this computer's own node, then the well-behaved, then the one in use. */
  usable(): Peer[] {
    const rank = (peer: Peer) =>
      this.isOwn(peer) ? -2 : peer.record.strikes * 100 + peer.failures - Number(peer === this.primary)
    return this.#all()
      .filter((peer) => !peer.record.isBanned)
      .sort((a, b) => rank(a) - rank(b))
  }

  /** Those to ask now. The last place goes round, so that a few who hold blocks back cannot shut out the rest. */
  due(): Peer[] {
    const due = this.usable().filter((peer) => peer.isDue)
    const spares = due.splice(MAX_CONNECTED - 1)
    const turn = Math.floor(performance.now() / timingOf(this.#env).turn)
    due.push(...spares.splice(turn % spares.length, 1))
    for (const spare of spares) spare.rest()
    return due
  }

  /** Milliseconds until one that failed may be tried again. */
  nextRetry(): number {
    const waits = this.usable().map((peer) => peer.retryAt - performance.now())
    return Math.min(...waits.filter((wait) => wait > 0))
  }

  retryNow(): void {
    for (const peer of this.#all()) peer.retryAt = 0
  }

  /** Runs `work` on one provider, and holds a `ProviderError` against it. */
  async use<T>(peer: Peer, work: (gateway: Gateway) => Promise<T>): Promise<T> {
    try {
      return await work(await this.connect(peer))
    } catch (error) {
      if (error instanceof ProviderError) this.blame(peer, error)
      throw error
    }
  }

  /** Runs `work` on one provider after another, until one of them answers. */
  async useAny<T>(work: (gateway: Gateway, peer: Peer) => Promise<T>, peers = this.usable()): Promise<T> {
    const problems: string[] = []
    for (const peer of peers) {
      try {
        return await this.use(peer, (gateway) => work(gateway, peer))
      } catch (error) {
        if (!(error instanceof ProviderError)) throw error
        problems.push(describeFailure(peer.url, error))
      }
    }
    throw new SottoError('no_provider', problems[0] ?? this.explain())
  }

  connect(peer: Peer): Promise<Gateway> {
    if (this.#isClosed) return Promise.reject(new ProviderError('down', 'was disconnected'))
    return peer.connect(this.#network, {
      proxy: this.isOwn(peer) ? undefined : this.#proxy,
      patience: timingOf(this.#env).patience,
      onNotice: this.#hooks.prompt,
      onTraffic: (bytes) => this.#traffic.count(bytes),
      onClose: (error) => {
        this.blame(peer, error)
        this.#hooks.prompt()
      },
    })
  }

  /** It has served all that it was asked for. */
  commend(peer: Peer): void {
    Object.assign(peer, { failures: 0, problem: undefined, retryAt: 0 })
  }

  blame(peer: Peer, error: ProviderError): void {
    if (this.#isClosed || error.isCounted) return
    error.isCounted = true
    peer.problem = error
    peer.isNewer ||= error.kind === 'later'
    if (error.kind === 'unavailable') return
    this.backOff(peer)
    if (error.kind !== 'offence') return
    this.#env.log.warn({ provider: peer.url, offence: error.message }, 'A provider gave a false answer')
    peer.disconnect()
    const { record } = peer
    const entry = { time: new Date(this.#env.now()).toISOString(), message: `It ${error.message}.` }
    record.offences = [...record.offences, entry].slice(-KEPT_OFFENCES)
    record.isBanned ||= ++record.strikes >= STRIKES_TO_BAN && !this.isOwn(peer)
    this.#save(peer)
  }

  backOff(peer: Peer): void {
    if (!peer.isDue) return
    const { firstRetry, lastRetry } = timingOf(this.#env)
    peer.retryAt = performance.now() + Math.min(lastRetry, firstRetry * 2 ** peer.failures++)
  }

  /** The one whose failure says most: that of a later format, which the member can mend, or else the best's. */
  telling(): Peer | undefined {
    const usable = this.usable()
    return usable.find(({ problem }) => problem?.kind === 'later') ?? usable[0]
  }

  /** Why none can be used, as a sentence. */
  explain(): string {
    const best = this.telling()
    if (best) return `${best.url} ${best.problem?.message ?? 'has not answered yet'}.`
    return this.#all().length === 0
      ? 'This network has no provider. Add one.'
      : 'Every provider is banned. Add another, or unban one.'
  }

  close(): void {
    this.#isClosed = true
    for (const peer of [...this.#all(), ...this.#saved]) peer.disconnect()
  }

  #all(): Peer[] {
    const peers = [...(this.#own ? [this.#own] : []), ...this.#saved, ...this.#configured]
    return peers.filter((peer) => peers.find(({ url }) => url === peer.url) === peer)
  }

  #setRoute({ proxy, extraProviders = [] }: Route): void {
    const configured = extraProviders.map((url) => new Peer(newRecord(providerUrl(url))))
    this.#proxy = proxy ? proxyUrl(proxy) : undefined
    this.#configured = configured
  }

  #find(text: string): Peer {
    const url = providerUrl(text)
    const peer = this.#all().find((known) => known.url === url)
    if (peer) return peer
    throw new SottoError('unknown_provider', 'This network has no such provider.', { field: 'url' })
  }

  #makeRoom(): void {
    const banned = this.#saved.findIndex((peer) => peer.record.isBanned)
    if (banned < 0) {
      const message = `A network has at most ${MAX_PROVIDERS} providers. Ban one to make room.`
      throw new SottoError('too_many_providers', message, { field: 'url' })
    }
    this.#saved.splice(banned, 1)
  }

  #change(peer: Peer, change: Partial<ProviderRecord>): Provider[] {
    Object.assign(peer.record, change)
    peer.retryAt = 0
    this.#save(peer)
    this.#hooks.prompt()
    return this.list()
  }

  #save(peer: Peer): void {
    if (this.isOwn(peer)) return
    if (!this.#saved.includes(peer)) this.#saved.push(peer)
    this.#hooks.save(this.#saved.map(({ record }) => record))
  }
}
