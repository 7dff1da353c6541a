import { pageOf, type PageRequest } from '../../../shared/api/paging.ts'
import type { Payment } from '../../../shared/api/payments.ts'
import { SottoError } from '../../../shared/errors.ts'
import { markAsset } from '../books/assets.ts'
import type { Collection } from '../keystore/collection.ts'
import { POOLS } from '../plan/plan.ts'
import type { Resolve } from '../plan/readiness.ts'
import type { Scope } from '../scope.ts'
import { isUnderWay, type Outbox } from './outbox.ts'
import { isBatch, isOutstanding, outcomeOf, type PaymentRecord, paymentView } from './payment-record.ts'
import type { Runs } from './runs.ts'

const isUnfinished = ({ status }: Payment) => status === 'paused' || isUnderWay(status)

/** The record of the payments that this file sent. */
export class Payments {
  readonly #scope: Scope
  readonly #outbox: Outbox
  readonly #runs: Runs
  readonly #records: Collection<PaymentRecord>
  /** The ids of the payments of several transactions that have some left to confirm. */
  readonly #batches: Collection<string>
  readonly #keys: Collection<{ payment: string; purpose: string | undefined }>

  constructor(scope: Scope, outbox: Outbox, runs: Runs) {
    this.#scope = scope
    this.#outbox = outbox
    this.#runs = runs
    this.#records = scope.history('payments')
    this.#batches = scope.history('batches')
    this.#keys = scope.kept('idempotency-keys')
  }

  has(id: string): boolean {
    return this.#records.has(id)
  }

  record(id: string): PaymentRecord {
    const record = this.#records.get(id)
    if (record) return record
    throw new SottoError('unknown_payment', 'No payment with that id was sent from this wallet file.', {
      field: 'id',
    })
  }

  /** Within a write. */
  save(record: PaymentRecord): void {
    this.#records.put(record.id, record)
    if (record.parts.length > 1 && !record.isCancelled) this.#batches.put(record.id, record.id)
    else this.#batches.delete(record.id)
  }

  /** Within the write that first saves the payment. */
  claimKeys(keys: string[], payment: string, purpose: string | undefined): void {
    for (const key of keys) if (!this.#keys.has(key)) this.#keys.put(key, { payment, purpose })
  }

  /** The payment that any of these keys has made, for which all of them then stand. */
  madeWith(keys: string[], purpose: string | undefined): string | undefined {
    const [known] = keys.flatMap((key) => this.#keys.get(key) ?? [])
    if (!known) return undefined
    const refuse = (code: string, message: string) =>
      new SottoError(code, message, { field: 'idempotencyKey' })
    if (purpose !== undefined && known.purpose !== purpose) {
      throw refuse(
        'idempotency_mismatch',
        'That idempotency key was used for a different payment. Use a new key.',
      )
    }
    if (!this.has(known.payment)) {
      throw refuse(
        'idempotency_used',
        `That key was used for transaction ${known.payment}. Look it up in the history.`,
      )
    }
    this.claimKeys(keys, known.payment, known.purpose)
    return known.payment
  }

  get(id: string): Payment {
    return this.#view(this.record(id))
  }

  list(request: PageRequest, onlyUnfinished: boolean) {
    if (!onlyUnfinished) {
      const { data, hasMore } = this.#records.newestFirst(request)
      return { data: data.map((record) => this.#view(record)), hasMore }
    }
    const ids = new Set([...this.#batches.values(), ...this.#outbox.underWay().filter((id) => this.has(id))])
    const unfinished = [...ids].map((id) => this.get(id)).filter(isUnfinished)
    return pageOf(
      unfinished.sort((a, b) => b.created.localeCompare(a.created)),
      request,
    )
  }

  async wait(id: string, signal: AbortSignal): Promise<Payment> {
    await this.#scope.watchers.until(() => !isUnderWay(this.get(id).status), signal)
    return this.get(id)
  }

  /** The notes that the outstanding parts of batches will spend. */
  reserved(): string[] {
    return this.#batches.values().flatMap((id) => {
      const record = this.record(id)
      if (!isBatch(record)) return []
      const resolve = this.resolver(record)
      return record.parts
        .filter((part) => isOutstanding(outcomeOf(part, this.#outbox)))
        .flatMap(({ step }) =>
          POOLS.flatMap((pool) => (step![pool]?.inputs ?? []).flatMap((coin) => resolve(coin, pool) ?? [])),
        )
    })
  }

  resolver({ parts }: PaymentRecord): Resolve {
    return (coin, pool) =>
      'note' in coin ? coin.note : outcomeOf(parts[coin.changeOf]!, this.#outbox)?.change[pool]
  }

  dropFinished(): void {
    for (const id of this.#batches.values()) if (!isUnfinished(this.get(id))) this.#batches.delete(id)
  }

  #view(record: PaymentRecord): Payment {
    const { light } = this.#scope
    const asset = markAsset(light, record.asset)
    return paymentView(
      { ...record, asset },
      { outbox: this.#outbox, coin: light.nativeAsset(), ...this.#runs.progressOf(record.id) },
    )
  }
}
