import type { Socket } from 'node:net'
import { LRUCache } from 'lru-cache'
import { GATEWAY_LIMITS as LIMITS } from './limits.ts'

const REMEMBERED_ADDRESSES = 10_000

/** A token bucket that may go into debt, since a reply's size is known only once it is made. */
export class TokenBucket {
  #units: number = LIMITS.burstUnits
  #at = performance.now()

  get debt(): number {
    const now = performance.now()
    this.#units = Math.min(LIMITS.burstUnits, this.#units + ((now - this.#at) / 1000) * LIMITS.unitsPerSecond)
    this.#at = now
    return -this.#units
  }

  /** Says whether a request may go ahead. A refused one costs too, up to a bounded debt. */
  take(): boolean {
    const { debt } = this
    if (debt < 2 * LIMITS.burstUnits) this.#units--
    return debt <= -1
  }

  charge(units: number): void {
    this.#units -= units
  }

  chargeBytes(bytes: number): void {
    this.charge(bytes / LIMITS.bytesPerUnit)
  }
}

/** One party's addresses: an IPv4 address or an IPv6 /64. Loopback names no party. */
export function partyOf(address: string): string | undefined {
  const plain = address.replace(/^::ffff:(?=\d+\.)/i, '')
  if (plain === '::1' || plain.startsWith('127.')) return undefined
  if (!plain.includes(':')) return plain
  const [head = [], tail = []] = plain.split('::').map((part) => part.split(':').filter(Boolean))
  return [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail]
    .slice(0, 4)
    .join(':')
}

/** Counts connections and requests by the party that they come from. */
export class Throttle {
  readonly #open = new Map<string, number>()
  readonly #byParty = new LRUCache<string, TokenBucket>({ max: REMEMBERED_ADDRESSES })
  readonly #bySocket = new WeakMap<Socket, TokenBucket>()

  /** Closes the connection if its party has too many. */
  admit(socket: Socket, party = partyOf(socket.remoteAddress ?? '')): void {
    if (party === undefined) return void this.#bySocket.set(socket, new TokenBucket())
    const count = (change: number) => {
      const open = (this.#open.get(party) ?? 0) + change
      if (open === 0) this.#open.delete(party)
      else this.#open.set(party, open)
      return open
    }
    socket.once('close', () => count(-1))
    if (count(1) > LIMITS.connectionsPerAddress) socket.destroy()
    const allowance = this.#byParty.get(party) ?? new TokenBucket()
    this.#byParty.set(party, allowance)
    this.#bySocket.set(socket, allowance)
  }

  allowanceOf(socket: Socket): TokenBucket {
    return this.#bySocket.get(socket)!
  }
}
