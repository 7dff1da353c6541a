import { EventEmitter } from 'node:events'
import { fromErrorData, SottoError } from '../../shared/errors.ts'
import type { Random } from '../crypto/random.ts'
import { type Admission, admitTransaction, selectTransactions } from '../ledger/admission.ts'
import type { Block } from '../ledger/block-input.ts'
import { executeBlock, orRefusal, proofTasks } from '../ledger/block.ts'
import type { SignedBlock } from '../ledger/consensus/block.ts'
import { hexOf, sameBytes } from '../ledger/fields.ts'
import { chainIdOf, decodeGenesis, type Genesis } from '../ledger/genesis/genesis.ts'
import { startChain } from '../ledger/genesis/start.ts'
import type { Moment } from '../ledger/moment.ts'
import { read, setAt, type Slot, slots } from '../ledger/records.ts'
import { nextRules, rulesAt } from '../ledger/rules-versions.ts'
import { memoryState } from '../ledger/state/memory-state.ts'
import type { Snapshot } from '../ledger/state/snapshot.ts'
import { WorkingState } from '../ledger/state/working-state.ts'
import { readTransaction } from '../ledger/transaction/encoding.ts'
import { keyImagesOf } from '../ledger/transaction/transaction.ts'
import type { BlockArchive } from './block-archive.ts'
import { type ChainStore, type Execution, idleExecution } from './chain-store.ts'
import { Mempool, type Waiting } from './mempool.ts'
import { ProofChecker, type ProofWorkers } from './proof-checker.ts'

/** Transactions that may wait for their proofs to be checked. */
const MAX_UNCHECKED = 1024

export interface ApplicationOptions {
  store: ChainStore
  genesis: Uint8Array
  workers: ProofWorkers
  random: Random
  now(): number
}

interface LedgerEvents {
  /** A signed block is stored, and can be served. If several were stored at once, this is the last of them. */
  block: [signed: SignedBlock, firstHeight?: number]
  included: [id: string]
  executed: [id: string, height: number]
  removed: [id: string, reason: string]
  faultProof: []
}

/** A block that has run but is not yet saved. */
export interface Finalized {
  execution: Execution
  transactions: Uint8Array[]
  /** Absent if the block was executed before, and an engine is only catching up with the ledger. */
  snapshot?: Snapshot
}

/** The ledger as an ABCI 2.0 application. Every engine drives it through these methods, a block at a time. */
export class Application extends EventEmitter<LedgerEvents> {
  readonly chainId: string
  readonly genesis: Genesis
  readonly store: ChainStore
  readonly archive: BlockArchive
  readonly mempool = new Mempool()
  readonly #proofs: ProofChecker
  readonly #now: () => number
  #last: Execution
  #snapshot: Snapshot

  constructor({ store, genesis, workers, random, now }: ApplicationOptions) {
    super()
    this.genesis = decodeGenesis(genesis)
    this.chainId = chainIdOf(this.genesis.charter)
    this.store = store
    this.archive = store.archive
    this.#proofs = new ProofChecker(workers)
    this.#now = now
    const stored = store.genesis()
    if (!stored) this.#initChain(genesis, random)
    else if (!sameBytes(stored, genesis))
      throw new SottoError('ledger_damaged', "The stored ledger is another network's.")
    this.#last = store.execution()
    this.#snapshot = store.state.latest()
  }

  /** The last block that was executed. */
  get last(): Execution {
    return this.#last
  }

  /** The version of the rules that the next block runs under. */
  get rules(): number {
    return nextRules(this.state())
  }

  /** A scratch copy of the state after a block, the last by default. */
  state(height?: number): WorkingState {
    return new WorkingState(height === undefined ? this.#snapshot : this.store.state.at(height))
  }

  read<T>(slot: Slot<T>): T {
    return read(this.state(), slot)
  }

  /** The validators of any height up to two past the last block. */
  signersAt(height: number) {
    return setAt(read(this.state(Math.max(0, height - 2)), slots.validatorSets), height).members
  }

  /** Runs every rule on a transaction as if it were alone in the next block, and keeps nothing. */
  async simulate(bytes: Uint8Array, beforeProofs?: (admission: Admission) => void): Promise<Admission> {
    const admit = () => admitTransaction(this.#snapshot, bytes, this.#nextMoment())
    const before = this.#snapshot
    const admission = admit()
    beforeProofs?.(admission)
    if (this.#proofs.waiting >= MAX_UNCHECKED)
      throw new SottoError('busy', 'This node is busy. Try again soon.')
    const verdict = await this.#proofs.check(admission.task, 'mempool')
    if (verdict !== true) throw fromErrorData(verdict)
    return before === this.#snapshot ? admission : admit()
  }

  /** Admits a transaction to the mempool, or throws its refusal. The same bytes may come again. */
  async checkTx(bytes: Uint8Array): Promise<void> {
    const isWaiting = ({ id }: Admission) =>
      sameBytes(this.mempool.get(hexOf(id))?.bytes ?? new Uint8Array(), bytes)
    const admission = await this.simulate(
      bytes,
      (early) => isWaiting(early) || this.mempool.roomFor(waitingOf(early)),
    )
    if (isWaiting(admission)) return
    for (const { id } of this.mempool.add(waitingOf(admission))) this.emit('removed', id, 'mempool_full')
    this.emit('included', hexOf(admission.id))
  }

  prepareProposal(at: Moment): Uint8Array[] {
    return selectTransactions(
      this.#snapshot,
      this.mempool.all.map(({ bytes }) => bytes),
      at,
    )
  }

  /** Runs a block on a copy of the state. Nothing is kept until `commit`. */
  async finalizeBlock(block: Block, blockHash?: Uint8Array): Promise<Finalized> {
    const { height, time, transactions } = block
    if (height <= this.#last.height) {
      const execution = this.store.execution(height)
      if (blockHash && sameBytes(execution.blockHash, blockHash)) return { execution, transactions }
    }
    if (height !== this.#last.height + 1) {
      throw new SottoError(
        'ledger_diverged',
        `Block ${height} is not of the chain that this node has stored.`,
      )
    }
    const state = this.state()
    const { rules } = this
    const known = transactions.map((bytes) => this.#proofs.known({ bytes, rules }))
    const tasks = proofTasks(state, transactions, (index) => known[index] !== undefined)
    const verdicts = await Promise.all(
      tasks.map((task, i) => (task ? this.#proofs.check(task, 'block') : known[i])),
    )
    const execution = {
      ...executeBlock(state, block, verdicts),
      height,
      time,
      blockHash: blockHash ?? new Uint8Array(),
    }
    return { execution, transactions, snapshot: state.snapshot() }
  }

  /** Saves a block's result, and whatever `alongside` writes, in one step. */
  commit({ execution, transactions, snapshot }: Finalized, alongside: () => void): void {
    this.store.atomically(() => {
      if (snapshot) this.store.saveExecution(execution, transactions, snapshot)
      alongside()
    })
    if (!snapshot) return
    const changedState = !sameBytes(execution.appHash, this.#last.appHash)
    this.#last = execution
    if (changedState) this.#snapshot = this.store.state.latest()
    this.#recheck(transactions)
  }

  /** Saves the next signed blocks in one step. The caller has shown that executing them would change nothing. */
  commitIdle(blocks: readonly SignedBlock[]): void {
    const { block, commit } = blocks.at(-1)!
    if (block.header.height !== this.#last.height + blocks.length)
      throw new RangeError(`The blocks do not follow block ${this.#last.height}.`)
    this.archive.addAll(blocks)
    this.#last = idleExecution({ header: block.header, commit }, this.#last.appHash)
    this.#recheck([])
  }

  /** Whether a transaction has confirmed, or waits with these very bytes. */
  standingOf(bytes: Uint8Array): 'confirmed' | 'waiting' | undefined {
    const { id } = readTransaction(bytes)
    if (this.store.transaction(id)) return 'confirmed'
    const waiting = this.mempool.get(hexOf(id))
    return waiting && sameBytes(waiting.bytes, bytes) ? 'waiting' : undefined
  }

  drop(waiting: Waiting, reason: string): void {
    this.mempool.remove([waiting])
    this.emit('removed', waiting.id, reason)
  }

  #initChain(bytes: Uint8Array, random: Random): void {
    const state = memoryState()
    const appHash = startChain(state, this.genesis, random)
    const start = { height: 0, time: this.genesis.charter.time, blockHash: new Uint8Array() }
    this.store.saveGenesis(bytes, { ...start, appHash, outcomes: [], validatorUpdates: [] }, state.snapshot())
  }

  #nextMoment(): Moment {
    return { height: this.#last.height + 1, time: Math.max(this.#now(), this.#last.time) }
  }

  /** A plain payment lapses only by a spent note, its expiry or a new minimum fee, so it needs no full run. */
  #recheck(transactions: Uint8Array[]): void {
    const { outcomes, height } = this.#last
    const at = this.#nextMoment()
    const accepted = outcomes.flatMap((outcome, i) =>
      'id' in outcome ? [{ id: hexOf(outcome.id), bytes: transactions[i]! }] : [],
    )
    const strangers = accepted.filter(({ id }) => !this.mempool.get(id))
    this.mempool.remove(accepted.flatMap(({ id }) => this.mempool.get(id) ?? []))
    for (const { id } of accepted) this.emit('executed', id, height)
    if (this.mempool.all.length === 0) return

    const spent = new Set(
      strangers.flatMap(({ bytes }) => keyImagesOf(readTransaction(bytes).transaction).map(hexOf)),
    )
    const { minimumFeeRate } = this.read(slots.parameters)
    if (this.rules !== rulesAt(this.state(), height)) return this.#readmit(at)
    for (const waiting of [...this.mempool.all]) {
      const { hasAction, expiresAt, feeRate, claims } = waiting
      if (
        !hasAction &&
        expiresAt >= at.time &&
        feeRate >= minimumFeeRate &&
        !claims.some((claim) => spent.has(claim))
      )
        continue
      const outcome = orRefusal(() => admitTransaction(this.#snapshot, waiting.bytes, at))
      if ('refusal' in outcome) this.drop(waiting, outcome.refusal.code)
    }
  }

  /** New rules begin with the next block: all that waits is weighed, and has its proofs checked, under them. */
  #readmit(at: Moment): void {
    for (const before of [...this.mempool.all]) {
      const admission = orRefusal(() => admitTransaction(this.#snapshot, before.bytes, at))
      if ('refusal' in admission) {
        this.drop(before, admission.refusal.code)
        continue
      }
      const waiting = waitingOf(admission)
      this.mempool.remove([before])
      this.mempool.add(waiting)
      this.#proofs.check(admission.task, 'mempool').then(
        (verdict) =>
          verdict !== true && this.mempool.get(waiting.id) === waiting && this.drop(waiting, verdict.code),
        // A worker's failure is no verdict. The block that takes the transaction checks it again.
        () => {},
      )
    }
  }
}

function waitingOf({ id, transaction, feeRate, reads, claims, task }: Admission): Waiting {
  const { expiresAt, action } = transaction
  return {
    id: hexOf(id),
    bytes: task.bytes,
    feeRate,
    reads,
    claims,
    expiresAt,
    hasAction: action !== undefined,
  }
}
