import type { Call } from '../../../shared/api/method.ts'
import { pageOf, type PageRequest } from '../../../shared/api/paging.ts'
import type { Payment } from '../../../shared/api/payments.ts'
import { hasCode, SottoError, toErrorData } from '../../../shared/errors.ts'
import type { Scalar } from '../../crypto/scalar.ts'
import { unlessAborted } from '../../light/repeater.ts'
import type { Collection } from '../keystore/collection.ts'
import type { Session } from '../session.ts'
import { Queue } from '../waiting.ts'
import type { Authority } from '../wallet.ts'
import { isUnderWay } from './outbox.ts'
import { isBatch, isOutstanding, outcomeOf, type PaymentRecord, paymentView } from './payment-record.ts'
import { inputsOf, type Plan, POOLS, type Step } from './plan.ts'
import { checkUnclaimed, expiryAfter, readyStep, type Resolve } from './readiness.ts'
import { Reviews } from './reviews.ts'
import { Rings } from './rings.ts'
import type { Signed } from './signing.ts'

/** A transaction is valid for this many heartbeats, which is an hour by default, and at least a minute. */
const LIFETIME_HEARTBEATS = 60
const MIN_LIFETIME_MS = 60_000

/** A request to pay. Whichever of its keys is known already stands for the payment that it made. */
export interface Instruction {
  keys: string[]
  purpose: string | undefined
  authority: Authority
  plan(): Plan | Promise<Plan>
}

/** Takes plans through sign → save → send, and keeps a record of each. */
export class Payments {
  readonly rings: Rings
  readonly reviews: Reviews
  readonly #session: Session
  readonly #records: Collection<PaymentRecord>
  /** The ids of the batches that have parts left to confirm. */
  readonly #batches: Collection<string>
  readonly #keys: Collection<{ payment: string; purpose: string | undefined }>
  /** Held from choosing notes to saving the transaction, so that no two payments claim one note or key. */
  readonly #turns = new Queue()
  readonly #runs = new Map<string, AbortController>()
  readonly #faults = new Map<string, string>()

  constructor(session: Session) {
    this.#session = session
    this.#records = session.scope.history('payments')
    this.#batches = session.scope.history('batches')
    this.#keys = session.scope.kept('idempotency-keys')
    this.rings = new Rings(session)
    this.reviews = new Reviews(session, this.rings)
  }

  /** Returns once every transaction is sent, or the batch has paused. After the first is saved it never throws. */
  async pay(instruction: Instruction, call: Call): Promise<Payment> {
    const started = await this.#turns.run(async () => {
      const known = this.#known(instruction)
      if (known) return { id: known, spendKey: undefined }
      return this.#start(await instruction.plan(), instruction, call)
    })
    const { id, spendKey } = started
    if (spendKey === undefined) return this.#retry(id, instruction.authority, call)
    await this.#run(id, spendKey, call, true)
    return this.get(id)
  }

  /** Signs what is outstanding with the very notes that were planned, so nobody can be paid twice. */
  async resume(id: string, authority: Authority, call: Call): Promise<Payment> {
    const { status } = this.get(id)
    if (status === 'confirmed' || isUnderWay(status)) return this.get(id)
    if (status !== 'paused')
      throw new SottoError(
        'not_paused',
        `This payment cannot be resumed: it is marked ${status}. Plan it again.`,
      )
    const spendKey = await this.#session.wallet.spendKey(
      this.#record(id).parts[0]!.step!.account.key,
      authority,
    )
    await this.#session.sync(call.signal)
    if (this.get(id).status === 'paused') await this.#run(id, spendKey, call, false)
    return this.get(id)
  }

  cancel(id: string): Payment {
    const record = this.#record(id)
    if (
      !isBatch(record) ||
      !record.parts.some((part) => isOutstanding(outcomeOf(part, this.#session.outbox)))
    ) {
      throw new SottoError(
        'nothing_to_cancel',
        'All of this payment has been sent, and cannot be called back.',
      )
    }
    this.#session.scope.file.write(() => {
      this.#records.put(id, { ...record, isCancelled: true })
      this.#batches.delete(id)
    })
    this.#runs.get(id)?.abort()
    this.#session.noticeChange()
    return this.get(id)
  }

  /** Stops every batch that holds a spend key. */
  pause(): void {
    for (const run of this.#runs.values()) run.abort()
  }

  /** Saves transactions that were signed elsewhere, and sends them. `describe` may refuse them. */
  async adopt(transactions: Signed[], describe: () => PaymentRecord): Promise<Payment> {
    const { outbox, scope } = this.#session
    const { id } = transactions[0]!.finding
    const isNew = await this.#turns.run(() => {
      if (this.#records.has(id)) return false
      scope.file.write(() => {
        this.#records.put(id, describe())
        for (const signed of transactions) outbox.add(signed)
      })
      return true
    })
    this.#session.noticeChange()
    if (isNew) for (const { finding } of transactions) await outbox.offer(finding.id, true)
    return this.get(id)
  }

  get(id: string): Payment {
    return this.#view(this.#record(id))
  }

  list(request: PageRequest, onlyUnfinished: boolean) {
    if (!onlyUnfinished) {
      const { data, hasMore } = this.#records.newestFirst(request)
      return { data: data.map((record) => this.#view(record)), hasMore }
    }
    const ids = new Set([
      ...this.#batches.values(),
      ...this.#session.outbox.underWay().filter((id) => this.#records.has(id)),
    ])
    const unfinished = [...ids]
      .map((id) => this.get(id))
      .filter(({ status }) => status === 'paused' || isUnderWay(status))
    return pageOf(
      unfinished.sort((a, b) => b.created.localeCompare(a.created)),
      request,
    )
  }

  async wait(id: string, signal: AbortSignal): Promise<Payment> {
    await this.#session.watchers.until(() => !isUnderWay(this.get(id).status), signal)
    return this.get(id)
  }

  /** The notes that the outstanding parts of batches will spend. */
  reserved(): Set<string> {
    return new Set(
      this.#batches.values().flatMap((id) => {
        const record = this.#record(id)
        const resolve = this.#resolver(record)
        return record.parts
          .filter((part) => isOutstanding(outcomeOf(part, this.#session.outbox)))
          .flatMap(({ step }) =>
            POOLS.flatMap((pool) => (step![pool]?.inputs ?? []).flatMap((coin) => resolve(coin, pool) ?? [])),
          )
      }),
    )
  }

  dropFinished(): void {
    for (const id of this.#batches.values()) if (this.get(id).status === 'confirmed') this.#batches.delete(id)
  }

  #known({ keys, purpose }: Instruction): string | undefined {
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
    if (!this.#records.has(known.payment)) {
      throw refuse(
        'idempotency_used',
        `That key was used for transaction ${known.payment}. Look it up in the history.`,
      )
    }
    for (const key of keys) if (!this.#keys.has(key)) this.#keys.put(key, known)
    return known.payment
  }

  /** A repeated request carries a paused batch on if it may sign, and otherwise only reports. */
  async #retry(id: string, authority: Authority, call: Call): Promise<Payment> {
    if (this.get(id).status === 'paused') {
      return this.resume(id, authority, call).catch((error: unknown) => {
        if (hasCode(error, 'wrong_password')) throw error
        return this.get(id)
      })
    }
    if (authority.password !== undefined) await this.#session.wallet.checkPassword(authority.password)
    return this.get(id)
  }

  async #start(plan: Plan, { keys, authority }: Instruction, call: Call) {
    const { wallet, outbox, scope } = this.#session
    const { asset, amount, steps, purpose } = plan
    const spendKey = await wallet.spendKey(steps[0]!.account.key, authority)
    await this.#session.ready()
    checkUnclaimed(this.#session, plan)
    const signed = await this.#sign(steps[0]!, spendKey, call.signal, (done, total) =>
      call.progress('Signing', done, total),
    )
    checkUnclaimed(this.#session, plan)
    const { id } = signed.finding
    const parts = steps.map((step, i) => ({
      step,
      fee: step.fee,
      recipients: step.payments.length,
      attempts: i === 0 ? [id] : [],
    }))
    scope.file.write(() => {
      outbox.add(signed)
      this.#records.put(id, { id, created: scope.host.now(), asset, amount, parts, isCancelled: false })
      if (steps.length > 1) this.#batches.put(id, id)
      for (const key of keys) this.#keys.put(key, { payment: id, purpose })
    })
    return { id, spendKey }
  }

  async #sign(
    step: Step,
    spendKey: Scalar,
    signal: AbortSignal,
    onProgress: (done: number, total: number) => void,
    resolve?: Resolve,
  ) {
    const session = this.#session
    const lifetime = Math.max(
      MIN_LIFETIME_MS,
      LIFETIME_HEARTBEATS * session.light.parameters().heartbeatPeriod,
    )
    const order = this.rings.order(readyStep(session, step, resolve), expiryAfter(session, lifetime))
    const job = { order, spendKey, keys: session.keysOf(step.account.key), readers: session.allKeys() }
    const signed = await session.scope.host.sign(job, signal, onProgress)
    signal.throwIfAborted()
    readyStep(session, step, resolve)
    return signed
  }

  /** Sends the parts in order, and stops at the first that fails. */
  async #run(id: string, spendKey: Scalar, call: Call, isNew: boolean): Promise<void> {
    const { outbox, scope, wallet } = this.#session
    const stop = new AbortController()
    const signal = AbortSignal.any([stop.signal, call.signal, scope.closing])
    this.#runs.set(id, stop)
    this.#faults.delete(id)
    this.#session.noticeChange()
    try {
      if (isNew) await unlessAborted(outbox.offer(id, true), signal)
      const { parts } = this.#record(id)
      for (let i = isNew ? 1 : 0; i < parts.length; i++) {
        if (!isOutstanding(outcomeOf(parts[i]!, outbox))) continue
        call.progress('Sending', i, parts.length)
        if (!(await this.#isTurnOf(id, i, signal))) break
        wallet.touch()
        const attempt = await this.#turns.run(() => this.#attempt(id, i, spendKey, signal))
        await unlessAborted(outbox.offer(attempt, true), signal)
      }
    } catch (error) {
      if (!signal.aborted) this.#faults.set(id, toErrorData(error).message)
    } finally {
      this.#runs.delete(id)
      this.#session.noticeChange()
    }
  }

  /** Waits for the change that a part spends. False if an earlier part has failed. */
  async #isTurnOf(id: string, index: number, signal: AbortSignal): Promise<boolean> {
    const { outbox, watchers } = this.#session
    const { parts } = this.#record(id)
    const awaited = inputsOf(parts[index]!.step!).flatMap((coin) =>
      'changeOf' in coin ? parts[coin.changeOf]! : [],
    )
    await watchers.until(() => !awaited.some((part) => isUnderWay(outcomeOf(part, outbox)?.status)), signal)
    return !parts.slice(0, index).some((part) => isOutstanding(outcomeOf(part, outbox)))
  }

  async #attempt(id: string, index: number, spendKey: Scalar, signal: AbortSignal): Promise<string> {
    const { outbox, scope } = this.#session
    const record = this.#record(id)
    const part = record.parts[index]!
    const signed = await this.#sign(part.step!, spendKey, signal, () => {}, this.#resolver(record))
    part.attempts.push(signed.finding.id)
    scope.file.write(() => {
      outbox.add(signed)
      this.#records.put(id, record)
    })
    this.#session.noticeChange()
    return signed.finding.id
  }

  #resolver({ parts }: PaymentRecord): Resolve {
    return (coin, pool) =>
      'note' in coin ? coin.note : outcomeOf(parts[coin.changeOf]!, this.#session.outbox)?.change[pool]
  }

  #record(id: string): PaymentRecord {
    const record = this.#records.get(id)
    if (!record)
      throw new SottoError('unknown_payment', 'No payment with that id was sent from this wallet file.', {
        field: 'id',
      })
    return record
  }

  #view(record: PaymentRecord): Payment {
    const { outbox, light } = this.#session
    return paymentView(record, {
      outbox,
      coin: light.nativeAsset(),
      isRunning: this.#runs.has(record.id),
      fault: this.#faults.get(record.id),
    })
  }
}
