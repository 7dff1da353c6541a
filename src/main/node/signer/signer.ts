import { EventEmitter } from 'node:events'
import { ed25519 } from '@noble/curves/ed25519.js'
import { type Hold, MEMBERS_RETURN_SECONDS } from '../../../shared/api/signer.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import type { Log } from '../../../shared/log.ts'
import { expandRun, hashBlock } from '../../ledger/consensus/block-run.ts'
import type { SignedBlock } from '../../ledger/consensus/block.ts'
import type { SignedHeader } from '../../ledger/consensus/commit.ts'
import type { MemberReport, Receipt } from '../../ledger/member-routes.ts'
import { slots } from '../../ledger/records.ts'
import type { Application } from '../application.ts'
import { EmbeddedEngine, isEmbeddedAt } from '../engines/embedded.ts'
import type { Engine } from '../engines/engine.ts'
import type { Upstream } from '../engines/follower-fetch.ts'
import { Follower } from '../engines/follower.ts'
import type { Client } from '../gateway/client.ts'
import { applyBlocks } from '../replay.ts'
import { Guard } from './guard.ts'
import { HeldEngine } from './held-engine.ts'
import { explainHold, futureHeadWarning, skewWarning, withRemedy } from './hold-messages.ts'
import { Members } from './members.ts'

const ASK_PROVIDERS_MS = 5000
/** Nothing tells a program that the clock was set. */
const WATCH_MS = 1000
/** A light node's allowance for a header from the future. */
const DRIFT_MS = 60_000
/** Blocks of CometBFT stamp the folder at most this often. */
const STAMP_GAP_MS = 1000

export interface SignerOptions {
  folder: string
  keys: { consensus: Uint8Array }
  upstream: Upstream
  log: Log
  now(): number
  /** Whether this computer's light node is connected to a node that signs. */
  hearsSigner?(): boolean
}

/** Keeps this node's key from beginning a second history: it holds the key back, and catches the ledger up. */
export class Signer extends EventEmitter<{ change: [] }> {
  readonly members: Members
  readonly #application: Application
  readonly #options: SignerOptions
  readonly #guard: Guard
  readonly #held: HeldEngine
  readonly #heightAtStart: number
  #interruption = new AbortController()
  #reason: Hold['reason'] | undefined
  /** When the present hold began, or else the node. */
  #since: number
  #isWarning = false
  /** The last header shown at the height that the ledger must reach. */
  #latest: SignedHeader | undefined
  #isVoting = false
  /** The last engine that was chosen follows, since this key did not sign. */
  #isFollowing = false
  #stampedAt = 0

  constructor(application: Application, options: SignerOptions) {
    super()
    const { folder, keys, now, upstream } = options
    this.#application = application
    this.#options = options
    this.members = new Members(now)
    const consensusKey = ed25519.getPublicKey(keys.consensus)
    this.#guard = new Guard(application, { folder, consensusKey, now, onChange: () => this.#notice() })
    this.#reason = this.#guard.reason
    this.#since = now()
    this.#heightAtStart = application.last.height
    const oneRound = new Follower(application, upstream, async () => 'leave')
    this.#held = new HeldEngine({
      fetch: (signal) => this.#fetch(oneRound, signal),
      review: () => this.#review(),
      spread: (bytes) => oneRound.spread(bytes),
    })
    application.on('block', (signed) => this.#afterBlock(signed))
  }

  get hasSigningKey(): boolean {
    return this.#guard.hasSigningKey
  }

  get standsBy(): boolean {
    return this.#guard.standsBy
  }

  /** The last block that this key signed, once the signing has moved to another. */
  get lastHeight(): number | undefined {
    return this.#guard.lastHeight
  }

  /** This key has signed its last block, and the ledger has none of its successor's yet. */
  get awaitsSuccessor(): boolean {
    return this.lastHeight === this.#application.last.height
  }

  /** If the signing came to this key, it would wait for the operator's word. */
  get wouldBeHeld(): boolean {
    return this.#guard.storedHold !== null
  }

  get hold(): Hold | null {
    const { reason, laterHeight } = this.#guard
    if (!reason) return null
    const { height, time } = this.#application.last
    const message = explainHold({ reason, height, laterHeight, blockTime: time, now: this.#options.now() })
    const blockTime = new Date(time).toISOString()
    return { reason, message, height, blockTime, laterHeight, members: this.members.count }
  }

  get wantedHeight(): number | null {
    return this.#guard.wantedHeight
  }

  get hasSignedHere(): boolean {
    return this.#guard.isInPlace
  }

  /** The hold, with its remedy. */
  get problem(): string | null {
    const { hold } = this
    return hold && withRemedy(hold)
  }

  get clockWarning(): string | null {
    if (!this.hasSigningKey || this.#guard.reason === 'standby') return null
    const { time } = this.#application.last
    const skew = this.members.skew()
    if (skew) return skewWarning(skew)
    return time > this.#options.now() + DRIFT_MS ? futureHeadWarning(time) : null
  }

  /** What `node.status` says of it, while that engine runs. */
  status(engine: Engine['name'] | null) {
    const { hold, clockWarning } = this
    const signing = !hold && engine !== null && engine !== 'follower' && this.hasSigningKey
    return { signing, hold, clockWarning }
  }

  /** How long members have had to connect, in milliseconds. */
  get waited(): number {
    return Math.abs(this.#options.now() - this.#since)
  }

  /** As many full copies have reported as ever did in one day, so waiting for more is unlikely to bring any. */
  get hasHeardAllCopies(): boolean {
    const { copies } = this.#guard
    return copies > 0 && this.members.copies >= copies
  }

  /** A member says that it hears a signer. A stranger might, so it counts only while the last block is fresh. */
  get isRivalHeard(): boolean {
    const application = this.#application
    const age = this.#options.now() - application.last.time
    return this.members.hearSigner && age < 2 * application.read(slots.parameters).heartbeatPeriod + DRIFT_MS
  }

  /** Fires when a hold begins or ends, and so the engine that `engine` last gave must stop. */
  get interruption(): AbortSignal {
    return this.#interruption.signal
  }

  /** Keeps an eye on the clock until the signal fires. */
  watch(signal: AbortSignal): void {
    const timer = setInterval(() => {
      this.#notice()
      const wasWarning = this.#isWarning
      this.#isWarning = this.clockWarning !== null
      if (this.#isWarning !== wasWarning) this.emit('change')
    }, WATCH_MS).unref()
    signal.addEventListener('abort', () => clearInterval(timer))
  }

  /** The engine for this key: the embedded one, what `comet` gives, or a stand-in while the key is held. */
  async engine(signal: AbortSignal, comet: () => Promise<Engine | undefined>): Promise<Engine | undefined> {
    const application = this.#application
    const { keys, now } = this.#options
    const guard = this.#guard
    const isEmbedded = isEmbeddedAt(application, application.archive.height + 1)
    if (isEmbedded && !guard.reason && guard.hasSigningKey) await this.#askProviders(signal)
    this.#notice()
    if (this.#interruption.signal.aborted) this.#interruption = new AbortController()
    this.#isVoting = false
    this.#isFollowing = isEmbedded && !guard.hasSigningKey
    if (this.#reason) return this.#held
    if (this.awaitsSuccessor && guard.isUnmarked) this.#stamp()
    if (!guard.hasSigningKey) return isEmbedded ? undefined : comet()
    this.#stamp()
    if (isEmbedded) {
      const mayDate = (time: number) => guard.mayDate(time)
      return new EmbeddedEngine(application, {
        secretKey: keys.consensus,
        now,
        mayDate,
        onSigned: () => this.#stamp(),
      })
    }
    const engine = await comet()
    this.#isVoting = engine !== undefined
    return engine
  }

  show(signed: SignedHeader): void {
    const isAlone = signed.commit.signatures.length === 1
    // A key that took the embedded engine over learns from its own header that it did.
    const mayHaveSigned =
      this.hasSigningKey || (isAlone && isEmbeddedAt(this.#application, signed.header.height))
    if (!mayHaveSigned || !this.#guard.show(signed)) return
    // Only this key's signature was checked, so any other may be a stranger's padding.
    if (signed.header.height === this.wantedHeight && isAlone) this.#latest = signed
  }

  /** Lets this folder, and no copy of it, start by itself when the signing comes to its key. */
  prepare(): void {
    this.#guard.prepare()
  }

  /** A member's node has said what it has. */
  hear(client: Client, report: MemberReport): Receipt {
    client.chargeHeavy()
    this.show(report.signed_header)
    this.members.hear(client, report)
    if (!this.hasSigningKey)
      return { role: this.#options.hearsSigner?.() ? 'following' : 'none', wants: null }
    const { reason } = this.#guard
    const wants = this.wantedHeight !== null ? this.#application.archive.height + 1 : null
    return { role: reason ? 'held' : 'signing', wants }
  }

  /** Takes a run of blocks from a member. Says whether the ledger grew. */
  async take(run: Uint8Array): Promise<boolean> {
    const { archive } = this.#application
    if (this.wantedHeight === null) return false
    const offered = expandRun(run)
    const before = archive.height
    await this.#held.offer(async (signal) => {
      const blocks = offered.filter(({ block }) => block.header.height > archive.height)
      if (!blocks[0] || this.wantedHeight === null) return
      const follows = this.#guard.show({ header: blocks[0].block.header, commit: blocks[0].commit })
      if (follows || this.#guard.reason !== 'forked') await applyBlocks(this.#application, blocks, signal)
    })
    return archive.height > before
  }

  standBy(): void {
    this.#guard.standBy(this.members.copies)
    this.emit('change')
  }

  /** Stops standing by, and waits for members afresh, as a recovered signer does. */
  recall(): void {
    this.#since = this.#options.now()
    this.members.forgetCopies()
    this.#guard.recall()
    this.emit('change')
  }

  /** On the operator's word. It is refused while later blocks could still be fetched, unless they are given up. */
  resume({ abandon }: { abandon: boolean }): void {
    const { reason } = this.#guard
    if (reason === 'forked' || (abandon && reason !== 'clock')) this.#guard.abandon()
    const { hold } = this
    if (hold?.laterHeight) {
      throw new SottoError(
        'later_ledger',
        `${hold.message} Ask a member who keeps a full copy to open Sotto. If nobody has those blocks, give them up with --abandon: members will halt, and must accept the new history.`,
      )
    }
    if (hold) this.#guard.release({ byOperator: true })
  }

  /** A held ledger may be out of date, so it passes no verdict. `engine_refused` leaves the sender to try again. */
  assertTakesPayments(): void {
    const { reason } = this.#guard
    if (reason && reason !== 'standby')
      throw new SottoError('engine_refused', "The network's computer is not signing blocks at the moment.")
  }

  /** A disk that was rolled back leaves no trace, so only others can tell. Says whether they have a later block. */
  async #askProviders(signal: AbortSignal, params: { height?: number } = {}): Promise<boolean> {
    const patience = AbortSignal.any([signal, AbortSignal.timeout(ASK_PROVIDERS_MS)])
    const reply = await this.#options.upstream.ask('commit', params, patience).catch(() => {})
    if (!reply) return false
    const signed = reply.result.signed_header
    if (this.#guard.show(signed)) return true
    // If the signing has moved since, the newest header is another key's, but the next one is still this key's.
    const next = this.#application.archive.height + 1
    return (
      params.height === undefined &&
      signed.header.height > next &&
      this.#askProviders(signal, { height: next })
    )
  }

  async #fetch(oneRound: Follower, signal: AbortSignal): Promise<void> {
    const askForNext = () => this.#askProviders(signal, { height: this.#application.archive.height + 1 })
    try {
      await this.#rebuildLatest()
      await this.#askProviders(signal)
      if (this.#guard.reason === 'forked' && (this.wantedHeight === null || !(await askForNext()))) return
      await oneRound.run(signal)
    } catch (error) {
      if (hasCode(error, 'no_provider', 'cancelled') || signal.aborted) return
      this.#options.log.warn({ err: error }, 'A held signer could not fetch blocks')
      await askForNext()
    }
  }

  /** A block with no transactions is all in its header, so a member who keeps no copy can give the last one back. */
  async #rebuildLatest(): Promise<void> {
    const { archive } = this.#application
    const lastCommit = archive.meta(archive.height)?.commit
    if (!lastCommit || this.#latest?.header.height !== archive.height + 1) return
    const { header, commit } = this.#latest
    this.#latest = undefined
    const block = hashBlock({ block: { header, transactions: [], evidence: [], lastCommit }, commit })
    if (block) await applyBlocks(this.#application, [block])
  }

  #review(): void {
    if (this.#hasWholeLedger()) this.#guard.release({ byOperator: false })
    this.#notice()
  }

  /**
   * Being level with some member is not enough: that member may be out of date too, and a copy's original may only
   * be asleep. So the copy must have replaced its original, a member must have seen that stop at this very block,
   * as many full copies must have reported as used to, and all must have had time to connect. That block must have
   * been handed to it, since anyone can name the one that it has. Under CometBFT the original may have voted on the next.
   */
  #hasWholeLedger(): boolean {
    const { reason, laterHeight, copies, isInPlace } = this.#guard
    const { height } = this.#application.last
    return (
      reason === 'copy' &&
      isInPlace &&
      isEmbeddedAt(this.#application, height + 1) &&
      height > this.#heightAtStart &&
      laterHeight === null &&
      this.members.sawEndAt(height) &&
      !this.isRivalHeard &&
      this.members.copies >= copies &&
      this.waited >= MEMBERS_RETURN_SECONDS * 1000
    )
  }

  #notice(): void {
    const { reason } = this.#guard
    const before = this.#reason
    if (reason === before) return
    this.#reason = reason
    if (!before) this.#since = this.#options.now()
    if (!before || !reason) this.#interruption.abort()
    if (reason) this.#options.log.warn({ reason }, 'The signer is held')
    else this.#options.log.info({ reason: before }, 'The signer is no longer held')
    this.emit('change')
  }

  #stamp(): void {
    this.#guard.stamp(this.members.copies)
    this.#stampedAt = performance.now()
  }

  #afterBlock({ block, commit }: SignedBlock): void {
    if (this.#isFollowing) this.#guard.noticeFetched({ header: block.header, commit })
    if (!this.#isVoting || performance.now() - this.#stampedAt < STAMP_GAP_MS) return
    try {
      this.#stamp()
    } catch (error) {
      this.#options.log.warn({ err: error }, "The signer's folder could not be stamped")
    }
  }
}
