import { SottoError } from '../../../shared/errors.ts'
import { sha256 } from '../../crypto/merkle/hash.ts'
import {
  type Announcement,
  ANNOUNCEMENT_DRIFT,
  type Audience,
  checkAnnouncement,
  decodeAnnouncement,
  isEndorsed,
  MAX_ANNOUNCEMENTS,
} from '../../ledger/announcement.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'

interface Entry {
  announcement: Announcement
  /** Who brought it: a provider's address, or the party that a connection came from. */
  sender: string | object
}

export interface StoreOptions {
  audience: Audience
  now(): number
  /** Whether the gateway with this key, in hex, has served this computer verified headers. */
  isProven(key: string): boolean
}

/** The newest announcement of each gateway, all checked. */
export class AnnouncementStore {
  readonly #options: StoreOptions
  /** By key, the last one offered at the end. */
  readonly #entries = new Map<string, Entry>()

  constructor(options: StoreOptions) {
    this.#options = options
  }

  /** Throws why it is refused, and then holds all that it held. */
  offer(bytes: Uint8Array, sender: Entry['sender']): Announcement {
    const announcement = decodeAnnouncement(bytes)
    const key = hexOf(announcement.key)
    const { founder } = announcement
    const rivals = this.#live().filter(
      ({ announcement: held }) =>
        hexOf(held.key) === key || (founder && held.founder && sameBytes(held.founder, founder)),
    )
    const same = rivals.find((rival) => sameBytes(rival.announcement.bytes, bytes))
    if (same) {
      // A provider's order says which it has found to work.
      if (same.sender === sender && this.#entries.delete(key)) this.#entries.set(key, same)
      return same.announcement
    }
    checkAnnouncement(announcement, this.#options.audience, this.#options.now())
    if (rivals.some((rival) => rival.announcement.time >= announcement.time)) {
      throw new SottoError('stale_announcement', 'This announcement has been replaced by a newer one.')
    }
    for (const rival of rivals) this.#entries.delete(hexOf(rival.announcement.key))
    this.#entries.set(key, { announcement, sender })
    if (this.#entries.size > MAX_ANNOUNCEMENTS && this.#evict() === announcement) {
      throw new SottoError('board_full', 'This gateway has no room for more announcements.')
    }
    return announcement
  }

  get(key: string): Announcement | undefined {
    return this.#live().find(({ announcement }) => hexOf(announcement.key) === key)?.announcement
  }

  /** The endorsed first, then those of proven gateways. Within a rank the senders alternate, with their last first. */
  list(): Announcement[] {
    const held = this.#live().map((entry) => ({ ...entry, rank: this.#rank(entry.announcement) }))
    const placed = held.map((entry, i) => {
      const later = held
        .slice(i + 1)
        .filter(({ sender, rank }) => sender === entry.sender && rank === entry.rank)
      return { ...entry, round: later.length }
    })
    return placed.sort((a, b) => a.rank - b.rank || a.round - b.round).map(({ announcement }) => announcement)
  }

  isEndorsed(announcement: Announcement): boolean {
    return isEndorsed(this.#options.audience, announcement)
  }

  #rank(announcement: Announcement): number {
    return this.isEndorsed(announcement) ? 0 : this.#options.isProven(hexOf(announcement.key)) ? 1 : 2
  }

  /** One that was taken while this computer's clock ran ahead goes too, or it would block its successors. */
  #live(): Entry[] {
    const now = this.#options.now()
    for (const [key, { announcement }] of this.#entries) {
      if (announcement.expiry <= now || announcement.time > now + ANNOUNCEMENT_DRIFT)
        this.#entries.delete(key)
    }
    return [...this.#entries.values()]
  }

  /** Among those of the lowest rank, the sender who has brought the most loses its oldest. */
  #evict(): Announcement {
    const byRank = Map.groupBy(this.#entries.values(), ({ announcement }) => this.#rank(announcement))
    const bySender = Map.groupBy(byRank.get(Math.max(...byRank.keys()))!, ({ sender }) => sender)
    const { announcement } = [...bySender.values()].sort((a, b) => b.length - a.length)[0]![0]!
    this.#entries.delete(hexOf(announcement.key))
    return announcement
  }
}

/** Equal for equal sets, so that nobody fetches or saves a list that has not changed. */
export const tagOf = (announcements: Announcement[]): Uint8Array =>
  sha256(...announcements.map(({ signature }) => signature).sort(Buffer.compare))
