import type { Provider } from '../../../shared/api/networks.ts'
import { isDhtAddress, parseDhtAddress } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { type LightEnvironment, timingOf } from '../environment.ts'
import { lookupWithinScope } from '../gateways/scope.ts'
import { providerUrl, proxyUrl } from './address.ts'
import type { Gateway, NetworkId } from './gateway.ts'
import { newRecord, Peer, type ProviderRecord } from './peer.ts'
import { describeFailure, offence, ProviderError } from './provider-error.ts'
import { Traffic } from './traffic.ts'

/** Of the user's choosing. Announced ones have room of their own. */
export const MAX_PROVIDERS = 32
/** The primary and its witnesses. */
const MAX_CONNECTED = 4
/** Of the places that do not go round, strangers leave one to a vouched provider, even a failing one. */
const MAX_STRANGERS_PLACES = MAX_CONNECTED - 2
const STRIKES_TO_BAN = 3
const KEPT_OFFENCES = 10
/** Of removed providers, and again of announced ones that are banned for their offences. */
const KEPT_RECORDS = 64
const REMOVED_FOR_MS = 30 * 24 * 3_600_000
/** When a provider was last heard is written down once in so long. */
const HEARD_SAVED_MS = 600_000

/** On the DHT a gateway is its key, whichever relay leads there. */
const identityOf = (url: string) => parseDhtAddress(url)?.key ?? url
const peerFrom = (source: ProviderRecord['source'], url: string) => new Peer({ ...newRecord(url), source })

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
  /** Whether this computer's own gateway is on the DHT by the user's choice. */
  isSharedAnywhere = () => false
  readonly #network: NetworkId
  readonly #env: LightEnvironment
  readonly #hooks: Hooks
  readonly #traffic: Traffic
  #saved: Peer[]
  #removed: ProviderRecord[]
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
    this.#saved = records.filter(({ removedAt }) => !removedAt).map((record) => new Peer(record))
    this.#removed = records.filter(({ removedAt }) => removedAt)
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
      source: peer.record.source ?? null,
      lastHeard: peer.record.heardAt ? new Date(peer.record.heardAt).toISOString() : null,
    }))
  }

  traffic() {
    return { data: this.#traffic.series() }
  }

  add(text: string, source: 'added' | 'invite' = 'added'): Provider[] {
    const url = providerUrl(text)
    const peer = this.known().find((known) => known.url === url) ?? peerFrom(source, url)
    const isBanned = this.bans().some((ban) => identityOf(ban.url) === identityOf(url))
    if (!this.#saved.includes(peer) || peer.isLearned) this.#makeRoom()
    this.#removed = this.#removed.filter((record) => record.url !== url)
    return this.#change(peer, { isBanned, source: peer.record.source === 'added' ? 'added' : source })
  }

  /** It stays out of announcements' reach for 30 days, and for good if it is banned. */
  remove(url: string): Provider[] {
    const peer = this.#find(url)
    this.#assertNotOwn(peer)
    if (this.#configured.some((named) => named.url === peer.url)) {
      const message = 'This provider comes from the setting "providers". Take it out there.'
      throw new SottoError('setting_overridden', message, { field: 'url' })
    }
    this.#bury(peer)
    this.#hooks.prompt()
    return this.list()
  }

  /** All but this computer's own node, whether or not they may be used. */
  known(): Peer[] {
    return [...this.#saved, ...this.#configured]
  }

  bans(): ProviderRecord[] {
    return [...this.#saved.map(({ record }) => record), ...this.#removed].filter(({ isBanned }) => isBanned)
  }

  wasRemoved(url: string): boolean {
    const isRecent = ({ removedAt }: ProviderRecord) => this.#env.now() - removedAt! < REMOVED_FOR_MS
    return this.#removed.some((record) => identityOf(record.url) === identityOf(url) && isRecent(record))
  }

  /** Takes an announced address on trial. */
  learn(url: string, source: 'founder' | 'announced'): void {
    // Strangers can earn bans without end. Those that the user made are not among these.
    const offenders = this.#saved.filter(
      ({ isVouched, record }) => !isVouched && record.strikes >= STRIKES_TO_BAN,
    )
    for (const peer of offenders.slice(0, -KEPT_RECORDS)) this.forget(peer)
    if (!this.#isClosed) this.#change(peerFrom(source, url), {})
  }

  forget(peer: Peer): void {
    peer.disconnect()
    if (this.primary === peer) this.primary = undefined
    this.#saved = this.#saved.filter((other) => other !== peer)
    this.#write()
  }

  /** Changes what is known of a provider, without making one from the settings outlast them. */
  note(peer: Peer, change: Partial<ProviderRecord>): void {
    Object.assign(peer.record, change)
    if (this.#saved.includes(peer)) this.#write()
  }

  ban(url: string): Provider[] {
    const peer = this.#find(url)
    this.#assertNotOwn(peer)
    // The other addresses that its gateway has announced go with it.
    const isSame = (other: Peer) =>
      identityOf(other.url) === identityOf(peer.url) ||
      (peer.record.key && other.record.key === peer.record.key)
    for (const other of this.#saved.filter((each) => each !== peer && each.isLearned && isSame(each))) {
      if (!other.record.isBanned) this.forget(other)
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
    this.#own = url ? peerFrom('own', url) : undefined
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

  /**
   * Best first: this computer's own node, then those that are not failing or on trial, and among equals the
   * vouched, the well-behaved, and the one in use.
   */
  usable(): Peer[] {
    const standing = (peer: Peer) => {
      if (this.isOwn(peer)) return -1
      const isOnTrial = peer.isLearned && !peer.record.heardAt
      return (peer.failures > 0 || isOnTrial ? 2 : 0) + Number(!peer.isVouched)
    }
    const rank = (peer: Peer) => peer.record.strikes * 100 + peer.failures - Number(peer === this.primary)
    return this.#all()
      .filter((peer) => !peer.record.isBanned)
      .sort((a, b) => standing(a) - standing(b) || rank(a) - rank(b))
  }

  /** Those to ask now. The last place goes round, so that a few who hold blocks back cannot shut out the rest. */
  due(): Peer[] {
    const ready = this.usable().filter((peer) => peer.isDue)
    const surplus = ready.filter((peer) => !peer.isVouched).slice(MAX_STRANGERS_PLACES)
    const due = [...ready.filter((peer) => !surplus.includes(peer)), ...surplus]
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
    if (this.#isClosed || !this.#has(peer))
      return Promise.reject(new ProviderError('down', 'was disconnected'))
    return peer.connect(this.#network, {
      proxy: this.isOwn(peer) ? undefined : this.#proxy,
      lookup: peer.isLearned ? lookupWithinScope : undefined,
      dial: this.#env.dial,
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
    const [before, heardAt] = [peer.record.heardAt ?? 0, this.#env.now()]
    const isSamePeriod = Math.floor(before / HEARD_SAVED_MS) === Math.floor(heardAt / HEARD_SAVED_MS)
    if (isSamePeriod && !peer.record.missed) peer.record.heardAt = heardAt
    else this.note(peer, { heardAt, missed: undefined })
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
    if (this.#has(peer)) this.#save(peer)
  }

  /** This computer's full node refused its blocks. `lie` is what it did, if no honest one would have. */
  passOver(url: string, lie: string | undefined): void {
    const peer = this.#all().find((known) => known.url === url)
    if (peer && lie) this.blame(peer, offence(lie))
    else if (peer) this.backOff(peer)
  }

  backOff(peer: Peer): void {
    if (!peer.isDue) return
    const { firstRetry, lastRetry } = timingOf(this.#env)
    peer.retryAt = performance.now() + Math.min(lastRetry, firstRetry * 2 ** peer.failures++)
  }

  /** The one whose failure says most: that of a later format, which the member can mend, or else the best's. */
  telling(): Peer | undefined {
    const usable = this.usable()
    return usable.find(({ problem, isVouched }) => isVouched && problem?.kind === 'later') ?? usable[0]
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
    const isChoice = (peer: Peer) => !peer.isLearned && !peer.record.isBanned && isDhtAddress(peer.url)
    // What was learned on the DHT lies unused once the user has withdrawn from it.
    const mayUseDht = this.isSharedAnywhere() || peers.some(isChoice)
    return peers
      .filter((peer) => peers.find(({ url }) => url === peer.url) === peer)
      .filter((peer) => mayUseDht || !peer.isLearned || !isDhtAddress(peer.url))
  }

  /** A round under way may still hold one that has been removed. */
  #has(peer: Peer): boolean {
    return this.isOwn(peer) || this.known().some(({ url }) => url === peer.url)
  }

  #assertNotOwn(peer: Peer): void {
    if (!this.isOwn(peer)) return
    const message = "This is this computer's own node. Switch the full node off instead."
    throw new SottoError('own_provider', message, { field: 'url' })
  }

  #setRoute({ proxy, extraProviders = [] }: Route): void {
    const configured = extraProviders.map((url) => peerFrom('settings', providerUrl(url)))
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
    const chosen = this.#saved.filter((peer) => !peer.isLearned)
    if (chosen.length < MAX_PROVIDERS) return
    const banned = chosen.find((peer) => peer.record.isBanned)
    if (!banned) {
      const message = `A network has at most ${MAX_PROVIDERS} providers. Remove one to make room.`
      throw new SottoError('too_many_providers', message, { field: 'url' })
    }
    this.#bury(banned)
  }

  /** When the records of removed providers overflow, the banned are the last to be forgotten. */
  #bury(peer: Peer): void {
    const others = this.#removed.filter(({ url }) => url !== peer.url)
    const removed = [...others, { ...peer.record, removedAt: this.#env.now() }]
    this.#removed = removed.sort((a, b) => Number(a.isBanned) - Number(b.isBanned)).slice(-KEPT_RECORDS)
    this.forget(peer)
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
    this.#write()
  }

  #write(): void {
    if (!this.#isClosed) this.#hooks.save([...this.#saved.map(({ record }) => record), ...this.#removed])
  }
}
