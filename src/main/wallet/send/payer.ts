import type { Call } from '../../../shared/api/method.ts'
import type { Payment } from '../../../shared/api/payments.ts'
import { hasCode, SottoError, toErrorData } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { Scalar } from '../../crypto/scalar.ts'
import type { Session } from '../session.ts'
import { Queue } from '../waiting.ts'
import type { Authority } from '../keys/wallet.ts'
import { isUnderWay } from './outbox.ts'
import { isBatch, isOutstanding, outcomeOf, type PaymentRecord } from './payment-record.ts'
import { inputsOf, type Plan, type Step } from '../plan/plan.ts'
import { checkUnclaimed, paymentExpiry, readyStep, type Resolve } from '../plan/readiness.ts'
import type { Signed } from './signing.ts'

/** A request to pay. Whichever of its keys is known already stands for the payment that it made. */
interface Instruction {
  keys: string[]
  purpose: string | undefined
  authority: Authority
  plan(signal: AbortSignal): Plan | Promise<Plan>
}

/** A call that also ends when the session closes. `locked` fires if the wallet is locked meanwhile. */
type Errand = Call & { locked: AbortSignal }

/** Takes plans through sign → save → send. */
export class Payer {
  readonly #session: Session
  /** Held from choosing notes to saving the transaction, so that no two payments claim one note or key. */
  readonly #turns = new Queue()
  readonly #errands = new Set<Promise<unknown>>()
  readonly #runs = new Map<string, AbortController>()
  readonly #faults = new Map<string, string>()
  #locking = new AbortController()

  constructor(session: Session) {
    this.#session = session
  }

  /** Returns once every transaction is sent, or the batch has paused. An error means that nothing was sent. */
  pay(instruction: Instruction, call: Call): Promise<Payment> {
    const { payments } = this.#session
    return this.#errand(call, async (errand) => {
      const { id, spendKey } = await this.#turns.run(async () => {
        const known = payments.madeWith(instruction.keys, instruction.purpose)
        return known ? { id: known, spendKey: undefined } : this.#start(instruction, errand)
      })
      if (spendKey === undefined) await this.#repeat(id, instruction.authority, errand)
      else await this.#run(id, spendKey, errand, true)
      return payments.get(id)
    })
  }

  /** Signs what is outstanding with the very notes that were planned, so nobody can be paid twice. */
  resume(id: string, authority: Authority, call: Call): Promise<Payment> {
    return this.#errand(call, async (errand) => {
      const { status } = this.#session.payments.get(id)
      if (status === 'paused') await this.#resume(id, authority, errand)
      else if (status !== 'confirmed' && !isUnderWay(status)) {
        const advice =
          status === 'lost'
            ? 'Send it again from the list of lost payments.'
            : status === 'cancelled' || status === 'partial'
              ? 'Pay only those who were not paid.'
              : 'Plan it again.'
        throw new SottoError(
          'not_paused',
          `This payment cannot be resumed: it is marked ${status}. ${advice}`,
        )
      }
      return this.#session.payments.get(id)
    })
  }

  cancel(id: string): Payment {
    const { payments, outbox, scope } = this.#session
    const record = payments.record(id)
    if (!isBatch(record) || !record.parts.some((part) => isOutstanding(outcomeOf(part, outbox)))) {
      throw new SottoError(
        'nothing_to_cancel',
        'All of this payment has been sent, and cannot be called back.',
      )
    }
    scope.file.write(() => payments.save({ ...record, isCancelled: true }))
    this.#runs.get(id)?.abort()
    this.#session.noticeChange()
    return payments.get(id)
  }

  /** Saves transactions that were signed elsewhere, and sends them. `describe` may refuse them. */
  adopt(transactions: Signed[], describe: () => PaymentRecord, call: Call): Promise<Payment> {
    const { payments, outbox } = this.#session
    const { id } = transactions[0]!.finding
    return this.#errand(call, async () => {
      await this.#turns.run(() => payments.has(id) || this.#save(describe(), transactions))
      for (const { finding } of transactions) await outbox.offer(finding.id)
      return payments.get(id)
    })
  }

  /** Stops every batch, so that none holds a spend key. */
  pause(): void {
    this.#locking.abort()
    this.#locking = new AbortController()
  }

  /** Whether a payment is being sent now, and what stopped it last. */
  progressOf(id: string) {
    return { isRunning: this.#runs.has(id), fault: this.#faults.get(id) }
  }

  /** Resolves when the calls under way have ended, so that each can still say what it sent. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#errands)
  }

  #errand(call: Call, work: (errand: Errand) => Promise<Payment>): Promise<Payment> {
    const signal = AbortSignal.any([call.signal, this.#session.scope.closing])
    const errand = work({ progress: call.progress, signal, locked: this.#locking.signal })
    this.#errands.add(errand)
    return errand.finally(() => this.#errands.delete(errand))
  }

  async #start({ plan: makePlan, keys, authority }: Instruction, errand: Errand) {
    const { wallet, payments, scope } = this.#session
    const plan = await makePlan(errand.signal)
    const { asset, amount, steps, purpose, resends } = plan
    const spendKey = await wallet.spendKey(steps[0]!.account.key, authority)
    checkUnclaimed(this.#session, plan)
    const signed = await this.#sign(steps[0]!, spendKey, errand)
    checkUnclaimed(this.#session, plan)
    const { id } = signed.finding
    const parts = steps.map((step, i) => ({
      step,
      fee: step.fee,
      recipients: step.payments.length,
      attempts: i === 0 ? [id] : [],
    }))
    scope.file.write(() => {
      const created = scope.host.now()
      this.#save({ id, created, asset, amount, parts, isCancelled: false, resends }, [signed])
      payments.claimKeys(keys, id, purpose)
    })
    return { id, spendKey }
  }

  /** A repeated request carries a paused batch on if it may sign, and otherwise only reports. */
  async #repeat(id: string, authority: Authority, errand: Errand): Promise<void> {
    const { payments, wallet } = this.#session
    if (payments.get(id).status === 'paused') {
      await this.#resume(id, authority, errand).catch((error: unknown) => {
        if (hasCode(error, 'wrong_password')) throw error
      })
    } else if (authority.password !== undefined) await wallet.checkPassword(authority.password)
  }

  async #resume(id: string, authority: Authority, errand: Errand): Promise<void> {
    const { payments, wallet } = this.#session
    const spendKey = await wallet.spendKey(payments.record(id).parts[0]!.step!.account.key, authority)
    await this.#session.sync(errand.signal)
    if (payments.get(id).status === 'paused') await this.#run(id, spendKey, errand, false)
  }

  /** Sends the parts in order, and stops at the first that fails. Never throws. */
  async #run(id: string, spendKey: Scalar, errand: Errand, isNew: boolean): Promise<void> {
    const { outbox, payments, wallet } = this.#session
    const stop = new AbortController()
    const signal = AbortSignal.any([stop.signal, errand.signal, errand.locked])
    this.#runs.set(id, stop)
    this.#faults.delete(id)
    try {
      if (isNew) await unlessAborted(outbox.offer(id), errand.signal)
      const { parts } = payments.record(id)
      for (let i = isNew ? 1 : 0; i < parts.length; i++) {
        if (!isOutstanding(outcomeOf(parts[i]!, outbox))) continue
        errand.progress('Sending', i, parts.length)
        if (!(await this.#isTurnOf(id, i, signal))) break
        wallet.touch()
        const attempt = await this.#turns.run(() => this.#attempt(id, i, spendKey, signal))
        await unlessAborted(outbox.offer(attempt), signal)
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
    const { outbox, payments, watchers } = this.#session
    const { parts } = payments.record(id)
    const awaited = inputsOf(parts[index]!.step!).flatMap((coin) =>
      'changeOf' in coin ? parts[coin.changeOf]! : [],
    )
    await watchers.until(() => !awaited.some((part) => isUnderWay(outcomeOf(part, outbox)?.status)), signal)
    return !parts.slice(0, index).some((part) => isOutstanding(outcomeOf(part, outbox)))
  }

  async #attempt(id: string, index: number, spendKey: Scalar, signal: AbortSignal): Promise<string> {
    const { payments } = this.#session
    const record = payments.record(id)
    const part = record.parts[index]!
    const signed = await this.#sign(
      part.step!,
      spendKey,
      { signal, progress() {} },
      payments.resolver(record),
    )
    part.attempts.push(signed.finding.id)
    this.#save(record, [signed])
    return signed.finding.id
  }

  /** Checks the step before and after, since the scan goes on meanwhile. */
  async #sign(step: Step, spendKey: Scalar, { signal, progress }: Call, resolve?: Resolve): Promise<Signed> {
    const session = this.#session
    const order = session.rings.order(readyStep(session, step, resolve), paymentExpiry(session))
    const job = { order, spendKey, keys: session.keysOf(step.account.key), readers: session.allKeys() }
    const signed = await session.scope.host.sign(job, signal, (done, total) =>
      progress('Signing', done, total),
    )
    signal.throwIfAborted()
    readyStep(session, step, resolve)
    return signed
  }

  #save(record: PaymentRecord, transactions: Signed[]): void {
    const { outbox, payments, scope } = this.#session
    scope.file.write(() => {
      for (const signed of transactions) outbox.add(signed)
      payments.save(record)
      scope.file.afterCommit(() => this.#session.noticeChange())
    })
  }
}
