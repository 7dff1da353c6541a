// The ledger's answers to a mempool. Nothing here changes the snapshot, and nothing here checks a proof.
import { isPositionAction } from './actions.ts'
import { BlockBudget } from './block-budget.ts'
import { openBlock, orRefusal } from './block.ts'
import { feeRateOf, weightOf } from './fees.ts'
import { hexOf } from './fields.ts'
import type { Moment } from './moment.ts'
import { read, slots } from './records.ts'
import type { Snapshot } from './state/snapshot.ts'
import { WorkingState } from './state/working-state.ts'
import { decodeTransaction, type ProvenTransaction } from './transaction/encoding.ts'
import type { ProofTask } from './transaction/proof-check.ts'
import { applyTransaction, poolSizes, readsOf, ringsOf } from './transaction/rules.ts'
import { keyImagesOf, type Transaction } from './transaction/transaction.ts'

export interface Admission extends ProvenTransaction {
  /** The fee for each 1,000 bytes of its weight. */
  feeRate: bigint
  reads: number
  /** Of two transactions that share one of these, at most one can confirm. */
  claims: string[]
  /** It is valid only if `checkProofs` passes this too. */
  task: ProofTask
}

function claimsOf(transaction: Transaction): string[] {
  const { action } = transaction
  const images = keyImagesOf(transaction).map(hexOf)
  return isPositionAction(action) ? [...images, `${hexOf(action.position)}/${action.sequence}`] : images
}

/** Throws the refusal that the transaction would meet alone in the next block, which `at` describes. */
export function admitTransaction(snapshot: Snapshot, bytes: Uint8Array, at: Moment): Admission {
  const state = new WorkingState(snapshot)
  const scope = openBlock(state, at)
  const { rules } = scope
  const proven = decodeTransaction(bytes, rules)
  const { transaction, size } = proven
  const sizes = poolSizes(state)
  applyTransaction(scope, proven, sizes)
  const { chainId } = read(state, slots.network)
  const reads = readsOf(transaction, rules)
  return {
    ...proven,
    feeRate: feeRateOf(transaction.fee, weightOf(size, reads)),
    reads,
    claims: claimsOf(transaction),
    task: { chainId, rules, bytes, rings: ringsOf(state, transaction, sizes) },
  }
}

/** Those of the candidates, in their order, that the next block has room for and would accept together. */
export function selectTransactions(
  snapshot: Snapshot,
  candidates: Iterable<Uint8Array>,
  at: Moment,
): Uint8Array[] {
  const state = new WorkingState(snapshot)
  const sizes = poolSizes(state)
  const scope = openBlock(state, at)
  const budget = new BlockBudget(scope.rules)
  const selected: Uint8Array[] = []
  for (const bytes of candidates) {
    if (!budget.hasRoomFor(bytes.length, 0)) continue
    orRefusal(() => {
      const proven = decodeTransaction(bytes, scope.rules)
      const reads = readsOf(proven.transaction, scope.rules)
      if (!budget.hasRoomFor(proven.size, reads)) return
      applyTransaction(scope, proven, sizes)
      budget.spend(proven.size, reads)
      selected.push(bytes)
    })
  }
  return selected
}
