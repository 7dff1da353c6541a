import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { succeeds } from '../../verifier/kinds/fault-proof.ts'
import { hashHeader, type Header, isNoBlock, isParentOf, sameHeader } from '../../ledger/consensus/header.ts'
import { hashSigners } from '../../ledger/consensus/validator-set.ts'
import { flawOf, hasExpired, type Trusted, trustIn, type Verified } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { MAX_HEADERS } from '../../ledger/gateway-protocol.ts'
import type { NetworkClock, Origin } from '../origin.ts'
import type { Gateway } from '../providers/gateway.ts'
import { offence, otherPast } from '../providers/provider-error.ts'
import { HeaderStore, type KnownHash, knownHash } from '../store/header-store.ts'
import type { TrustFiles } from '../store/trust-files.ts'

/** The trust file is rewritten this many times in a trusting period. The cache holds the headers between. */
const SAVES_PER_PERIOD = 100n

/** The headers that this light node trusts. */
export class Chain {
  readonly store: HeaderStore
  readonly #origin: Origin
  readonly #files: TrustFiles
  readonly #now: () => number
  #newest: LightBlock | undefined
  #trusted: Trusted

  constructor(origin: Origin, files: TrustFiles, now: () => number) {
    this.#origin = origin
    this.#files = files
    this.#now = now
    this.store = new HeaderStore(files.path('headers.sqlite'))
    const [saved, cached] = [files.trust.trusted ?? undefined, this.store.newest()]
    this.#newest = cached && cached.header.height > (saved?.header.height ?? 0) ? cached : saved
    this.#trusted = this.#newest ? trustIn(this.#newest) : origin.trust
  }

  /** Undefined while only the genesis is trusted. */
  get newest(): LightBlock | undefined {
    return this.#newest
  }

  get trusted(): Trusted {
    return this.#trusted
  }

  clock(): NetworkClock {
    return this.#origin.clockAt(this.#now())
  }

  isExpired(): boolean {
    return hasExpired(this.#trusted, this.clock())
  }

  accept(trace: Verified<LightBlock>[]): void {
    for (const block of trace) {
      if (block.header.height <= this.#trusted.height) continue
      const changesSet = !sameBytes(
        block.header.nextValidatorsHash,
        hashSigners(this.#trusted.nextValidators),
      )
      this.store.addBlock(block, changesSet)
      this.#newest = block
      this.#trusted = trustIn(block)
    }
    const savedTime = this.#files.trust.trusted?.header.time ?? 0n
    if ((this.#trusted.time - savedTime) * SAVES_PER_PERIOD > this.clock().trustingPeriod!) this.#save()
  }

  block(height: number): LightBlock | undefined {
    return height === this.#newest?.header.height ? this.#newest : this.store.block(height)
  }

  /** The hash of our header at that height, if it is known beyond doubt without asking anyone. */
  hashAt(height: number): Uint8Array | undefined {
    const known = height <= this.#trusted.height ? this.#hashFrom(height) : undefined
    return known?.height === height && known.isAnchored ? known.hash : undefined
  }

  /** The headers of a range up to the newest, checked by following hashes down from a known one. */
  async headers(from: number, to: number, gateway: Gateway): Promise<Header[]> {
    // Another provider's word on the time before a hand-over must not keep this one from being heard.
    const headers = (await this.#follow(from, to, gateway)) ?? (await this.#follow(from, to, gateway))
    if (!headers) throw otherPast()
    return headers
  }

  close(): void {
    try {
      if (this.#trusted.height > (this.#files.trust.trusted?.header.height ?? 0)) this.#save()
    } finally {
      this.store.close()
    }
  }

  /** If the provider denies a hash that is not anchored, it forgets all such, and gives nothing. */
  async #follow(from: number, to: number, gateway: Gateway): Promise<Header[] | undefined> {
    const wanted: Header[] = []
    for (let known = this.#hashFrom(to); ;) {
      const low = Math.max(from, known.height - MAX_HEADERS + 1)
      const { headers } = await gateway.ask('headers', { from: low, to: known.height })
      if (headers.length !== known.height - low + 1) throw offence('gave other headers than it was asked for')
      const hashes = await this.#descend(headers.toReversed(), known, gateway)
      if (!hashes) return void this.store.forgetUnanchored()
      this.store.addHashes(hashes)
      const below = wanted[0]?.height ?? to + 1
      wanted.unshift(...headers.filter(({ height }) => height < below))
      if (low === from) return wanted
      known = hashes.at(-1)!
    }
  }

  #save(): void {
    if (this.#newest) this.#files.update({ trusted: this.#newest })
  }

  #hashFrom(height: number): KnownHash {
    return this.store.hashFrom(height) ?? knownHash(this.#newest!.header, true)
  }

  async #descend(headers: Header[], top: KnownHash, gateway: Gateway): Promise<KnownHash[] | undefined> {
    const hashes: KnownHash[] = []
    let { isAnchored } = top
    for (const [i, header] of headers.entries()) {
      const child = headers[i - 1]
      const stray = () => offence(`gave a header ${top.height - i} that is not of the verified chain`)
      if (child && isNoBlock(child.lastBlockId)) isAnchored = await this.#cross(header, child, gateway)
      else if (!(child ? isParentOf(header, child) : sameBytes(hashHeader(header), top.hash))) {
        if (child || isAnchored) throw stray()
        return undefined
      }
      // A member from before the hand-over knows some of that time for itself.
      const own = isAnchored ? undefined : this.hashAt(header.height)
      if (own && !sameBytes(own, hashHeader(header))) throw stray()
      isAnchored ||= own !== undefined
      hashes.push(knownHash(header, isAnchored))
    }
    return hashes
  }

  /** No hash leads below a hand-over: only the signature of a validator who may since have left. */
  async #cross(header: Header, child: Header, gateway: Gateway): Promise<boolean> {
    const known = this.hashAt(child.height - 1)
    if (known && sameBytes(known, hashHeader(header))) return true
    const [last, first] = [await gateway.lightBlock(child.height - 1), await gateway.lightBlock(child.height)]
    const isSigned = sameHeader(last.header, header) && sameHeader(first.header, child) && !flawOf(last)
    if (known || !isSigned || !succeeds(last, first))
      throw offence('gave a false header before the hand-over')
    return false
  }
}
