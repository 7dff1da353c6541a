import { setTimeout as pause } from 'node:timers/promises'
import { expandRun } from '../../ledger/consensus/block-run.ts'
import type { SignedHeader } from '../../ledger/consensus/commit.ts'
import type { CopyClaim, MemberReport, Receipt } from '../../ledger/member-routes.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Gateway } from '../../light/providers/gateway.ts'
import type { Peer } from '../../light/providers/peer.ts'
import { ProviderError } from '../../light/providers/provider-error.ts'
import type { BlockArchive } from '../../node/block-archive.ts'
import type { Foundation } from '../foundation.ts'

const TICK_MS = 1000
/** How soon a report is repeated: as a rule, once the copy has grown, and to a signer that is held. */
const REPEAT_MS = { usual: 30_000, grown: 5000, held: 3000 }
/** The least time before a provider is sent blocks that it was sent already. */
const RESEND_MS = 8000
/** A longer gap between two ticks means that this computer slept. */
const ASLEEP_MS = 30_000
/** Coarse, so that it does not tell one computer from another. */
const CLOCK_STEP_MS = 10_000
/** A command that ends gives what is under way this long. */
const LAST_WORDS_MS = 3000

export interface ReporterOptions {
  light: LightNode
  /** This home's full copy, if it keeps one. */
  archive(): BlockArchive | undefined
  claim(): CopyClaim | null
}

/** The exchange with one provider over one connection. */
interface Exchange {
  gateway: Gateway
  at: number
  copyHeight: number | undefined
  /** Undefined until it has answered. A gateway of release 0.1.0 never does. */
  receipt?: Receipt
  /** The last block that it was sent, and when. */
  sent?: { height: number; at: number }
}

/** Shows each provider this node's newest header on connecting, and hands a signer the blocks that it has lost. */
export class MemberReporter {
  readonly #app: Foundation
  readonly #parts: ReporterOptions
  readonly #exchanges = new Map<Peer, Exchange>()
  readonly #inFlight = new Map<Peer, Promise<void>>()
  #stop: (() => void) | undefined
  #tickedAt = 0
  /** The newest height that this node knew when it saw the signer fall silent. */
  #endHeight: number | undefined

  constructor(app: Foundation, parts: ReporterOptions) {
    this.#app = app
    this.#parts = parts
  }

  /** A provider says that it signs the network's blocks. */
  get hearsSigner(): boolean {
    return this.#roles().includes('signing')
  }

  /** The same, or a provider says that one of its own does. */
  get knowsOfSigner(): boolean {
    return this.hearsSigner || this.#roles().includes('following')
  }

  /** False while no provider has said either way, as none of release 0.1.0 does. */
  get isInformed(): boolean {
    return this.#roles().some(Boolean)
  }

  start(): void {
    const timer = setInterval(() => this.#tick(), TICK_MS).unref()
    const unsubscribe = this.#parts.light.subscribe((change) => change === 'status' && this.#tick())
    this.#stop = () => {
      clearInterval(timer)
      unsubscribe()
    }
  }

  /** Reports to every provider now, and waits for the answers. */
  async refresh(): Promise<void> {
    await Promise.all(this.#inFlight.values())
    this.#tick(() => true)
    await Promise.all(this.#inFlight.values())
  }

  async close(): Promise<void> {
    const finish = async () => {
      await Promise.all(this.#inFlight.values())
      this.#tick((exchange) => this.#hasGrown(exchange))
      await Promise.all(this.#inFlight.values())
    }
    const patience = new AbortController()
    await Promise.race([finish(), pause(LAST_WORDS_MS, undefined, patience).catch(() => {})])
    patience.abort()
    this.#stop?.()
    this.#stop = undefined
  }

  /** Anyone can announce a gateway, so only those that the user or a founder stands behind count. */
  #roles(): (Receipt['role'] | undefined)[] {
    return [...this.#exchanges].flatMap(([peer, { receipt }]) =>
      peer.state === 'connected' && peer.isVouched ? [receipt?.role] : [],
    )
  }

  #tick(isDue = (exchange: Exchange) => this.#isDue(exchange)): void {
    if (!this.#stop) return
    const { light } = this.#parts
    const { providers } = light
    const now = this.#app.now()
    const hasSlept = Math.abs(now - this.#tickedAt) > ASLEEP_MS
    this.#tickedAt = now
    if (hasSlept) {
      this.#exchanges.clear()
      this.#endHeight = undefined
    }
    for (const peer of this.#exchanges.keys()) {
      // One that has not failed was only set aside, which says nothing of the signer.
      if (peer.state !== 'connected') this.#forget(peer, peer.failures > 0)
    }
    // A light node that has stopped following dials nobody, and may hold the last header all the same.
    const isIdle = ['halted', 'trustExpired'].includes(light.status().state)
    const peers = isIdle ? providers.due() : providers.usable().filter(({ state }) => state === 'connected')
    for (const peer of peers) {
      if (providers.isOwn(peer) || this.#inFlight.has(peer)) continue
      const request = this.#exchangeWith(peer, isDue)
        .catch((error: unknown) => {
          if (error instanceof ProviderError || !this.#stop) return
          this.#app.log.warn({ err: error, provider: peer.url }, 'A report to a provider failed')
        })
        .finally(() => this.#inFlight.delete(peer))
      this.#inFlight.set(peer, request)
    }
  }

  #forget(peer: Peer, hasFailed: boolean): void {
    if (peer.isVouched && this.#exchanges.get(peer)?.receipt?.role === 'signing')
      this.#endHeight = hasFailed ? this.#newest()?.header.height : undefined
    this.#exchanges.delete(peer)
  }

  #isDue(exchange: Exchange): boolean {
    const pace = exchange.receipt?.role === 'held' ? 'held' : this.#hasGrown(exchange) ? 'grown' : 'usual'
    return performance.now() - exchange.at >= REPEAT_MS[pace]
  }

  #hasGrown({ receipt, copyHeight }: Exchange): boolean {
    return receipt?.role === 'signing' && copyHeight !== this.#parts.archive()?.height
  }

  async #exchangeWith(peer: Peer, isDue: (exchange: Exchange) => boolean): Promise<void> {
    const gateway = await this.#parts.light.providers.use(peer, async (connected) => connected)
    if (this.#exchanges.get(peer)?.gateway !== gateway) this.#forget(peer, true)
    const known = this.#exchanges.get(peer)
    if (known && !isDue(known)) return
    const exchange: Exchange = known ?? { gateway, at: 0, copyHeight: undefined }
    do {
      const report = this.#stop && this.#report()
      if (!report) return
      this.#exchanges.set(
        peer,
        Object.assign(exchange, { at: performance.now(), copyHeight: this.#parts.archive()?.height }),
      )
      const wasSigning = exchange.receipt?.role === 'signing'
      exchange.receipt = await gateway.ask('member_report', report)
      if (!wasSigning && peer.isVouched) await this.#showNext(exchange, report)
    } while (peer.isVouched && (await this.#push(exchange, exchange.receipt.wants)))
  }

  /**
   * A signer knows only its own signature. An old copy of a former one learns nothing from the present signer's
   * header, so it is shown the one that follows its ledger.
   */
  async #showNext(exchange: Exchange, report: MemberReport): Promise<void> {
    const { light, archive } = this.#parts
    const { gateway, receipt } = exchange
    const isUnaware = (receipt?.role === 'signing' || receipt?.role === 'held') && receipt.wants === null
    if (!isUnaware || light.engine() !== 'embedded') return
    const height = (await gateway.signedHeader()).header.height + 1
    if (height >= report.signed_header.header.height || !this.#stop) return
    const next =
      archive()?.meta(height) ??
      (await light.ask('commit', { height }).catch(() => undefined))?.result.signed_header
    if (!next) return
    const signed_header = { header: next.header, commit: next.commit }
    exchange.receipt = await gateway.ask('member_report', { ...report, signed_header, signer: 'unknown' })
  }

  /** Sends a run of blocks, since a signer cannot dial a member behind a router. Says whether it was taken. */
  async #push(exchange: Exchange, from: number | null): Promise<boolean> {
    const archive = this.#stop && this.#parts.archive()
    if (!archive || !from || from > archive.height) return false
    const { sent } = exchange
    if (sent && from <= sent.height && performance.now() - sent.at < RESEND_MS) return false
    const run = archive.run(from, archive.height)
    exchange.sent = { height: from + expandRun(run).length - 1, at: performance.now() }
    return exchange.gateway.upload('submit_blocks', run)
  }

  #newest(): SignedHeader | undefined {
    const { light, archive } = this.#parts
    const copy = archive()
    const headers: (SignedHeader | undefined)[] = [light.newest, copy?.meta(copy.height)]
    return headers.flatMap((known) => known ?? []).sort((a, b) => b.header.height - a.header.height)[0]
  }

  #report(): MemberReport | undefined {
    const newest = this.#newest()
    if (!newest) return undefined
    // Behind a proxy it gives nothing that would tie one connection to the next.
    const isHidden = this.#app.config.values.proxy !== null
    return {
      signed_header: { header: newest.header, commit: newest.commit },
      clock: isHidden ? null : Math.round(this.#app.now() / CLOCK_STEP_MS) * CLOCK_STEP_MS,
      copy: isHidden ? null : this.#parts.claim(),
      signer: this.hearsSigner ? 'heard' : this.#endHeight === newest.header.height ? 'lost' : 'unknown',
    }
  }
}
