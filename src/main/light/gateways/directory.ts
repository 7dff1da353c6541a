import { z } from 'zod'
import { SottoError } from '../../../shared/errors.ts'
import { type Announcement, type Audience, MAX_ANNOUNCEMENTS } from '../../ledger/announcement.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import type { RouteParams, RouteResult } from '../../ledger/gateway-protocol.ts'
import type { Parts } from '../parts.ts'
import type { TrustFiles } from '../store/trust-files.ts'
import { Adoption } from './adoption.ts'
import { AnnouncementStore, tagOf } from './announcement-store.ts'
import { Announcer, type OwnGateway, RENEWAL_MS } from './announcer.ts'
import { Exchange } from './exchange.ts'
import { isFresh } from './standby.ts'

type DirectoryParts = Pick<Parts, 'env' | 'origin' | 'chain' | 'providers'>

const Saved = z.array(z.base64()).max(MAX_ANNOUNCEMENTS).catch([])

/** What this computer knows of a network's gateways. Its light node and its own gateway share the one store. */
export class Directory {
  readonly #parts: DirectoryParts
  readonly #files: TrustFiles
  readonly #audience: Audience
  readonly #announcements: AnnouncementStore
  readonly #adoption: Adoption
  readonly #exchange: Exchange
  #announcer: Announcer | undefined
  #savedTag: Uint8Array

  constructor(parts: DirectoryParts, files: TrustFiles) {
    const { providers, env, origin } = parts
    this.#parts = parts
    this.#files = files
    const founders = origin.genesis.charter.validators.map(({ request }) => request.consensusKey)
    const signer = () => {
      const [only, another] = parts.chain.trusted.nextValidators
      return another ? undefined : only?.consensusKey
    }
    this.#audience = { chainId: origin.chainId, founders, signer }
    this.#announcements = new AnnouncementStore({
      audience: this.#audience,
      now: env.now,
      isProven: (key) =>
        providers.store
          .known()
          .some(({ record }) => record.key === key && record.heardAt && !record.isBanned),
    })
    this.#adoption = new Adoption(providers, this.#announcements, env, () => this.#announcer)
    this.#exchange = new Exchange(providers, env, {
      own: () => this.#announcer?.current(env.now()),
      take: (bytes, from, isSelf) => {
        const announcement = this.#announcements.offer(bytes, from.url)
        if (isSelf) this.#adoption.bind(from, announcement)
      },
    })
    this.#load()
    this.#savedTag = tagOf(this.#announcements.list())
  }

  /** From now on this gateway is announced, whenever it has addresses. */
  setOwn(gateway: OwnGateway | undefined): void {
    this.#announcer = gateway && new Announcer(gateway, this.#audience)
    this.#parts.providers.store.isSharedAnywhere = () => gateway?.isSharedAnywhere() ?? false
  }

  /** Where the gateway that this consensus key endorses says that it is. */
  addressesOf(consensusKey: Uint8Array): string[] {
    return (
      this.#announcements.list().find(({ founder }) => founder && sameBytes(founder, consensusKey))
        ?.addresses ?? []
    )
  }

  /** For the route `announce`. `party` is where the connection came from. */
  receive(bytes: Uint8Array, party: object): void {
    // It is acted on in the next round, so that strangers cannot set the pace.
    this.#announcements.offer(bytes, party)
  }

  /** For the route `announcements`. */
  serve({ unless }: RouteParams<'announcements'>): RouteResult<'announcements'> {
    const own = this.#announcer?.current(this.#parts.env.now())
    const others = this.#announcements
      .list()
      .filter((each) => !this.#announcer?.signed(each) && this.#seemsAlive(each))
    const tag = tagOf(own ? [own, ...others] : others)
    if (unless && sameBytes(unless, tag)) return { tag, own: null, others: [] }
    return { tag, own: own?.bytes ?? null, others: others.map(({ bytes }) => bytes) }
  }

  /** After each round of following the chain, however it went. Nothing here may fail that round. */
  async round(): Promise<void> {
    const { chain, env, providers } = this.#parts
    try {
      await this.#exchange.round()
      // A signer's own node goes on making blocks while its computer is offline.
      const isHeard = providers.usable().some((peer) => peer.isWorking && !providers.isOwn(peer))
      this.#adoption.dropDead(isHeard && isFresh(this.#parts, chain.trusted.time))
      this.#adoption.adopt()
      this.#save()
    } catch (err) {
      env.log.error({ err }, 'The list of gateways could not be kept')
    }
  }

  /** A gateway that runs renews its announcement. A founder's is the way back to a network that has stood still. */
  #seemsAlive(announcement: Announcement): boolean {
    const { time, key } = announcement
    const { env, providers } = this.#parts
    if (this.#announcements.isEndorsed(announcement) || env.now() - time < 3 * RENEWAL_MS) return true
    return providers.usable().some((peer) => peer.isWorking && peer.record.key === hexOf(key))
  }

  /** The file is only a cache: each entry is checked again, and one that fails is left out. */
  #load(): void {
    for (const text of Saved.parse(this.#files.announcements()).toReversed()) {
      try {
        this.#announcements.offer(new Uint8Array(Buffer.from(text, 'base64')), 'file')
      } catch (error) {
        if (!(error instanceof SottoError)) throw error
      }
    }
  }

  #save(): void {
    const held = this.#announcements.list()
    const tag = tagOf(held)
    if (sameBytes(tag, this.#savedTag)) return
    this.#savedTag = tag
    this.#files.saveAnnouncements(held.map(({ bytes }) => Buffer.from(bytes).toString('base64')))
  }
}
