import type { Provider } from '../../../shared/api/networks.ts'
import { SottoError } from '../../../shared/errors.ts'
import { type LightEnvironment, timingOf } from '../environment.ts'
import { lookupWithinScope } from '../gateways/scope.ts'
import { providerUrl, proxyUrl } from './address.ts'
import type { Gateway, NetworkId } from './gateway.ts'
import { type PeerHooks, PeerStore } from './peer-store.ts'
import type { Peer, ProviderRecord } from './peer.ts'
import { describeFailure, offence, ProviderError } from './provider-error.ts'
import { choosePeers, rankPeers } from './ranking.ts'
import { Traffic } from './traffic.ts'

export type Route = Pick<LightEnvironment, 'proxy' | 'extraProviders'>

/** Talks to the providers of one network: connects, holds each failure against its provider, and tries again. */
export class Providers {
  readonly store: PeerStore
  readonly #network: NetworkId
  readonly #env: LightEnvironment
  readonly #trigger: () => void
  readonly #traffic: Traffic
  #proxy: string | undefined

  constructor(network: NetworkId, records: ProviderRecord[], env: LightEnvironment, hooks: PeerHooks) {
    this.store = new PeerStore(records, env.now, hooks)
    this.#network = network
    this.#env = env
    this.#trigger = hooks.trigger
    this.#traffic = new Traffic(env.now)
    this.#setRoute(env)
  }

  /** As the API shows them. Each of the user's changes below gives the new list. */
  list(): Provider[] {
    return this.store.all().map((peer) => ({
      url: peer.url,
      state: peer.state,
      role: peer === this.store.primary ? 'primary' : 'witness',
      latencyMs: peer.state === 'connected' ? peer.latency : null,
      offences: peer.record.offences,
      newer: peer.isNewer,
      source: peer.record.source ?? null,
      lastHeard: peer.record.heardAt ? new Date(peer.record.heardAt).toISOString() : null,
    }))
  }

  add(text: string, source: 'added' | 'invite' = 'added'): Provider[] {
    this.store.add(text, source)
    return this.list()
  }

  remove(url: string): Provider[] {
    this.store.remove(url)
    return this.list()
  }

  ban(url: string): Provider[] {
    this.store.ban(url)
    return this.list()
  }

  unban(url: string): Provider[] {
    this.store.unban(url)
    return this.list()
  }

  traffic() {
    return { data: this.#traffic.series() }
  }

  /** Whether this computer's own node is among them. */
  get hasOwn(): boolean {
    return this.store.own !== undefined
  }

  isOwn(peer: Peer): boolean {
    return peer === this.store.own
  }

  get isProxied(): boolean {
    return this.#proxy !== undefined
  }

  reconfigure(route: Route): void {
    const peers = this.store.all()
    this.#setRoute(route)
    for (const peer of peers) peer.disconnect()
    this.retryNow()
    this.#trigger()
  }

  /** Best first. */
  usable(): Peer[] {
    return rankPeers(this.store.all(), this.store)
  }

  /** Those to ask now. It disconnects from the others. */
  due(): Peer[] {
    const rotation = Math.floor(performance.now() / timingOf(this.#env).rotation)
    const { chosen, spares } = choosePeers(this.usable(), rotation)
    for (const spare of spares) spare.setIdle()
    return chosen
  }

  /** Milliseconds until one that failed may be tried again. */
  nextRetry(): number {
    const waits = this.usable().map((peer) => peer.retryAt - performance.now())
    return Math.min(...waits.filter((wait) => wait > 0))
  }

  retryNow(): void {
    for (const peer of this.store.all()) peer.retryAt = 0
  }

  /** Runs `work` on one provider, and holds a `ProviderError` against it. */
  async use<T>(peer: Peer, work: (gateway: Gateway) => Promise<T>): Promise<T> {
    try {
      return await work(await this.connect(peer))
    } catch (error) {
      if (error instanceof ProviderError) this.recordFailure(peer, error)
      throw error
    }
  }

  /** Like `use`, but undefined if the provider fails. */
  tryUse<T>(peer: Peer, work: (gateway: Gateway) => Promise<T>): Promise<T | undefined> {
    return this.use(peer, work).catch((error: unknown) => {
      if (!(error instanceof ProviderError)) throw error
      return undefined
    })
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
    if (this.store.isClosed || !this.store.has(peer))
      return Promise.reject(new ProviderError('down', 'was disconnected'))
    return peer.connect(this.#network, {
      proxy: this.isOwn(peer) ? undefined : this.#proxy,
      lookup: peer.isLearned ? lookupWithinScope : undefined,
      dial: this.#env.dial,
      timeout: timingOf(this.#env).timeout,
      onNotice: this.#trigger,
      onTraffic: (bytes) => this.#traffic.count(bytes),
      onClose: (error) => {
        this.recordFailure(peer, error)
        this.#trigger()
      },
    })
  }

  /** It has served all that it was asked for. */
  recordSuccess(peer: Peer): void {
    Object.assign(peer, { failures: 0, problem: undefined, retryAt: 0 })
    this.store.recordHeard(peer)
  }

  recordFailure(peer: Peer, error: ProviderError): void {
    if (this.store.isClosed || error.isCounted) return
    error.isCounted = true
    peer.problem = error
    peer.isNewer ||= error.kind === 'later'
    if (error.kind === 'unavailable') return
    this.backOff(peer)
    if (error.kind !== 'offence') return
    this.#env.log.warn({ provider: peer.url, offence: error.message }, 'A provider gave a false answer')
    peer.disconnect()
    this.store.recordOffence(peer, error.message)
  }

  /** This computer's full node refused its blocks. `lie` is what it did, if no honest one would have. */
  passOver(url: string, lie: string | undefined): void {
    const peer = this.store.all().find((known) => known.url === url)
    if (peer && lie) this.recordFailure(peer, offence(lie))
    else if (peer) this.backOff(peer)
  }

  backOff(peer: Peer): void {
    if (!peer.isDue) return
    const { firstRetry, lastRetry } = timingOf(this.#env)
    peer.retryAt = performance.now() + Math.min(lastRetry, firstRetry * 2 ** peer.failures++)
  }

  /** The one whose failure says most: that of a later format, which the member can mend, or else the best's. */
  peerToReport(): Peer | undefined {
    const usable = this.usable()
    return usable.find(({ problem, isVouched }) => isVouched && problem?.kind === 'later') ?? usable[0]
  }

  /** Why none can be used, as a sentence. */
  explain(): string {
    const best = this.peerToReport()
    if (best) return `${best.url} ${best.problem?.message ?? 'has not answered yet'}.`
    return this.store.all().length === 0
      ? 'This network has no provider. Add one.'
      : 'Every provider is banned. Add another, or unban one.'
  }

  close(): void {
    this.store.close()
  }

  /** Changes nothing if one of the addresses is refused. */
  #setRoute({ proxy, extraProviders = [] }: Route): void {
    const configured = extraProviders.map((url) => providerUrl(url))
    this.#proxy = proxy ? proxyUrl(proxy) : undefined
    this.store.setConfigured(configured)
  }
}
