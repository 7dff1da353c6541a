import { ed25519 } from '@noble/curves/ed25519.js'
import {
  type Announcement,
  ANNOUNCEMENT_DRIFT,
  type Audience,
  isEndorsed,
  isFounder,
  MAX_ANNOUNCED_ADDRESSES,
  signAnnouncement,
} from '../../ledger/announcement.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { canonicalUrl, scopeOfUrl } from './dialling.ts'

export const RENEWAL_MS = 3_600_000

/** This computer's own gateway. */
export interface OwnGateway {
  /** Ed25519 seeds. The consensus key signs too while it is a founder's or the only signer's. */
  secrets: { gateway: Uint8Array; consensus?: Uint8Array }
  /** Where others reach it now, the best first. None unless it is shared. */
  addresses(): string[]
  /** Whether the user has chosen to share it on the DHT. */
  isSharedAnywhere(): boolean
}

/** Keeps this computer's announcement true. */
export class Announcer {
  readonly #gateway: OwnGateway
  readonly #key: Uint8Array
  readonly #audience: Audience
  readonly #consensusKey: Uint8Array | undefined
  #last: Announcement | undefined

  constructor(gateway: OwnGateway, audience: Audience) {
    const { secrets } = gateway
    this.#gateway = gateway
    this.#key = ed25519.getPublicKey(secrets.gateway)
    this.#audience = audience
    this.#consensusKey = secrets.consensus && ed25519.getPublicKey(secrets.consensus)
  }

  signed({ key }: Announcement): boolean {
    return sameBytes(key, this.#key)
  }

  addresses(): string[] {
    const urls = new Set(this.#gateway.addresses().flatMap((text) => canonicalUrl(text) ?? []))
    const isForOthers = (url: string) => scopeOfUrl(url) !== 'forbidden' && scopeOfUrl(url) !== 'loopback'
    return [...urls].filter(isForOthers).slice(0, MAX_ANNOUNCED_ADDRESSES)
  }

  /** Undefined if the gateway has not been shared. One with no address takes back those before it. */
  current(now: number): Announcement | undefined {
    const addresses = this.addresses()
    if (!this.#last && addresses.length === 0) return undefined
    // What was signed while the clock ran ahead was refused, and binds nobody.
    const last = this.#last && this.#last.time <= now + ANNOUNCEMENT_DRIFT ? this.#last : undefined
    const audience = this.#audience
    const endorses = isEndorsed(audience, { founder: this.#consensusKey })
    const isTrue = last?.addresses.join() === addresses.join() && !!last.founder === endorses
    if (isTrue && now - last.time < RENEWAL_MS) return last
    const time = Math.max(Math.floor(now), (last?.time ?? 0) + 1)
    const { gateway, consensus } = this.#gateway.secrets
    const endorser = endorses && (isFounder(audience, this.#consensusKey!) ? 'founder' : 'successor')
    const secrets = { gateway, ...(endorser && { [endorser]: consensus }) }
    return (this.#last = signAnnouncement({ chainId: audience.chainId, addresses, time }, secrets))
  }
}
