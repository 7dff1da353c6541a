// The half of validation that reads the state, and so runs every time.
import { MAX_AMOUNT } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import { networkTag } from '../../crypto/keys.ts'
import { type Action, typeOf } from '../actions.ts'
import { emit } from '../events.ts'
import { feeFor, maxPositionFee } from '../fees.ts'
import { sameBytes } from '../fields.ts'
import { RING_SIZE } from '../limits.ts'
import { isUnlocked, POOL_LISTS, type PoolName, PoolNote } from '../notes.ts'
import { find, read, slots, update, write } from '../records.ts'
import type { Scope } from '../scope.ts'
import type { State } from '../state/state.ts'
import type { ProvenTransaction } from './encoding.ts'
import {
  bundlesOf,
  contextOf,
  keyImagesOf,
  publicFlows,
  type Transaction,
  transactionEvent,
} from './transaction.ts'

/** The pools before a block. Its rings stay within them, so that its proofs can be checked before it runs. */
export type PoolSizes = Record<PoolName, number>

export const poolSizes = (state: State): PoolSizes => ({
  native: state.size('nativeNotes'),
  token: state.size('tokenNotes'),
})

/** An upper bound on the state entries that a transaction touches, beyond those that all share. */
export const readsFor = (inputs: number, action: Action | undefined, rules: number) =>
  inputs * (RING_SIZE + 1) + (action ? typeOf(action).reads(rules) : 0)

export const readsOf = (transaction: Transaction, rules: number) =>
  readsFor(keyImagesOf(transaction).length, transaction.action, rules)

export function checkNetwork(chainId: string, { network }: Transaction): void {
  if (!sameBytes(network, networkTag(chainId))) {
    throw new SottoError('wrong_network', 'This transaction was made for another network.')
  }
}

export function ringsOf(state: State, transaction: Transaction, sizes: PoolSizes): PoolNote[][][] {
  return bundlesOf(transaction).map(({ pool, inputs }) =>
    inputs.map(({ ring }) => {
      if (ring.at(-1)! >= sizes[pool]) {
        throw new SottoError('unknown_ring_member', 'A ring names a note that this ledger does not have.')
      }
      return ring.map((index) => PoolNote.decode(state.item(POOL_LISTS[pool], index)!))
    }),
  )
}

function checkExpiry({ at }: Scope, { expiresAt }: Transaction): void {
  if (at.time > expiresAt) {
    throw new SottoError('expired', 'This transaction has expired, and nothing was spent. Make it again.')
  }
}

function checkFee({ state, rules }: Scope, { transaction, size }: ProvenTransaction): void {
  const { minimumFeeRate } = read(state, slots.parameters)
  if (transaction.fee < feeFor(size, minimumFeeRate)) {
    throw new SottoError('fee_too_low', "This fee is below the network's minimum. Sync, and plan it again.")
  }
  if (transaction.native?.inputs.length) return
  if (transaction.fee > maxPositionFee(size, readsOf(transaction, rules), minimumFeeRate, rules)) {
    throw new SottoError('fee_too_high', 'This fee is more than a position may pay. Choose a lower one.')
  }
}

function spendKeyImages({ state, at }: Scope, transaction: Transaction): void {
  for (const image of keyImagesOf(transaction)) {
    if (find(state, slots.keyImage(image)) !== undefined) {
      throw new SottoError('double_spend', 'A note in this transaction has already been spent.')
    }
    write(state, slots.keyImage(image), at.height)
  }
}

function checkRingsUnlocked({ state, at }: Scope, transaction: Transaction, sizes: PoolSizes): void {
  const members = ringsOf(state, transaction, sizes).flat(2)
  if (!members.every(({ lock }) => isUnlocked(lock, at))) {
    throw new SottoError('locked_ring_member', 'A ring names a note that is still locked. Try again later.')
  }
}

/** Adds the transaction to the stream and its notes to their pools, and books its coins. */
export function enter(scope: Scope, { id, transaction }: ProvenTransaction): void {
  const { state } = scope
  const { action, fee, native } = transaction
  emit(scope, transactionEvent, { id, transaction })
  for (const { pool, tag, outputs } of bundlesOf(transaction)) {
    for (const output of outputs) state.append(POOL_LISTS[pool], PoolNote.encode({ ...output, tag }))
  }
  update(state, slots.supply, (supply) => {
    if (native) supply.notes += publicFlows(action, fee, contextOf(transaction)).native
    supply.rewards += fee
    if (supply.notes < 0n || supply.notes + supply.rewards > MAX_AMOUNT) {
      throw new SottoError('exceeds_supply', 'This transaction moves more coins than there are.')
    }
  })
}

function applyAction(scope: Scope, { id, transaction }: ProvenTransaction): void {
  const { action, fee, native } = transaction
  if (!action) return
  const cause = { transaction: id, context: contextOf(transaction), positionFee: native ? undefined : fee }
  typeOf(action).apply(scope, action, cause)
}

/** Checks every rule but the proofs. A refusal leaves the state as it was. */
export function applyTransaction(scope: Scope, proven: ProvenTransaction, sizes: PoolSizes): void {
  const { transaction } = proven
  scope.state.attempt(() => {
    checkNetwork(read(scope.state, slots.network).chainId, transaction)
    if (transaction.action && typeOf(transaction.action).signer === 'genesis') {
      throw new SottoError('genesis_only', 'Coins can be allocated only in the genesis.')
    }
    spendKeyImages(scope, transaction)
    checkExpiry(scope, transaction)
    checkFee(scope, proven)
    checkRingsUnlocked(scope, transaction, sizes)
    enter(scope, proven)
    applyAction(scope, proven)
  })
}
