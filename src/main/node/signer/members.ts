import { EventEmitter } from 'node:events'
import { LRUCache } from 'lru-cache'
import { hexOf } from '../../ledger/fields.ts'
import type { CopyClaim, MemberReport } from '../../ledger/member-routes.ts'
import type { Client } from '../gateway/client.ts'
import { GATEWAY_LIMITS } from '../gateway/limits.ts'

/** Members report every 30 s. */
const REPORT_LIFE_MS = 90_000
/** A light node refuses a header that is further ahead than this. */
const TOLERATED_SKEW_MS = 60_000
const DAY_MS = 86_400_000

interface Heard extends Pick<MemberReport, 'clock' | 'signer'> {
  /** Of the header that it showed. */
  height: number
  /** By the monotonic clock, since the other is what is in question. */
  at: number
}

/** What connected members say of themselves. Anyone can connect, so none of it is proof. */
export class Members extends EventEmitter<{ copy: [CopyClaim] }> {
  readonly #heard = new LRUCache<Client, Heard>({ max: GATEWAY_LIMITS.connections, ttl: REPORT_LIFE_MS })
  readonly #now: () => number
  #tags = { day: 0, seen: new Set<string>() }

  constructor(now: () => number) {
    super()
    this.#now = now
  }

  hear(client: Client, { signed_header: { header }, clock, copy, signer }: MemberReport): void {
    this.#heard.set(client, { clock, signer, height: header.height, at: performance.now() })
    if (!copy) return
    const seen = this.#tagsToday()
    if (seen.size < GATEWAY_LIMITS.connections) seen.add(hexOf(copy.tag))
    this.emit('copy', copy)
  }

  get count(): number {
    return this.#connected().length
  }

  /** The full copies heard from today, in this run. */
  get copies(): number {
    return this.#tagsToday().size
  }

  /** Each must report again before it counts. */
  forgetCopies(): void {
    this.#tags.seen.clear()
  }

  get hearSigner(): boolean {
    return this.#connected().some(({ signer }) => signer === 'heard')
  }

  /** Whether one of them watched the signer fall silent at this height. */
  sawEndAt(end: number): boolean {
    return this.#connected().some(({ signer, height }) => signer === 'lost' && height === end)
  }

  /** How far this computer's clock is ahead, if most members' clocks contradict it in the same direction. */
  skew(): { ahead: number; members: number } | undefined {
    const skews = this.#connected()
      .flatMap(({ clock, at }) => (clock === null ? [] : [this.#now() - (clock + performance.now() - at)]))
      .sort((a, b) => a - b)
    const sides = [skews.filter((s) => s > TOLERATED_SKEW_MS), skews.filter((s) => s < -TOLERATED_SKEW_MS)]
    const most = sides.find((side) => 2 * side.length > skews.length)
    return most && { ahead: most[most.length >> 1]!, members: most.length }
  }

  #connected(): Heard[] {
    return [...this.#heard.entries()].flatMap(([client, heard]) => (client.isGone ? [] : [heard]))
  }

  #tagsToday(): Set<string> {
    const day = Math.floor(this.#now() / DAY_MS)
    if (day !== this.#tags.day) this.#tags = { day, seen: new Set() }
    return this.#tags.seen
  }
}
