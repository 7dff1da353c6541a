import type { TransactionStatus } from '../../../shared/api/history.ts'
import { toErrorData } from '../../../shared/errors.ts'
import { isPositionAction } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import type { PoolName } from '../../ledger/notes.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Tokens } from '../books/assets.ts'
import type { History } from '../books/history/history.ts'
import { accountOf, involvementIn, rowsOf } from '../books/history/rows.ts'
import type { Notes } from '../books/notes.ts'
import type { Positions } from '../books/positions.ts'
import { handlerOf, statedAmount } from '../features/table.ts'
import { NATIVE } from '../formats.ts'
import type { Collection } from '../keystore/collection.ts'
import type { Rings } from '../plan/rings.ts'
import { CHANGE_INDEX, type Finding } from '../scan/finding.ts'
import { isAtTip } from '../scan/tip.ts'
import type { Scope } from '../scope.ts'
import type { Signed } from './signing.ts'

/** The same bytes are offered again until they confirm, at first this soon and then ever less often. */
const RESEND_MS = { first: 2000, longest: 30_000 }
const MAX_REASON_LENGTH = 300
const REASONS = {
  unknown: 'No provider has answered yet. It will be sent again until it confirms or expires.',
  expired: 'It was not confirmed in time. Nothing was spent.',
  conflict: 'Another transaction used its notes or position first, perhaps from another copy of this wallet.',
}

interface OutboxParts {
  scope: Scope
  light: LightNode
  notes: Pick<Notes, 'find'>
  positions: Pick<Positions, 'find' | 'nextSequence'>
  tokens: Pick<Tokens, 'accept'>
  history: History
  rings: Pick<Rings, 'forget'>
}

/** What became of a transaction that this file sent. */
export interface Sent {
  status: TransactionStatus
  reason: string | null
  height: number | null
  /** The ids that its change notes have once it confirms. */
  change: Partial<Record<PoolName, string>>
}

/** Money that an unconfirmed transaction takes from the wallet's notes, but not from the wallet. */
interface Returning {
  account: string
  asset: string
  amount: bigint
  /** It goes into a position, and not back into notes. */
  isStake: boolean
  expiresAt: number
}

/** A transaction that could still confirm. Even a refused one could, if its provider lied. */
interface Live {
  id: string
  bytes: Uint8Array
  status: 'unknown' | 'pending' | 'refused'
  expiresAt: number
  keyImages: string[]
  position: { id: string; sequence: number } | undefined
  returning: Returning[]
}

export const isUnderWay = (status: string | undefined) => status === 'unknown' || status === 'pending'

function returningOf({ action, incoming, expiresAt }: Finding, payer: string | undefined): Returning[] {
  const flow = action && handlerOf(action).flow
  if (flow === 'collection') return []
  const notes = incoming.map((note) => ({
    account: accountOf(note),
    asset: note.asset,
    amount: note.amount,
    isStake: false,
  }))
  if (payer && action && flow === 'deposit') {
    notes.push({ account: payer, asset: NATIVE, amount: statedAmount(action) ?? 0n, isStake: true })
  }
  return notes.filter(({ amount }) => amount > 0n).map((note) => ({ ...note, expiresAt }))
}

function changeOf({ incoming }: Finding): Sent['change'] {
  const change = incoming.filter(({ index }) => index === CHANGE_INDEX)
  return Object.fromEntries(
    change.map(({ asset, keyImage }) => [asset === NATIVE ? 'native' : 'token', keyImage]),
  )
}

/** Signed transactions, from the moment they are saved until the verified stream settles them. */
export class Outbox {
  readonly #parts: OutboxParts
  readonly #sent: Collection<Sent>
  readonly #stored: Collection<Live>
  readonly #offers = new Map<string, { count: number; nextAt: number }>()
  #cached: Live[] | undefined

  constructor(parts: OutboxParts) {
    const { scope } = parts
    this.#parts = parts
    this.#sent = scope.history('sent')
    this.#stored = scope.history('outbox')
    const timer = setInterval(() => void this.#resend(), RESEND_MS.first / 2).unref()
    scope.closing.addEventListener('abort', () => clearInterval(timer), { once: true })
  }

  get(id: string): Sent | undefined {
    return this.#sent.get(id)
  }

  underWay(): string[] {
    return this.#underWay().map(({ id }) => id)
  }

  /** The ids of the notes that are being spent. */
  inputs(): Set<string> {
    return new Set(this.#underWay().flatMap(({ keyImages }) => keyImages))
  }

  holds(): Pick<Live, 'keyImages' | 'expiresAt'>[] {
    return this.#underWay()
  }

  returning(): Returning[] {
    return this.#underWay().flatMap(({ returning }) => returning)
  }

  actsOn(position: string): boolean {
    return this.#underWay().some((live) => live.position?.id === position)
  }

  /** One note of each refused transaction that has not expired. */
  contested(): Set<string> {
    return new Set(
      this.#live().flatMap(({ status, keyImages }) => (status === 'refused' ? keyImages.slice(0, 1) : [])),
    )
  }

  /** Within the write that saves its payment. Until a provider answers, its fate is unknown. */
  add({ bytes, finding }: Signed): void {
    const { history, tokens, scope } = this.#parts
    const { id, action, expiresAt, keyImages, issued } = finding
    const involvement = involvementIn(this.#parts, finding)
    const position = isPositionAction(action)
      ? { id: hexOf(action.position), sequence: action.sequence }
      : undefined
    const returning = returningOf(finding, involvement.spent[0]?.account)
    if (issued) tokens.accept(issued)
    this.#save({ id, bytes, status: 'unknown', expiresAt, keyImages, position, returning })
    this.#sent.put(id, {
      status: 'unknown',
      reason: REASONS.unknown,
      height: null,
      change: changeOf(finding),
    })
    this.#offers.set(id, { count: 0, nextAt: performance.now() + RESEND_MS.longest })
    const standing = { status: 'unknown', height: null, time: scope.host.now() } as const
    for (const row of rowsOf(finding, involvement, standing)) history.add(row, true)
  }

  /**
   * Offers a saved transaction to the network. Only a refusal of the first offer counts: a later one may
   * well be because the first went through.
   */
  async offer(id: string): Promise<void> {
    const { light, scope } = this.#parts
    const find = () => this.#underWay().find((live) => live.id === id)
    const bytes = find()?.bytes
    if (!bytes) return
    // One that was saved before a restart may have been offered then.
    const offers = { count: (this.#offers.get(id)?.count ?? 1) + 1, nextAt: Infinity }
    this.#offers.set(id, offers)
    const reply = await light.submit(bytes, scope.closing).catch(() => undefined)
    offers.nextAt = performance.now() + Math.min(RESEND_MS.longest, RESEND_MS.first * offers.count)
    const live = scope.closing.aborted ? undefined : find()
    if (live?.status !== 'unknown') return
    if (reply?.outcome === 'accepted') this.#setStatus(live, 'pending', null)
    else if (reply?.outcome === 'refused' && offers.count === 1) {
      this.#setStatus(live, 'refused', reply.error.message.slice(0, MAX_REASON_LENGTH))
    }
  }

  /** Within the scan's write, for a confirmed transaction that the ledger has lost, or has found again. */
  restate(id: string, standing: Omit<Sent, 'change'>): void {
    const sent = this.#sent.get(id)
    if (sent) this.#sent.put(id, { ...sent, ...standing })
  }

  /** Within the scan's write, once the entries before `next` are entered. True if it settled any. */
  settle(next: number): boolean {
    let hasSettled = false
    for (const live of this.#live()) {
      const fate = this.#fateOf(live, next)
      if (!fate) continue
      const { id, keyImages } = live
      this.#stored.delete(id)
      this.#forget()
      this.#offers.delete(id)
      if (fate.status === 'confirmed') {
        this.#sent.put(id, { ...this.#sent.get(id)!, ...fate, reason: null })
        this.#parts.history.rows.dropUnconfirmed(id)
        for (const image of keyImages) this.#parts.rings.forget(image)
      } else if (live.status !== 'refused') this.#record(id, fate.status, REASONS[fate.status])
      hasSettled = true
    }
    return hasSettled
  }

  #fateOf({ id, keyImages, position, expiresAt }: Live, next: number) {
    const { light, positions } = this.#parts
    const { stream } = light
    const entry = stream.findTransaction(Buffer.from(id, 'hex'))
    if (entry && entry.index >= next) return undefined
    if (entry) return { status: 'confirmed', height: entry.height } as const
    const isSpent = (image: string) => (stream.findSpend(Buffer.from(image, 'hex'))?.index ?? next) < next
    const isOvertaken = position && positions.nextSequence(position.id) > position.sequence
    if (isOvertaken || keyImages.some(isSpent)) return { status: 'conflict' } as const
    // Block times only rise, so past this header no block can take it.
    return isAtTip(light, next) && light.tip().time > expiresAt ? ({ status: 'expired' } as const) : undefined
  }

  #setStatus(live: Live, status: Live['status'], reason: string | null): void {
    const { scope } = this.#parts
    try {
      scope.file.write(() => {
        this.#save({ ...live, status })
        this.#record(live.id, status, reason)
      })
    } catch (error) {
      // The transaction has left. To fail the call now would invite paying again.
      scope.host.log.warn({ code: toErrorData(error).code }, "A provider's reply could not be saved")
    }
    this.#parts.scope.watchers.wake()
  }

  #record(id: string, status: Exclude<TransactionStatus, 'confirmed'>, reason: string | null): void {
    this.#sent.put(id, { ...this.#sent.get(id)!, status, reason })
    this.#parts.history.setStatus(id, status)
  }

  async #resend(): Promise<void> {
    const isDue = ({ id, status }: Live) =>
      status !== 'refused' && performance.now() >= (this.#offers.get(id)?.nextAt ?? 0)
    try {
      for (const live of this.#live()) if (isDue(live)) await this.offer(live.id)
    } catch (error) {
      this.#parts.scope.host.log.debug({ code: toErrorData(error).code }, 'Sending again failed')
    }
  }

  #live(): Live[] {
    return (this.#cached ??= this.#stored.values())
  }

  #underWay(): Live[] {
    return this.#live().filter(({ status }) => isUnderWay(status))
  }

  #save(live: Live): void {
    this.#stored.put(live.id, live)
    this.#forget()
  }

  #forget(): void {
    this.#cached = undefined
    this.#parts.scope.file.onRollback(() => (this.#cached = undefined))
  }
}
