import type { Hold } from '../../../shared/api/signer.ts'
import { FOR_BLOCK, type SignedHeader, voteAt } from '../../ledger/consensus/commit.ts'
import { hashHeader, type Header } from '../../ledger/consensus/header.ts'
import { toMilliseconds } from '../../ledger/consensus/time.ts'
import { addressOf, findSigner } from '../../ledger/consensus/validator-set.ts'
import { isSignedBy } from '../../ledger/consensus/vote.ts'
import { stakingSlots } from '../../ledger/features/staking/records.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { find, slots } from '../../ledger/records.ts'
import type { Application } from '../application.ts'
import { isEmbeddedAt } from '../engines/embedded.ts'
import { SigningMark } from '../engines/signing-mark.ts'
import {
  markPathIn,
  newSignerState,
  placeOf,
  readSignerFile,
  type SignerState,
  writeSignerFile,
} from './signer-file.ts'

const MAX_LEAP_MS = 30 * 86_400_000
/** The operator's word for the clock covers the next block, and not a later leap. */
const LEAP_WORD_MS = 600_000

interface GuardOptions {
  folder: string
  consensusKey: Uint8Array
  now(): number
  /** Something that the hold depends on has changed. */
  onChange(): void
}

/** Whether this node's key may sign the next block, and if not, why. */
export class Guard {
  readonly #application: Application
  readonly #options: GuardOptions
  readonly #id: Uint8Array
  readonly #mark: SigningMark
  readonly #place: string
  #state: SignerState
  /** The key did not sign when the node started, and nothing in this folder says that it is meant to sign here. */
  #isUnprepared: boolean
  #leapUntil = 0

  constructor(application: Application, options: GuardOptions) {
    this.#application = application
    this.#options = options
    this.#id = addressOf(options.consensusKey)
    this.#mark = new SigningMark(markPathIn(options.folder))
    this.#place = placeOf(options.folder)
    const stored = readSignerFile(options.folder)
    this.#state = stored ?? newSignerState()
    this.#isUnprepared = !stored && !this.hasSigningKey
    if (!stored && this.#isUnstampedCopy()) this.#state = newSignerState('copy')
  }

  /** The key is a validator's, or is about to be. */
  get hasSigningKey(): boolean {
    const application = this.#application
    const next = application.last.height + 1
    if (findSigner(application.signersAt(next), this.#id)) return true
    // The ledger of a signer that took over may end before it did.
    if (isEmbeddedAt(application, next)) return this.wantedHeight !== null
    const status = find(application.state(), stakingSlots.validator(this.#id))?.status
    return status === 'registered' || status === 'jailed'
  }

  /** The last block that this key signed for the embedded engine, once the signing has moved to another. */
  get lastHeight(): number | undefined {
    const application = this.#application
    const { height } = this.#mark
    if (height === 0 || height > application.last.height) return undefined
    const signs = (at: number) => !!findSigner(application.signersAt(at), this.#id)
    // A crash may have come between storing the last block and marking it.
    const last = signs(height + 1) ? height + 1 : height
    return last <= application.last.height &&
      signs(last) &&
      !signs(last + 1) &&
      isEmbeddedAt(application, last + 1)
      ? last
      : undefined
  }

  /** The last block is above the record of what this key has signed. */
  get isUnmarked(): boolean {
    return this.#mark.height < this.#application.last.height
  }

  /** What would hold this key if the signing came to it now. */
  get storedHold(): SignerState['hold'] {
    return this.#state.hold
  }

  get reason(): Hold['reason'] | undefined {
    const reason =
      this.#state.hold ??
      (this.#isUnprepared && isEmbeddedAt(this.#application, this.#application.last.height + 1)
        ? 'copy'
        : null) ??
      (this.laterHeight !== null ? 'behind' : this.mayDate(this.#options.now()) ? undefined : 'clock')
    return reason && this.hasSigningKey ? reason : undefined
  }

  get standsBy(): boolean {
    return this.#state.standsBy
  }

  get laterHeight(): number | null {
    return this.#state.hold === 'forked' ? this.#state.rivalHeight : this.wantedHeight
  }

  /** The highest block that this key has signed and that may continue this ledger, whatever rival is known. */
  get wantedHeight(): number | null {
    const height = Math.max(this.#mark.height, this.#state.height)
    return height > this.#application.last.height ? height : null
  }

  /** The most full copies that members reported in one day. */
  get copies(): number {
    return this.#state.copies
  }

  /** The folder lies where the key last signed, so if it is a copy it has replaced its original. */
  get isInPlace(): boolean {
    return this.#state.place === this.#place
  }

  mayDate(time: number): boolean {
    const application = this.#application
    const leap = time - application.last.time
    if (leap <= MAX_LEAP_MS || time <= this.#leapUntil) return true
    return leap <= MAX_LEAP_MS + application.read(slots.parameters).heartbeatPeriod
  }

  /** Records that the key has signed up to the last block, and outdates every copy of the folder made so far. */
  stamp(copies: number): void {
    const { height } = this.#application.last
    if (this.#mark.height < height && isEmbeddedAt(this.#application, height)) this.#mark.height = height
    this.#state = {
      ...this.#state,
      height: this.#mark.height,
      place: this.#place,
      copies: Math.max(copies, this.#state.copies),
    }
    writeSignerFile(this.#options.folder, this.#state)
    this.#isUnprepared = false
  }

  /** Records that the key is to take the signing over in this folder, and in no copy of it. */
  prepare(): void {
    this.#change({})
  }

  /** Takes a block that has been fetched and stored. If this key signed it elsewhere, it must not go on unasked. */
  noticeFetched(signed: SignedHeader): void {
    const { height } = signed.header
    const isNews = height > Math.max(this.#mark.height, this.#state.height)
    if (isNews && isEmbeddedAt(this.#application, height) && this.#hasSigned(signed))
      this.#change({ hold: this.#state.hold ?? 'overtaken' }, height)
  }

  /**
   * Takes a header from anyone. Only this key's own signature on one that the ledger lacks has any effect.
   * Says whether it is such a one, and may continue this ledger.
   */
  show(signed: SignedHeader): boolean {
    const { header } = signed
    const { hold, rivalHeight, abandonedUntil } = this.#state
    // Under CometBFT a vote travels before its block is stored, and a vote of a failed round is no history.
    const isEmbedded = isEmbeddedAt(this.#application, header.height)
    const time = toMilliseconds(header.time)
    if ((!isEmbedded && !hold) || time <= abandonedUntil) return false
    const shownTime = Math.max(time, this.#state.shownTime)
    const standing = this.#standingOf(header)
    if (standing === 'known' || !this.#hasSigned(signed)) return false
    if (standing === 'rival') {
      const isNews = hold !== 'forked' || header.height > rivalHeight || time > this.#state.shownTime
      if (isEmbedded && isNews)
        this.#change({ hold: 'forked', rivalHeight: Math.max(rivalHeight, header.height), shownTime })
    } else if (header.height > (this.wantedHeight ?? 0)) {
      this.#change({ hold: hold ?? 'overtaken', shownTime }, header.height)
    }
    return standing === 'later'
  }

  standBy(copies: number): void {
    const hold = this.#state.hold === 'forked' ? 'forked' : 'standby'
    this.#change({ hold, standsBy: true, copies: Math.max(copies, this.#state.copies) })
  }

  recall(): void {
    const { hold } = this.#state
    this.#change({ hold: hold === 'standby' ? 'recovered' : hold, standsBy: false })
  }

  /** Ends the present hold, and no other that lies behind it. */
  release({ byOperator }: { byOperator: boolean }): void {
    if (this.reason !== 'clock')
      return this.#change({ hold: null, standsBy: false, ...(byOperator && { copies: 0 }) })
    this.#leapUntil = this.#options.now() + LEAP_WORD_MS
    this.#options.onChange()
  }

  /** Gives up all that this key has signed until now outside this ledger. */
  abandon(): void {
    const now = this.#options.now()
    // A clock that has leapt would give up the blocks still to be signed too, and no header could stop this key.
    const abandonedUntil = Math.max(
      this.mayDate(now) ? now : 0,
      this.#state.shownTime,
      this.#state.abandonedUntil,
    )
    const hold = this.#state.hold ?? 'overtaken'
    this.#change(
      { hold: hold === 'forked' ? 'overtaken' : hold, rivalHeight: 0, abandonedUntil },
      this.#application.last.height,
    )
  }

  /** A hold counts even if the disk will not take it. Nothing else does. */
  #change(change: Partial<SignerState>, markHeight?: number): void {
    const state = { ...this.#state, ...change, height: markHeight ?? this.#state.height }
    if (state.hold) this.#state = state
    try {
      writeSignerFile(this.#options.folder, state)
      this.#state = state
      this.#isUnprepared = false
      if (markHeight !== undefined) this.#mark.height = markHeight
    } finally {
      this.#options.onChange()
    }
  }

  #standingOf(header: Header): 'known' | 'later' | 'rival' {
    const { last, archive } = this.#application
    if (header.height <= last.height) {
      const own = archive.meta(header.height)?.commit.blockId.hash
      return !own || sameBytes(own, hashHeader(header)) ? 'known' : 'rival'
    }
    if (last.height === 0 || !isEmbeddedAt(this.#application, header.height)) return 'later'
    const isOtherChild =
      header.height === last.height + 1 && !sameBytes(header.lastBlockId.hash, last.blockHash)
    return isOtherChild || toMilliseconds(header.time) <= last.time ? 'rival' : 'later'
  }

  #hasSigned({ header, commit }: SignedHeader): boolean {
    const index = commit.signatures.findIndex(
      ({ flag, validator }) => flag === FOR_BLOCK && sameBytes(validator, this.#id),
    )
    return (
      index >= 0 &&
      commit.height === header.height &&
      sameBytes(commit.blockId.hash, hashHeader(header)) &&
      isSignedBy(this.#options.consensusKey, this.#application.chainId, voteAt(commit, index))
    )
  }

  /** Release 0.1.0 stamped nothing, and marked only the embedded engine's blocks. */
  #isUnstampedCopy(): boolean {
    const { last } = this.#application
    if (last.height < 2 || !isEmbeddedAt(this.#application, last.height + 1) || !this.hasSigningKey)
      return false
    return (
      this.#mark.height === 0 || this.#mark.wasCopied({ lastBlockTime: last.time, now: this.#options.now() })
    )
  }
}
