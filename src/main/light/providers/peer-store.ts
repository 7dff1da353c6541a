import { isDhtAddress, parseDhtAddress } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { providerUrl } from './address.ts'
import { newRecord, Peer, type ProviderRecord } from './peer.ts'

/** Of the user's choosing. Announced ones have room of their own. */
const MAX_PROVIDERS = 32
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

export interface PeerHooks {
  save(records: ProviderRecord[]): void
  /** Something happened that makes it worth asking again. */
  trigger(): void
}

/** Which providers of one network are known, banned or removed, and what is kept of each between runs. */
export class PeerStore {
  /** The one that gave the last verified header. */
  primary: Peer | undefined
  /** Whether this computer's own gateway is on the DHT by the user's choice. */
  isSharedAnywhere = () => false
  readonly #now: () => number
  readonly #hooks: PeerHooks
  #saved: Peer[]
  #removed: ProviderRecord[]
  /** From the settings, and saved only once they have a history. */
  #configured: Peer[] = []
  #own: Peer | undefined
  #isClosed = false

  constructor(records: ProviderRecord[], now: () => number, hooks: PeerHooks) {
    this.#now = now
    this.#hooks = hooks
    this.#saved = records.filter(({ removedAt }) => !removedAt).map((record) => new Peer(record))
    this.#removed = records.filter(({ removedAt }) => removedAt)
  }

  /** This computer's own node. */
  get own(): Peer | undefined {
    return this.#own
  }

  get isClosed(): boolean {
    return this.#isClosed
  }

  /** One for each address, the banned included. */
  all(): Peer[] {
    const peers = [...(this.#own ? [this.#own] : []), ...this.known()]
    const isChoice = (peer: Peer) => !peer.isLearned && !peer.record.isBanned && isDhtAddress(peer.url)
    // What was learned on the DHT lies unused once the user has withdrawn from it.
    const mayUseDht = this.isSharedAnywhere() || peers.some(isChoice)
    return peers
      .filter((peer) => peers.find(({ url }) => url === peer.url) === peer)
      .filter((peer) => mayUseDht || !peer.isLearned || !isDhtAddress(peer.url))
  }

  /** All but this computer's own node, whether or not they may be used. */
  known(): Peer[] {
    return [...this.#saved, ...this.#configured]
  }

  /** A round under way may still hold one that has been removed. */
  has(peer: Peer): boolean {
    return peer === this.#own || this.known().some(({ url }) => url === peer.url)
  }

  bans(): ProviderRecord[] {
    return [...this.#saved.map(({ record }) => record), ...this.#removed].filter(({ isBanned }) => isBanned)
  }

  wasRemoved(url: string): boolean {
    const isRecent = ({ removedAt }: ProviderRecord) => this.#now() - removedAt! < REMOVED_FOR_MS
    return this.#removed.some((record) => identityOf(record.url) === identityOf(url) && isRecent(record))
  }

  add(text: string, source: 'added' | 'invite'): void {
    const url = providerUrl(text)
    const peer = this.known().find((known) => known.url === url) ?? peerFrom(source, url)
    const isBanned = this.bans().some((ban) => identityOf(ban.url) === identityOf(url))
    if (!this.#saved.includes(peer) || peer.isLearned) this.#makeRoom()
    this.#removed = this.#removed.filter((record) => record.url !== url)
    this.#change(peer, { isBanned, source: peer.record.source === 'added' ? 'added' : source })
  }

  /** It stays out of announcements' reach for 30 days, and for good if it is banned. */
  remove(url: string): void {
    const peer = this.#find(url)
    this.#assertNotOwn(peer)
    if (this.#configured.some((named) => named.url === peer.url)) {
      const message = 'This provider comes from the setting "providers". Take it out there.'
      throw new SottoError('setting_overridden', message, { field: 'url' })
    }
    this.#markRemoved(peer)
    this.#hooks.trigger()
  }

  ban(url: string): void {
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
    this.#change(peer, { isBanned: true })
  }

  unban(url: string): void {
    this.#change(this.#find(url), { isBanned: false, strikes: 0 })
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
  update(peer: Peer, change: Partial<ProviderRecord>): void {
    Object.assign(peer.record, change)
    if (this.#saved.includes(peer)) this.#write()
  }

  recordHeard(peer: Peer): void {
    const [before, heardAt] = [peer.record.heardAt ?? 0, this.#now()]
    const isSamePeriod = Math.floor(before / HEARD_SAVED_MS) === Math.floor(heardAt / HEARD_SAVED_MS)
    if (isSamePeriod && !peer.record.missed) peer.record.heardAt = heardAt
    else this.update(peer, { heardAt, missed: undefined })
  }

  /** `what` follows "It" in a sentence. */
  recordOffence(peer: Peer, what: string): void {
    const { record } = peer
    const entry = { time: new Date(this.#now()).toISOString(), message: `It ${what}.` }
    record.offences = [...record.offences, entry].slice(-KEPT_OFFENCES)
    record.isBanned ||= ++record.strikes >= STRIKES_TO_BAN && peer !== this.#own
    if (this.has(peer)) this.#save(peer)
  }

  setOwn(text: string | undefined): void {
    const url = text && providerUrl(text)
    if (url === this.#own?.url) return
    this.#own?.disconnect()
    this.#own = url ? peerFrom('own', url) : undefined
    this.#hooks.trigger()
  }

  /** The providers that the settings name, as `providerUrl` spells them. */
  setConfigured(urls: string[]): void {
    this.#configured = urls.map((url) => peerFrom('settings', url))
  }

  close(): void {
    this.#isClosed = true
    for (const peer of [...this.all(), ...this.#saved]) peer.disconnect()
  }

  #assertNotOwn(peer: Peer): void {
    if (peer !== this.#own) return
    const message = "This is this computer's own node. Switch the full node off instead."
    throw new SottoError('own_provider', message, { field: 'url' })
  }

  #find(text: string): Peer {
    const url = providerUrl(text)
    const peer = this.all().find((known) => known.url === url)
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
    this.#markRemoved(banned)
  }

  /** When the records of removed providers overflow, the banned are the last to be forgotten. */
  #markRemoved(peer: Peer): void {
    const others = this.#removed.filter(({ url }) => url !== peer.url)
    const removed = [...others, { ...peer.record, removedAt: this.#now() }]
    this.#removed = removed.sort((a, b) => Number(a.isBanned) - Number(b.isBanned)).slice(-KEPT_RECORDS)
    this.forget(peer)
  }

  #change(peer: Peer, change: Partial<ProviderRecord>): void {
    Object.assign(peer.record, change)
    peer.retryAt = 0
    this.#save(peer)
    this.#hooks.trigger()
  }

  #save(peer: Peer): void {
    if (peer === this.#own) return
    if (!this.#saved.includes(peer)) this.#saved.push(peer)
    this.#write()
  }

  #write(): void {
    if (!this.#isClosed) this.#hooks.save([...this.#saved.map(({ record }) => record), ...this.#removed])
  }
}
