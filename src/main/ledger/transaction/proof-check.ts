// The costly half of validation. It reads no state, so it can run in a worker; and since a pool's notes never
// change, its verdict on the same bytes holds on one network for as long as its rules do.
import { type ErrorData, SottoError, toErrorData } from '../../../shared/errors.ts'
import { type AmountClaim, verifyAmounts } from '../../crypto/amount-proof.ts'
import { NATIVE_ASSET, valueBase } from '../../crypto/commitment.ts'
import { decodePoints, encodePoint, multiplyVartime, type Point, subtract, sum } from '../../crypto/group.ts'
import type { Random } from '../../crypto/random.ts'
import { type RingMember, verifyRing } from '../../crypto/ring-signature.ts'
import { reduce } from '../../crypto/scalar.ts'
import { verifyBalance, verifyOwner } from '../../crypto/schnorr.ts'
import { isPositionAction, typeOf } from '../actions.ts'
import { sameBytes } from '../fields.ts'
import { decodeTransaction, type ProvenTransaction } from './encoding.ts'
import { amountStatement, ringStatement, type Subject, transcriptFor } from './statements.ts'
import { bundlesOf, contextOf, publicFlows, type Transaction } from './transaction.ts'

export interface ProofTask {
  chainId: string
  rules: number
  bytes: Uint8Array
  /** For each bundle and each of its inputs, the notes that the ring names. */
  rings: RingMember[][][]
}

export type ProofVerdict = true | ErrorData

type Checked = ProvenTransaction & Subject

function points(encodings: Uint8Array[]): Point[] {
  const decoded = decodePoints(encodings)
  if (!decoded)
    throw new SottoError('invalid_encoding', 'This transaction holds a point that is not canonical.')
  return decoded
}

/** Pseudo-commitments and public inflows, less outputs, fee and public outflows. */
function excessOf(transaction: Transaction): Point {
  const bundles = bundlesOf(transaction)
  const inputs = bundles.flatMap((bundle) => bundle.inputs)
  const outputs = bundles.flatMap((bundle) => bundle.outputs)
  // A note with an invalid key would spoil every ring that drew it.
  points([...outputs.map(({ key }) => key), ...inputs.map(({ keyImage }) => keyImage)])
  const { native, token } = publicFlows(transaction.action, transaction.fee, contextOf(transaction))
  const flows = [{ asset: NATIVE_ASSET, amount: native }, ...(token ? [token] : [])]
  const sources = [
    ...points(inputs.map(({ pseudoCommitment }) => pseudoCommitment)),
    ...flows.map(({ asset, amount }) => multiplyVartime(reduce(amount), valueBase(asset))),
  ]
  return subtract(sum(sources), sum(points(outputs.map(({ commitment }) => commitment))))
}

function checkBalance(checked: Checked): void {
  const { transaction, proofs } = checked
  if (!transaction.native) return
  if (!verifyBalance(transcriptFor('balance', checked), excessOf(transaction), proofs.balance)) {
    throw new SottoError('unbalanced', 'This transaction does not prove that its inputs and outputs add up.')
  }
}

function checkPublicTag({ transaction }: Checked): void {
  const { action, token } = transaction
  const moved = action && typeOf(action).token
  if (!action || moved?.direction !== 'in') return
  const { asset } = moved.flow(action, contextOf(transaction))
  if (!sameBytes(token!.tag, encodePoint(valueBase(asset)))) {
    throw new SottoError('unproven_tag', "An issue must show the new token's own tag, unblinded.")
  }
}

function checkAction(checked: Checked): void {
  const { action } = checked.transaction
  if (
    isPositionAction(action) &&
    !verifyOwner(transcriptFor('position', checked), action.position, checked.proofs.authority)
  ) {
    throw new SottoError('unauthorised_action', "This action is not signed by the position's owner.")
  }
  if (action) typeOf(action).checkProofs?.(action, checked.chainId)
}

function checkRings(checked: Checked, rings: ProofTask['rings']): void {
  const transcript = transcriptFor('ring', checked)
  bundlesOf(checked.transaction).forEach((bundle, b) => {
    bundle.inputs.forEach((input, i) => {
      const statement = ringStatement(bundle, input, rings[b]![i]!)
      if (!verifyRing(transcript, statement, checked.proofs.bundles[b]!.rings[i]!)) {
        throw new SottoError(
          'invalid_ring_signature',
          'An input is not signed by the owner of a note in its ring.',
        )
      }
    })
  })
}

/** Checks all but the range proofs, which it returns for the batch. */
function checkSignatures({ chainId, rules, bytes, rings }: ProofTask): AmountClaim[] | ErrorData {
  try {
    const checked = { ...decodeTransaction(bytes, rules), chainId }
    checkPublicTag(checked)
    checkAction(checked)
    checkBalance(checked)
    checkRings(checked, rings)
    return bundlesOf(checked.transaction).map((bundle, b) => ({
      ...amountStatement(checked, bundle),
      proof: checked.proofs.bundles[b]!.range,
    }))
  } catch (error) {
    if (error instanceof SottoError) return toErrorData(error)
    throw error
  }
}

const OUT_OF_RANGE: ErrorData = {
  code: 'invalid_range_proof',
  message: 'This transaction does not prove that its amounts are from 0 to 2^64 − 1.',
}

/** A verdict for each task. All range proofs share one batch, in which a false one spoils no other. */
export function checkProofs(tasks: readonly ProofTask[], random: Random): ProofVerdict[] {
  const outcomes = tasks.map(checkSignatures)
  const claims = outcomes.flatMap((outcome) => (Array.isArray(outcome) ? outcome : []))
  const verdicts = verifyAmounts(claims, random)
  const failed = new Set(claims.filter((_, i) => !verdicts[i]))
  return outcomes.map((outcome) => {
    if (!Array.isArray(outcome)) return outcome
    return outcome.some((claim) => failed.has(claim)) ? OUT_OF_RANGE : true
  })
}
