import { LRUCache } from 'lru-cache'
import { isDhtAddress, parseDhtAddress } from '../../../shared/dht-address.ts'
import type { Announcement } from '../../ledger/announcement.ts'
import { hexOf } from '../../ledger/fields.ts'
import { type LightEnvironment, timingOf } from '../environment.ts'
import type { Peer } from '../providers/peer.ts'
import type { Providers } from '../providers/providers.ts'
import type { AnnouncementStore } from './announcement-store.ts'
import type { Announcer } from './announcer.ts'
import { type Bounds, canonicalUrl, dialledAs, scopeOfUrl } from './dialling.ts'

const HOUR = 3_600_000
const DAY = 24 * HOUR
/** Each holds for the founders' addresses, and again for everyone else's. */
export const ADOPTION_LIMITS = { addresses: 24, onTrial: 8, newEachHour: 16 }
const TRIAL_FAILURES = 3
/** Days on which an address failed while the network went on by other ways. */
const DEAD_AFTER_DAYS = 7

type Source = 'founder' | 'announced'

/** Makes providers of announced addresses, and lets go of those that are dead. */
export class Adoption {
  readonly #providers: Providers
  readonly #announcements: AnnouncementStore
  readonly #env: LightEnvironment
  readonly #announcer: () => Announcer | undefined
  readonly #adoptedAt: Record<Source, number[]> = { founder: [], announced: [] }
  /** When an address failed its trial. It rests for an hour, or until it is announced anew. */
  readonly #failedAt = new LRUCache<string, number>({ max: 1024 })

  constructor(
    providers: Providers,
    announcements: AnnouncementStore,
    env: LightEnvironment,
    announcer: () => Announcer | undefined,
  ) {
    this.#providers = providers
    this.#announcements = announcements
    this.#env = env
    this.#announcer = announcer
  }

  /** The gateway at `peer` says that this is its announcement. Only when both agree does the key speak for it. */
  bind(peer: Peer, announcement: Announcement): void {
    const key = hexOf(announcement.key)
    if (peer.record.key === key || !this.#names(announcement, this.#bounds()).includes(peer.url)) return
    this.#providers.store.update(peer, { key })
  }

  adopt(): void {
    const providers = this.#providers
    const own = this.#announcer()?.addresses() ?? []
    for (const { url, announcement } of this.#candidates()) {
      const source = this.#announcements.isEndorsed(announcement) ? 'founder' : 'announced'
      const known = providers.store.known().find((peer) => peer.url === url)
      if (known?.record.source === 'announced' && source === 'founder')
        providers.store.update(known, { source })
      if (known || own.includes(url) || providers.store.wasRemoved(url)) continue
      if (this.#isResting(url, announcement) || !this.#hasRoom(source)) continue
      this.#adoptedAt[source].push(this.#env.now())
      providers.store.learn(url, source)
    }
  }

  /** `isLive` says that fresh blocks are coming, so that a silent address is not the network's or our own fault. */
  dropDead(isLive: boolean): void {
    const bounds = this.#bounds()
    const named = this.#announcements.list().flatMap((announcement) => this.#names(announcement, bounds))
    for (const peer of this.#providers.usable().filter((each) => this.#mayDrop(each))) {
      if (isLive && peer.failures > 0) this.#countMiss(peer)
      const isDead =
        peer.isLearned && !peer.record.heardAt
          ? this.#failsTrial(peer, named.includes(peer.url), isLive)
          : peer.failures > 0 &&
            (this.#hasMoved(peer, bounds) || (isLive && peer.record.missed!.days >= DEAD_AFTER_DAYS))
      if (isDead) this.#providers.store.forget(peer)
    }
    for (const source of ['founder', 'announced'] as const) this.#keepRoom(source, named)
  }

  /** Each gateway's first address comes before any second, and those that have failed a trial come last. */
  #candidates(): { url: string; announcement: Announcement }[] {
    const bounds = this.#bounds()
    return this.#announcements
      .list()
      .filter(
        (announcement) => !this.#announcer()?.signed(announcement) && !this.#isBanned(announcement, bounds),
      )
      .flatMap((announcement) =>
        this.#dialled(announcement, bounds).map((url, place) => ({ url, announcement, place })),
      )
      .sort(
        (a, b) => Number(this.#failedAt.has(a.url)) - Number(this.#failedAt.has(b.url)) || a.place - b.place,
      )
  }

  /** A full list gives up the address that has been silent longest, once nobody announces it. */
  #keepRoom(source: Source, named: string[]): void {
    const held = this.#held(source)
    if (held.length < ADOPTION_LIMITS.addresses) return
    const silent = held.filter((peer) => peer.failures > 0 && !named.includes(peer.url))
    const [oldest] = silent.sort((a, b) => (a.record.heardAt ?? 0) - (b.record.heardAt ?? 0))
    if (oldest) this.#providers.store.forget(oldest)
  }

  #held(source: Source): Peer[] {
    return this.#providers.store.known().filter(({ record }) => record.source === source && !record.isBanned)
  }

  /** What the user added stays, and so does the address by which they chose the DHT. */
  #mayDrop(peer: Peer): boolean {
    const { source } = peer.record
    if (source === 'own' || source === 'added' || source === 'settings') return false
    const isChoice = (each: Peer) => !each.isLearned && isDhtAddress(each.url)
    return !isChoice(peer) || this.#providers.usable().some((other) => other !== peer && isChoice(other))
  }

  #failsTrial(peer: Peer, isNamed: boolean, isLive: boolean): boolean {
    // While nobody answers, a founder's untried address may be the only way back.
    const isHeard = this.#providers.usable().some(({ state }) => state === 'connected')
    if (!isNamed) return !peer.isVouched || isHeard
    const isOver = performance.now() - peer.since >= timingOf(this.#env).trial
    if (!isOver || peer.failures < TRIAL_FAILURES || (peer.isVouched && !isLive)) return false
    this.#failedAt.set(peer.url, this.#env.now())
    return true
  }

  /** Its own key no longer names it, and has answered at an address that it does name. */
  #hasMoved({ url, record: { key } }: Peer, bounds: Bounds): boolean {
    const announcement = key ? this.#announcements.get(key) : undefined
    const names = announcement ? this.#names(announcement, bounds) : []
    const isNewWay = (peer: Peer) => peer.isWorking && peer.record.key === key && names.includes(peer.url)
    return !names.includes(url) && this.#providers.usable().some(isNewWay)
  }

  #countMiss(peer: Peer): void {
    const now = this.#env.now()
    const { missed } = peer.record
    if (missed && Math.abs(now - missed.at) < DAY) return
    this.#providers.store.update(peer, { missed: { days: (missed?.days ?? 0) + 1, at: now } })
  }

  #isBanned(announcement: Announcement, bounds: Bounds): boolean {
    const names = this.#names(announcement, bounds)
    const key = hexOf(announcement.key)
    return this.#providers.store
      .bans()
      .some((ban) => ban.key === key || parseDhtAddress(ban.url)?.key === key || names.includes(ban.url))
  }

  #isResting(url: string, { time }: Announcement): boolean {
    const failedAt = this.#failedAt.get(url)
    return failedAt !== undefined && time <= failedAt && Math.abs(this.#env.now() - failedAt) < HOUR
  }

  #hasRoom(source: Source): boolean {
    const now = this.#env.now()
    const recent = (this.#adoptedAt[source] = this.#adoptedAt[source].filter(
      (at) => Math.abs(now - at) < HOUR,
    ))
    const held = this.#held(source)
    return (
      recent.length < ADOPTION_LIMITS.newEachHour &&
      held.length < ADOPTION_LIMITS.addresses &&
      held.filter(({ record }) => !record.heardAt).length < ADOPTION_LIMITS.onTrial
    )
  }

  #dialled(announcement: Announcement, bounds: Bounds): string[] {
    const { key, founder, addresses } = announcement
    const announcer = { key, founder: this.#announcements.isEndorsed(announcement) ? founder : undefined }
    return addresses.flatMap((text) => dialledAs(text, announcer, bounds) ?? [])
  }

  /** Its addresses, both as written and as this computer would dial them. */
  #names(announcement: Announcement, bounds: Bounds): string[] {
    const written = announcement.addresses.flatMap((text) => canonicalUrl(text) ?? [])
    return [...written, ...this.#dialled(announcement, bounds)]
  }

  #bounds(): Bounds {
    const providers = this.#providers
    const own = this.#announcer()?.addresses() ?? []
    const heard = providers.usable().filter((peer) => peer.record.heardAt && !providers.isOwn(peer))
    const isOnLan = [...own, ...heard.map(({ url }) => url)].some((url) => scopeOfUrl(url) === 'private')
    const chosen = providers.usable().flatMap((peer) => (peer.isLearned ? [] : peer.url))
    const entries = [...chosen, ...own].flatMap((url) => parseDhtAddress(url) ?? []).map(({ via }) => via)
    return { isOnLan, dhtEntries: entries, hasProxy: providers.isProxied }
  }
}
