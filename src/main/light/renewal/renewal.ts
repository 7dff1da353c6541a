import { setTimeout as pause } from 'node:timers/promises'
import { SottoError } from '../../../shared/errors.ts'
import { COMPUTER_OFF } from '../../../shared/sync-words.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import { hashHeader, type Header } from '../../ledger/consensus/header.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { hasExpired } from '../../ledger/consensus/verifier.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { timingOf } from '../environment.ts'
import { HOW_TO_RENEW } from '../headers/bisection.ts'
import type { Parts } from '../parts.ts'
import { describePeriod } from '../period.ts'
import { SyncError } from '../sync/sync-error.ts'
import type { Tip } from '../sync/tip-poll.ts'
import {
  agree,
  agreeUnderSameSigners,
  askEveryone,
  assertSameSigners,
  type Claim,
  claimsOf,
  trace,
  type TrustContext,
  whatIsTrusted,
} from './agreement.ts'
import type { OwnLedger } from './own-ledger.ts'

type RenewalParts = Pick<Parts, 'env' | 'chain' | 'replica' | 'providers' | 'alarms'>

const REPLAY_POLL_MS = 50

const offerId = (header: Header) => `${header.height}-${hexOf(hashHeader(header))}`

const offerGone = () =>
  new SottoError(
    'offer_changed',
    'The providers do not show the block that you agreed to trust, or it is too old by now. Nothing was trusted. Look again before you carry on.',
    { field: 'offer' },
  )

/** The ways past expired trust that need no invite: this home's own ledger, or the member's word. */
export class Renewal {
  readonly #parts: RenewalParts
  readonly #onChange: () => void
  #ledger: OwnLedger | undefined
  #isReplaying = false
  /** Where the own ledger last stuck, so that no later round waits for it there again. */
  #stuckAt: number | undefined

  constructor(parts: RenewalParts, onChange: () => void) {
    this.#parts = parts
    this.#onChange = onChange
  }

  /** A node of this home that signs is followed whatever the age of the trust. */
  get isNeeded(): boolean {
    const { chain, providers } = this.#parts
    return chain.isExpired() && !providers.hasOwn
  }

  get hasOwnLedger(): boolean {
    return this.#ledger !== undefined
  }

  get ownLedger(): OwnLedger | undefined {
    return this.#ledger
  }

  get isReplaying(): boolean {
    return this.#isReplaying
  }

  setOwnLedger(ledger: OwnLedger | undefined): void {
    this.#ledger = ledger
    this.#stuckAt = undefined
  }

  /** A round's part. It returns if the own ledger has renewed the trust, and otherwise says what is in the way. */
  async attempt(tips: Tip[]): Promise<void> {
    const context = this.#context()
    const claims = await claimsOf(context, tips)
    const top = await agree(context, claims)
    if (!top) await this.#fillReplica(tips)
    if (!top || hasExpired(top.block.header, context.clock())) throw this.#stopped(top)
    if (await this.#takeOwnWord(context, top)) return
    for (const { block } of claims) assertSameSigners(context.trusted, block)
    const { header } = top.block
    const statement = `Sotto last verified this network ${this.#ageOf(context.trusted)} ago, too long to go on without your word. ${whatIsTrusted(context.trusted)}`
    const time = new Date(toMilliseconds(header.time)).toISOString()
    const offer = { id: offerId(header), statement, height: header.height, time }
    const message = `This computer's trust in the network has expired. ${HOW_TO_RENEW}`
    throw new SyncError('renewable', 'trust_expired', message, { offer })
  }

  /** Trusts the very header that an offer named, after asking every provider afresh. */
  async confirm(id: string, signal?: AbortSignal): Promise<void> {
    const { alarms, chain } = this.#parts
    alarms.assertNotHalted()
    if (!this.isNeeded) return
    const block = await unlessAborted(this.#offered(id), signal)
    alarms.assertNotHalted()
    chain.accept([block])
    this.#onChange()
  }

  async #offered(id: string) {
    const context = this.#context()
    const { trusted, providers, clock } = context
    const top = await agreeUnderSameSigners(context, await askEveryone(providers))
    const height = Number.parseInt(id)
    if (!top || !(height > trusted.height && height <= top.block.header.height)) throw offerGone()
    const block = await this.#blockOf(context, top, height)
    if (!block || offerId(block.header) !== id || hasExpired(block.header, clock())) throw offerGone()
    assertSameSigners(trusted, block)
    return block
  }

  /** The own ledger has executed every change of validators, so it need not ask who signs now. */
  async #takeOwnWord(context: TrustContext, top: Claim): Promise<boolean> {
    const { trusted } = context
    await this.#replayTo(top.block.header.height)
    const height = Math.min(this.#ledger?.height() ?? 0, top.block.header.height)
    const block = height > trusted.height && (await this.#blockOf(context, top, height))
    const holds = (at: number, hash: Uint8Array) =>
      sameBytes(this.#ledger?.hashAt(at) ?? new Uint8Array(), hash)
    if (!block || hasExpired(block.header, context.clock()) || !holds(height, hashHeader(block.header)))
      return false
    if (trusted.hash && !holds(trusted.height, trusted.hash)) return false
    this.#parts.chain.accept([block])
    return true
  }

  /** Waits for as long as the own ledger makes progress. */
  async #replayTo(target: number): Promise<void> {
    const ledger = this.#ledger
    if (!ledger || ledger.height() >= target) return
    ledger.retryNow()
    if (ledger.height() === this.#stuckAt) return
    const { timeout } = timingOf(this.#parts.env)
    let last = { height: ledger.height(), at: performance.now() }
    this.#isReplaying = true
    this.#onChange()
    try {
      while (last.height < target && performance.now() - last.at < timeout) {
        await pause(REPLAY_POLL_MS)
        if (this.#ledger !== ledger) return
        if (ledger.height() > last.height) last = { height: ledger.height(), at: performance.now() }
      }
      this.#stuckAt = last.height < target ? last.height : undefined
    } finally {
      this.#isReplaying = false
    }
  }

  /** What the trusted header itself proves does not age, so one who joins a stopped network still sees a balance. */
  async #fillReplica(tips: Tip[]): Promise<void> {
    const { chain, replica, providers } = this.#parts
    const { newest } = chain
    const level = tips.find(({ signed }) => signed.header.height === newest?.header.height)
    if (newest && level) await providers.tryUse(level.peer, (gateway) => replica.catchUp(newest, gateway))
  }

  #stopped(top: Claim | undefined): SyncError {
    const age = this.#ageOf(top?.block.header ?? this.#parts.chain.trusted)
    const message = `The newest block is ${age} old. ${COMPUTER_OFF}, unless this computer's clock is ahead. You can carry on when it is back.`
    return new SyncError('stopped', 'trust_expired', message)
  }

  #blockOf(context: TrustContext, { peer }: Claim, height: number) {
    return context.providers.tryUse(peer, async (gateway) =>
      trace(context, await gateway.lightBlock(height), gateway),
    )
  }

  #ageOf({ time }: Pick<Header, 'time'>): string {
    return describePeriod(this.#parts.env.now() - toMilliseconds(time))
  }

  #context(): TrustContext {
    const { chain, providers } = this.#parts
    return { trusted: chain.trusted, providers, clock: () => chain.clock() }
  }
}
