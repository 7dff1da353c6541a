import { type ErrorData, fromErrorData, SottoError, toErrorData } from '../../shared/errors.ts'
import type { Random } from '../crypto/random.ts'
import { BlockBudget } from './block-budget.ts'
import { hexOf } from './fields.ts'
import { MAX_BLOCK_EVIDENCE, RULES_VERSION } from './limits.ts'
import type { Moment } from './moment.ts'
import { type Network, read, slots } from './records.ts'
import type { Scope } from './scope.ts'
import type { ValidatorUpdate } from './staking/election.ts'
import { endEpoch, isEpochOver, startUnbondingIfDue } from './staking/epochs.ts'
import { countVotes, type Evidence, punish } from './staking/penalties.ts'
import type { Reader, State } from './state/state.ts'
import { checkProofs, type ProofTask, type ProofVerdict } from './transaction/proof-check.ts'
import { applyTransaction, poolSizes, ringsOf } from './transaction/rules.ts'

/** All that execution takes from a block. Either engine's blocks, and a fault proof's, reduce to it. */
export interface Block extends Moment {
  transactions: Uint8Array[]
  /** The validators whose vote, for the block or for nil, is in the last commit. */
  signers: Uint8Array[]
  /** In the block's order. */
  evidence: Evidence[]
}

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

export type Rules = Network['rules'][number]

/** The first rules later than this release's that have begun by `height`. */
export const laterRules = (state: Reader, height: number): Rules | undefined =>
  read(state, slots.network).rules.find(({ version, from }) => from <= height && version > RULES_VERSION)

export const unsupportedRules = (version: number) =>
  new SottoError('unsupported_rules', `This network runs version ${version} of the rules. Update Sotto.`)

/** A release replays every version of the rules up to its own, and stops at a later one. */
export function checkRulesKnown(state: Reader, height: number): void {
  const rules = laterRules(state, height)
  if (rules) throw unsupportedRules(rules.version)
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
  const budget = new BlockBudget()
  const sizes = poolSizes(state)
  return transactions.map((bytes, index) => {
    const task = orRefusal(() => {
      const { transaction } = budget.take(bytes)
      return hasVerdict(index) ? undefined : { chainId, bytes, rings: ringsOf(state, transaction, sizes) }
    })
    return task && 'refusal' in task ? undefined : task
  })
}

function runTransactions(scope: Scope, transactions: Uint8Array[], verdicts: Verdicts): Outcome[] {
  const budget = new BlockBudget()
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

/** The first piece against each validator, for as many validators as a block may name. */
export function heardEvidence<Piece extends Evidence>(evidence: Piece[]): Piece[] {
  const groups = Map.groupBy(evidence, ({ validator }) => hexOf(validator))
  return [...groups.values()].slice(0, MAX_BLOCK_EVIDENCE).map(([first]) => first!)
}

/** The state machine. A block with no accepted transaction, evidence or epoch boundary writes nothing. */
export function executeBlock(state: State, block: Block, verdicts: Verdicts): BlockResult {
  const scope = { state, at: { height: block.height, time: block.time } }
  checkRulesKnown(state, block.height)
  const startsUnbonding = startUnbondingIfDue(scope)
  const outcomes = runTransactions(scope, block.transactions, verdicts)
  for (const evidence of heardEvidence(block.evidence)) punish(scope, evidence)
  const endsEpoch = isEpochOver(scope)
  const isBusy = block.evidence.length > 0 || outcomes.some((outcome) => 'id' in outcome)
  if (isBusy || startsUnbonding || endsEpoch) countVotes(scope, block.signers)
  const validatorUpdates = endsEpoch ? endEpoch(scope) : []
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
