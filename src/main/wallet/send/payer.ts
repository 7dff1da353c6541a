import type { Call } from '../../../shared/api/method.ts'
import type { Payment } from '../../../shared/api/payments.ts'
import { hasCode, SottoError, toErrorData } from '../../../shared/errors.ts'
import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { Scalar } from '../../crypto/scalar.ts'
import type { Authority, Wallet } from '../keys/wallet.ts'
import { paymentExpiry } from '../plan/expiry.ts'
import { inputsOf, type Plan, type Step } from '../plan/plan.ts'
import { checkUnclaimed, type ReadinessParts, readyStep, type Resolve } from '../plan/readiness.ts'
import type { Rings } from '../plan/rings.ts'
import { Queue } from '../queue.ts'
import type { ScanLoop } from '../scan/scan-loop.ts'
import type { Scope } from '../scope.ts'
import { isUnderWay, type Outbox } from './outbox.ts'
import { isBatch, isOutstanding, outcomeOf, type PaymentRecord } from './payment-record.ts'
import type { Payments } from './payments.ts'
import type { Runs } from './runs.ts'
import type { Signed, SigningWorkers } from './signing.ts'

interface PayerParts extends ReadinessParts {
  scope: Scope
  wallet: Wallet
  outbox: Outbox
  payments: Payments
  rings: Pick<Rings, 'order'>
  scanning: Pick<ScanLoop, 'sync'>
}

/** A request to pay. Whichever of its keys is known already stands for the payment that it made. */
interface Instruction {
  keys: string[]
  purpose: string | undefined
  authority: Authority
  plan(signal: AbortSignal): Plan | Promise<Plan>
}

/** A call that also ends when the session closes. `locked` fires if the wallet is locked meanwhile. */
type PaymentCall = Call & { locked: AbortSignal }

/** Takes plans through sign → save → send. */
export class Payer {
  readonly #deps: PayerParts
  readonly #runs: Runs
  readonly #workers: SigningWorkers
  /** Held from choosing notes to saving the transaction, so that no two payments claim one note or key. */
  readonly #queue = new Queue()
  readonly #calls = new Set<Promise<unknown>>()
  #locking = new AbortController()

  constructor(deps: PayerParts, runs: Runs, workers: SigningWorkers) {
    this.#deps = deps
    this.#runs = runs
    this.#workers = workers
  }

  /** Returns once every transaction is sent, or the batch has paused. An error means that nothing was sent. */
  pay(instruction: Instruction, request: Call): Promise<Payment> {
    const { payments } = this.#deps
    return this.#track(request, async (call) => {
      const { id, spendKey } = await this.#queue.run(async () => {
        const known = payments.madeWith(instruction.keys, instruction.purpose)
        return known ? { id: known, spendKey: undefined } : this.#start(instruction, call)
      })
      if (spendKey === undefined) await this.#repeat(id, instruction.authority, call)
      else await this.#run(id, spendKey, call, true)
      return payments.get(id)
    })
  }

  /** Signs what is outstanding with the very notes that were planned, so nobody can be paid twice. */
  resume(id: string, authority: Authority, request: Call): Promise<Payment> {
    return this.#track(request, async (call) => {
      const { status } = this.#deps.payments.get(id)
      if (status === 'paused') await this.#resume(id, authority, call)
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
      return this.#deps.payments.get(id)
    })
  }

  cancel(id: string): Payment {
    const { payments, outbox, scope } = this.#deps
    const record = payments.record(id)
    if (!isBatch(record) || !record.parts.some((part) => isOutstanding(outcomeOf(part, outbox)))) {
      throw new SottoError(
        'nothing_to_cancel',
        'All of this payment has been sent, and cannot be called back.',
      )
    }
    scope.file.write(() => payments.save({ ...record, isCancelled: true }))
    this.#runs.stop(id)
    this.#deps.scope.watchers.wake()
    return payments.get(id)
  }

  /** Saves transactions that were signed elsewhere, and sends them. `describe` may refuse them. */
  adopt(transactions: Signed[], describe: () => PaymentRecord, request: Call): Promise<Payment> {
    const { payments, outbox } = this.#deps
    const { id } = transactions[0]!.finding
    return this.#track(request, async () => {
      await this.#queue.run(() => payments.has(id) || this.#save(describe(), transactions))
      for (const { finding } of transactions) await outbox.offer(finding.id)
      return payments.get(id)
    })
  }

  /** Stops every batch, so that none holds a spend key. */
  pause(): void {
    this.#locking.abort()
    this.#locking = new AbortController()
  }

  /** Resolves when the calls under way have ended, so that each can still say what it sent. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#calls)
  }

  #track(request: Call, work: (call: PaymentCall) => Promise<Payment>): Promise<Payment> {
    const signal = AbortSignal.any([request.signal, this.#deps.scope.closing])
    const result = work({ progress: request.progress, signal, locked: this.#locking.signal })
    this.#calls.add(result)
    return result.finally(() => this.#calls.delete(result))
  }

  async #start({ plan: makePlan, keys, authority }: Instruction, call: PaymentCall) {
    const { wallet, payments, scope } = this.#deps
    const plan = await makePlan(call.signal)
    const { asset, amount, steps, purpose, resends } = plan
    const spendKey = await wallet.spendKey(steps[0]!.account.key, authority)
    checkUnclaimed(this.#deps, plan)
    const signed = await this.#sign(steps[0]!, spendKey, call)
    checkUnclaimed(this.#deps, plan)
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
  async #repeat(id: string, authority: Authority, call: PaymentCall): Promise<void> {
    const { payments, wallet } = this.#deps
    if (payments.get(id).status === 'paused') {
      await this.#resume(id, authority, call).catch((error: unknown) => {
        if (hasCode(error, 'wrong_password')) throw error
      })
    } else if (authority.password !== undefined) await wallet.checkPassword(authority.password)
  }

  async #resume(id: string, authority: Authority, call: PaymentCall): Promise<void> {
    const { payments, wallet } = this.#deps
    const spendKey = await wallet.spendKey(payments.record(id).parts[0]!.step!.account.key, authority)
    await this.#deps.scanning.sync(call.signal)
    if (payments.get(id).status === 'paused') await this.#run(id, spendKey, call, false)
  }

  /** Sends the parts in order, and stops at the first that fails. Never throws. */
  async #run(id: string, spendKey: Scalar, call: PaymentCall, isNew: boolean): Promise<void> {
    const { outbox, payments, wallet } = this.#deps
    const signal = AbortSignal.any([this.#runs.begin(id), call.signal, call.locked])
    try {
      if (isNew) await unlessAborted(outbox.offer(id), call.signal)
      const { parts } = payments.record(id)
      for (let i = isNew ? 1 : 0; i < parts.length; i++) {
        if (!isOutstanding(outcomeOf(parts[i]!, outbox))) continue
        call.progress('Sending', i, parts.length)
        if (!(await this.#awaitInputs(id, i, signal))) break
        wallet.touch()
        const attempt = await this.#queue.run(() => this.#attempt(id, i, spendKey, signal))
        await unlessAborted(outbox.offer(attempt), signal)
      }
    } catch (error) {
      if (!signal.aborted) this.#runs.fail(id, toErrorData(error).message)
    } finally {
      this.#runs.end(id)
      this.#deps.scope.watchers.wake()
    }
  }

  /** Waits for the change that a part spends. False if an earlier part has failed. */
  async #awaitInputs(id: string, index: number, signal: AbortSignal): Promise<boolean> {
    const { outbox, payments, scope } = this.#deps
    const { parts } = payments.record(id)
    const awaited = inputsOf(parts[index]!.step!).flatMap((coin) =>
      'changeOf' in coin ? parts[coin.changeOf]! : [],
    )
    await scope.watchers.until(
      () => !awaited.some((part) => isUnderWay(outcomeOf(part, outbox)?.status)),
      signal,
    )
    return !parts.slice(0, index).some((part) => isOutstanding(outcomeOf(part, outbox)))
  }

  async #attempt(id: string, index: number, spendKey: Scalar, signal: AbortSignal): Promise<string> {
    const { payments } = this.#deps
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
    const parts = this.#deps
    const order = parts.rings.order(readyStep(parts, step, resolve), paymentExpiry(parts.scope))
    const job = {
      order,
      spendKey,
      keys: parts.scope.keyring.of(step.account.key),
      readers: parts.scope.keyring.all(),
    }
    const signed = await this.#workers.sign(job, signal, (done, total) => progress('Signing', done, total))
    signal.throwIfAborted()
    readyStep(parts, step, resolve)
    return signed
  }

  #save(record: PaymentRecord, transactions: Signed[]): void {
    const { outbox, payments, scope } = this.#deps
    scope.file.write(() => {
      for (const signed of transactions) outbox.add(signed)
      payments.save(record)
      scope.file.afterCommit(() => this.#deps.scope.watchers.wake())
    })
  }
}
