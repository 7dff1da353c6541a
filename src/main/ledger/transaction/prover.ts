import { MAX_AMOUNT } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import { proveAmounts } from '../../crypto/amount-proof.ts'
import { type NetworkKeys, positionKey } from '../../crypto/keys.ts'
import type { Random } from '../../crypto/random.ts'
import { signRing } from '../../crypto/ring-signature.ts'
import { reduce, type Scalar } from '../../crypto/scalar.ts'
import { signAsOwner, signBalance } from '../../crypto/schnorr.ts'
import { isPositionAction } from '../actions.ts'
import { sameBytes } from '../fields.ts'
import { MAX_INPUTS, MAX_OUTPUTS } from '../limits.ts'
import {
  assemble,
  type BundleDraft,
  type BundleSecrets,
  contextOfDraft,
  type Draft,
  type Unproven,
} from './draft.ts'
import { encodeTransaction } from './encoding.ts'
import { checkShape } from './shape.ts'
import { amountStatement, ringStatement, type Subject, transcriptFor } from './statements.ts'
import { type Bundle, bundlesOf, idOfEncoding, publicFlows, Transaction } from './transaction.ts'

export interface Signer {
  keys: NetworkKeys
  spendKey: Scalar
}

export interface Proving {
  random: Random
  /** Called after each proof. It may throw to cancel. */
  onProgress?(done: number, total: number): void
}

export interface SignedTransaction {
  id: Uint8Array
  bytes: Uint8Array
  transaction: Transaction
}

const total = (values: bigint[]) => values.reduce((sum, value) => sum + value, 0n)

function checkBundleDraft({ spends, payments }: BundleDraft, inflow: bigint): void {
  if (spends.length > MAX_INPUTS || payments.length > MAX_OUTPUTS) {
    throw new SottoError(
      'invalid_shape',
      `A bundle holds at most ${MAX_INPUTS} inputs and ${MAX_OUTPUTS} outputs.`,
    )
  }
  if (payments.some(({ amount }) => amount < 0n || amount > MAX_AMOUNT)) {
    throw new SottoError('invalid_amount', 'An amount must be from 0 to 2^64 − 1 units.', { field: 'amount' })
  }
  const isOneAsset = spends.every(({ note }) => sameBytes(note.asset, spends[0]!.note.asset))
  const available = total(spends.map(({ note }) => note.amount)) + inflow
  if (!isOneAsset || available !== total(payments.map(({ amount }) => amount))) {
    throw new SottoError('unbalanced', "This transaction's inputs and outputs do not add up. Plan it again.")
  }
}

function positionSecret({ action, positionSalt }: Draft, { keys }: Signer): Scalar | undefined {
  if (!isPositionAction(action)) return undefined
  const salt = 'salt' in action ? action.salt : positionSalt
  const derived = salt && positionKey(keys.viewKey, salt)
  if (!derived || !sameBytes(derived.key, action.position)) {
    throw new SottoError('not_owner', 'This position belongs to another wallet.', { field: 'position' })
  }
  return derived.x
}

function signRings(subject: Subject, bundle: Bundle, secrets: BundleSecrets, y: Scalar, random: Random) {
  return secrets.inputs.map(({ spend: { note, ring, index }, pseudoMask }, i) => () => {
    const secret = {
      index: ring.findIndex((member) => member.index === index),
      x: note.x,
      y,
      maskDifference: reduce(note.mask - pseudoMask),
      tagDifference: bundle.tag && reduce(note.tagBlinding - secrets.tagBlinding),
    }
    return signRing(
      transcriptFor('ring', subject),
      ringStatement(bundle, bundle.inputs[i]!, ring),
      secret,
      random,
    )
  })
}

const excessOf = ({ inputs, outputs }: BundleSecrets) =>
  total(inputs.map(({ pseudoMask }) => pseudoMask)) - total(outputs.map(({ mask }) => mask))

/** Makes every proof. `x` is the secret of the position that the action names, if it names one. */
export function sign(
  { transaction, secrets }: Unproven,
  { chainId, x, y }: { chainId: string; x: Scalar | undefined; y: Scalar },
  { random, onProgress }: Proving,
): SignedTransaction {
  const subject = { chainId, id: idOfEncoding(Transaction.encode(transaction)) }
  const steps = secrets.reduce((count, { inputs }) => count + inputs.length + 1, 0)
  let done = 0
  const step = (prove: () => Uint8Array) => {
    const proof = prove()
    onProgress?.(++done, steps)
    return proof
  }
  const bundles = bundlesOf(transaction).map((bundle, i) => {
    const { outputs, tagBlinding } = secrets[i]!
    return {
      range: step(() => proveAmounts(amountStatement(subject, bundle), outputs, tagBlinding, random)),
      rings: signRings(subject, bundle, secrets[i]!, y, random).map(step),
    }
  })
  const excess = reduce(total(secrets.map(excessOf)))
  const none = new Uint8Array()
  const balance = transaction.native ? signBalance(transcriptFor('balance', subject), excess, random) : none
  const authority = x === undefined ? none : signAsOwner(transcriptFor('position', subject), { x, y }, random)
  return {
    id: subject.id,
    transaction,
    bytes: encodeTransaction(transaction, { bundles, balance, authority }),
  }
}

export function proveTransaction(draft: Draft, signer: Signer, proving: Proving): SignedTransaction {
  const flows = publicFlows(draft.action, draft.fee, contextOfDraft(draft))
  if (draft.native) checkBundleDraft(draft.native, flows.native)
  if (draft.token) checkBundleDraft(draft.token, flows.token?.amount ?? 0n)
  const x = positionSecret(draft, signer)
  const unproven = assemble(draft, signer.keys, proving.random)
  checkShape(unproven.transaction)
  return sign(unproven, { chainId: signer.keys.chainId, x, y: signer.spendKey }, proving)
}
