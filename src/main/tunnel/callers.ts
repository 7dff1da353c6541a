import { LRUCache } from 'lru-cache'

/** Each handshake holds a UDP socket while it tries to get through the routers. */
export const HANDSHAKES = { periodMs: 20_000, all: 256, perAddress: 32 }

/** The handshakes that a server has lately agreed to, and the IP address that each was said to come from. */
export class Callers {
  readonly #recent = new LRUCache<number, { key: string; host: string }>({
    max: HANDSHAKES.all,
    ttl: HANDSHAKES.periodMs,
  })
  #count = 0

  admit(key: Buffer, host: string): boolean {
    const recent = [...this.#recent.values()]
    const fromThere = recent.filter((caller) => caller.host === host)
    if (recent.length >= HANDSHAKES.all || fromThere.length >= HANDSHAKES.perAddress) return false
    this.#recent.set(this.#count++, { key: key.toString('hex'), host })
    return true
  }

  hostOf(key: Buffer): string | undefined {
    return this.#recent.find((caller) => caller.key === key.toString('hex'))?.host
  }
}
