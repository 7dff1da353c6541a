import { SottoError } from '../../../shared/errors.ts'
import type { History } from '../books/history/history.ts'
import type { Recipient, Row } from '../books/history/rows.ts'
import type { OwnNote } from '../books/notes.ts'
import type { Collection } from '../keystore/collection.ts'
import { LIFETIME_HEARTBEATS } from '../plan/expiry.ts'
import { inputsOf, plannedNote, type Step } from '../plan/plan.ts'
import type { Rings } from '../plan/rings.ts'
import type { Finding } from '../scan/finding.ts'
import type { Scope } from '../scope.ts'
import type { Outbox } from './outbox.ts'
import type { Payments } from './payments.ts'

/** The longest that release 0.1.0 let a transaction live: a day if it was signed offline, or so many heartbeats. */
const longestLife = (heartbeat: number) => Math.max(2 * 86_400_000, (LIFETIME_HEARTBEATS + 1) * heartbeat)

const notesOf = (step: Step) =>
  inputsOf(step)
    .flatMap((coin) => plannedNote(coin) ?? [])
    .map((id) => ({ id }))

/** What an own transaction did with notes. Once the ledger has lost it, nothing else can tell. */
export interface Spend {
  inputs: { id: string; poolIndex?: number; ring?: number[] }[]
  /** The ids of the own notes that it made. */
  outputs: string[]
  expiresAt: number
}

interface LostParts {
  history: History
  outbox: Outbox
  payments: Payments
  rings: Rings
}

/** The payments that were confirmed in a history which has been given up. They stay as rows marked "lost". */
export class LostPayments {
  readonly #scope: Scope
  readonly #parts: LostParts
  readonly #spends: Collection<Spend>
  /** By lost transaction, the plans to send it again that have left to be signed offline. */
  readonly #exported: Collection<Spend[]>
  readonly #dismissed: Collection<true>
  /** Judging one lost payment reads the spends of all. */
  readonly #read = new WeakMap<Row, Spend>()

  constructor(scope: Scope, parts: LostParts) {
    this.#scope = scope
    this.#parts = parts
    this.#exported = scope.history('exported-resends')
    this.#spends = scope.history('spends')
    this.#dismissed = scope.history('dismissed-losses')
  }

  /** Newest first: each receipt, and the first row of each own transaction. */
  rows(): Row[] {
    return this.#parts.history.rows
      .unconfirmed()
      .filter(
        ({ status, kind, id, transaction }) =>
          status === 'lost' && (kind === 'received' || id === transaction),
      )
      .reverse()
  }

  row(id: string): Row {
    const row = this.rows().find((each) => each.id === id)
    if (row) return row
    throw new SottoError('not_lost', 'This wallet has no lost payment with that id.', { field: 'id' })
  }

  isDismissed({ id }: Row): boolean {
    return this.#dismissed.has(id)
  }

  dismiss({ id }: Row): void {
    this.#dismissed.put(id, true)
  }

  spendOf(row: Row): Spend {
    if (!this.#read.has(row)) this.#read.set(row, this.#spends.get(row.transaction) ?? this.#recorded(row))
    return this.#read.get(row)!
  }

  /** The row, then the lost payment that it sent again, and so on back to the first. */
  lineOf(row: Row): Row[] {
    const { payments, history } = this.#parts
    const id = payments.has(row.transaction) ? payments.record(row.transaction).resends : undefined
    const earlier = id === undefined ? undefined : history.rows.find(id)
    return [row, ...(earlier ? this.lineOf(earlier) : [])]
  }

  /** Every transaction that would make this payment if it confirmed. */
  versionsOf(row: Row): Spend[] {
    return this.lineOf(row).flatMap((each) => [this.spendOf(each), ...this.exportsOf(each.transaction)])
  }

  /** Oldest first. */
  exportsOf(transaction: string): Spend[] {
    return this.#exported.get(transaction) ?? []
  }

  /** Before the plan leaves. Its transaction's id is unknown, so only its notes will tell of it. */
  noteExported(transaction: string, step: Step, expiresAt: number): void {
    const spend = { inputs: notesOf(step), outputs: [], expiresAt }
    this.#exported.put(transaction, [...this.exportsOf(transaction), spend])
  }

  /** The lost transaction whose exported plan this one was signed from. */
  resentBy({ keyImages, outgoing }: Finding): string | undefined {
    const hasItsNotes = ({ inputs }: Spend) => inputs.every(({ id }) => keyImages.includes(id))
    const isPaid = ({ address, amount }: Recipient) =>
      outgoing.some((each) => each.address === address && each.amount === amount)
    return this.rows().find(
      ({ transaction, recipients }) =>
        this.exportsOf(transaction).some(hasItsNotes) && recipients.every(isPaid),
    )?.transaction
  }

  /** For a payment made by hand, which may spend other notes than the lost one that it repeats. */
  warnings(asset: string, asked: Recipient[], now: number): string[] {
    const isAsked = ({ address, amount }: Recipient) =>
      asked.some((each) => each.address === address && each.amount === amount)
    const isRepeated = (row: Row) =>
      row.asset === asset && row.recipients.some(isAsked) && this.spendOf(row).expiresAt >= now
    return this.rows().some(isRepeated)
      ? [
          'This repeats a lost payment, and both could confirm. Send it again from the list of lost payments instead.',
        ]
      : []
  }

  /** Within the scan's write, for each transaction that it enters. A lost one may confirm after all. */
  noteConfirmed(finding: Finding & { height: number }, spent: OwnNote[]): void {
    const { history, outbox } = this.#parts
    const { id, keyImages, rings, incoming, expiresAt, height } = finding
    if (history.rows.unconfirmed().some((row) => row.transaction === id && row.status === 'lost')) {
      history.rows.dropUnconfirmed(id)
      outbox.restate(id, { status: 'confirmed', reason: null, height })
    }
    if (spent.length === 0) return
    const inputs = spent.map(({ id, poolIndex }) => ({ id, poolIndex, ring: rings[keyImages.indexOf(id)] }))
    this.#spends.put(id, { inputs, outputs: incoming.map(({ keyImage }) => keyImage), expiresAt })
  }

  /** Within the write that clears the scan's findings, after it has. */
  keep(rows: Row[]): void {
    const { history, outbox, rings } = this.#parts
    const reason = 'It was confirmed in a history that the network has given up. It can be sent again, once.'
    for (const row of rows) {
      history.add({ ...row, status: 'lost', height: null }, true)
      outbox.restate(row.transaction, { status: 'lost', reason, height: null })
      for (const { id, poolIndex, ring } of this.#spends.get(row.transaction)?.inputs ?? [])
        rings.remember(id, { poolIndex: poolIndex!, ring: ring! })
    }
  }

  /** For a transaction that release 0.1.0 scanned, as much as its payment's record tells. */
  #recorded({ transaction, time }: Row): Spend {
    const { payments, outbox } = this.#parts
    const step = payments.has(transaction) ? payments.record(transaction).parts[0]!.step : undefined
    return {
      inputs: step ? notesOf(step) : [],
      outputs: Object.values(outbox.get(transaction)?.change ?? {}),
      expiresAt: time + longestLife(this.#scope.light.parameters().heartbeatPeriod),
    }
  }
}
