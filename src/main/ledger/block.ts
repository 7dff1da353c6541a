import { type ErrorData, fromErrorData, SottoError, toErrorData } from '../../shared/errors.ts'
import type { Random } from '../crypto/random.ts'
import { BlockBudget } from './block-budget.ts'
import type { Block } from './block-input.ts'
import { epochFrom, isEpochOver } from './epochs.ts'
import { HOOKS } from './features/table.ts'
import type { Moment } from './moment.ts'
import { read, slots, write } from './records.ts'
import { checkRulesKnown, nextRules, rulesAt } from './rules-versions.ts'
import type { Scope } from './scope.ts'
import type { State } from './state/state.ts'
import { checkProofs, type ProofTask, type ProofVerdict } from './transaction/proof-check.ts'
import { applyTransaction, poolSizes, ringsOf } from './transaction/rules.ts'
import { updatesIn, type ValidatorUpdate } from './validator-sets.ts'

export type Outcome = { id: Uint8Array } | { refusal: ErrorData }

export interface BlockResult {
  /** One for each transaction. A refused one changes nothing. */
  outcomes: Outcome[]
  /** They sign from two blocks on. */
  validatorUpdates: ValidatorUpdate[]
  appHash: Uint8Array
}

/** One for each transaction of a block. One that `proofTasks` passed over needs none. */
export type Verdicts = readonly (ProofVerdict | undefined)[]

/** The result, or the refusal that was thrown instead. */
export function orRefusal<T>(run: () => T): T | { refusal: ErrorData } {
  try {
    return run()
  } catch (error) {
    if (error instanceof SottoError && error.code !== 'ledger_damaged') return { refusal: toErrorData(error) }
    throw error
  }
}

/** Brings every feature's records from one version of the rules up to the scope's. */
export function migrate(scope: Scope, from: number): void {
  for (let version = from + 1; version <= scope.rules; version++) {
    for (const { migrations } of HOOKS) migrations?.[version]?.(scope)
  }
}

/** The scope of a block, on the state before it. If new rules begin with it, their migrations run first. */
export function openBlock(state: State, { height, time }: Moment): Scope {
  checkRulesKnown(state, height)
  const scope = { state, at: { height, time }, rules: rulesAt(state, height) }
  migrate(scope, rulesAt(state, height - 1))
  return scope
}

/**
 * The proofs to check before a block can run, read from the state before it. There is no task for a
 * transaction that is refused whatever its proofs say, or whose verdict the caller already has.
 */
export function proofTasks(
  state: State,
  transactions: Uint8Array[],
  hasVerdict: (index: number) => boolean = () => false,
): (ProofTask | undefined)[] {
  const { chainId } = read(state, slots.network)
  const rules = nextRules(state)
  const budget = new BlockBudget(rules)
  const sizes = poolSizes(state)
  return transactions.map((bytes, index) => {
    const task = orRefusal(() => {
      const { transaction } = budget.take(bytes)
      if (hasVerdict(index)) return undefined
      return { chainId, rules, bytes, rings: ringsOf(state, transaction, sizes) }
    })
    return task && 'refusal' in task ? undefined : task
  })
}

function runTransactions(scope: Scope, transactions: Uint8Array[], verdicts: Verdicts): Outcome[] {
  const budget = new BlockBudget(scope.rules)
  const sizes = poolSizes(scope.state)
  return transactions.map((bytes, index) =>
    orRefusal(() =>
      scope.state.attempt(() => {
        const proven = budget.take(bytes)
        applyTransaction(scope, proven, sizes)
        const verdict = verdicts[index]
        if (verdict === undefined) throw new Error(`The proofs of transaction ${index} were not checked.`)
        if (verdict !== true) throw fromErrorData(verdict)
        return { id: proven.id }
      }),
    ),
  )
}

function endEpoch(scope: Scope): ValidatorUpdate[] {
  for (const feature of HOOKS) feature.endEpoch?.(scope)
  const ended = read(scope.state, slots.epoch)
  write(scope.state, slots.epoch, epochFrom(scope, ended.number + 1))
  for (const feature of HOOKS) feature.startEpoch?.(scope, ended)
  return updatesIn(scope)
}

/** The state machine. A block in which no transaction is accepted and no feature has work writes nothing. */
export function executeBlock(state: State, block: Block, verdicts: Verdicts): BlockResult {
  const scope = openBlock(state, block)
  const began = HOOKS.map((feature) => feature.beginBlock?.(scope))
  const outcomes = runTransactions(scope, block.transactions, verdicts)
  const hasWritten = began.includes(true) || outcomes.some((outcome) => 'id' in outcome)
  for (const feature of HOOKS) feature.endBlock?.(scope, block, hasWritten)
  const validatorUpdates = isEpochOver(scope) ? endEpoch(scope) : []
  return { outcomes, validatorUpdates, appHash: state.appHash() }
}

/** Checks the proofs and executes, in one thread. `random` only weights the batch. */
export function replayBlock(state: State, block: Block, random: Random): BlockResult {
  const tasks = proofTasks(state, block.transactions)
  const checked = checkProofs(
    tasks.filter((task) => task !== undefined),
    random,
  ).values()
  return executeBlock(
    state,
    block,
    tasks.map((task) => task && checked.next().value),
  )
}
