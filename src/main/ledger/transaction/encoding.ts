// On the wire a transaction is followed by its proofs, whose number and lengths its shape fixes.
import * as P from 'micro-packed'
import { SottoError } from '../../../shared/errors.ts'
import { amountProofBytes } from '../../crypto/amount-proof.ts'
import { ringSignatureBytes } from '../../crypto/ring-signature.ts'
import { BALANCE_SIGNATURE_BYTES, OWNER_SIGNATURE_BYTES } from '../../crypto/schnorr.ts'
import { isPositionAction, typeOf } from '../actions.ts'
import { MAX_TRANSACTION_BYTES, RING_SIZE, RULES_VERSION } from '../limits.ts'
import { checkShape } from './shape.ts'
import { bundlesOf, idOfEncoding, Transaction, TRANSACTION_VERSION } from './transaction.ts'

export interface Proofs {
  /** One for each bundle, with a ring signature for each of its inputs. */
  bundles: { range: Uint8Array; rings: Uint8Array[] }[]
  /** Empty if there is no bundle. */
  balance: Uint8Array
  /** By the position's key. Empty if the action has none. */
  authority: Uint8Array
}

export interface ProvenTransaction {
  id: Uint8Array
  transaction: Transaction
  proofs: Proofs
  /** In bytes, proofs included. */
  size: number
}

export function proofsCodec(transaction: Transaction): P.CoderType<Proofs> {
  const bundles = bundlesOf(transaction).map(({ inputs, outputs, tag }) =>
    P.struct({
      range: P.bytes(amountProofBytes(outputs.length)),
      rings: P.array(inputs.length, P.bytes(ringSignatureBytes(RING_SIZE, tag ? 2 : 1))),
    }),
  )
  return P.struct({
    bundles: P.tuple(bundles),
    balance: P.bytes(transaction.native ? BALANCE_SIGNATURE_BYTES : 0),
    authority: P.bytes(isPositionAction(transaction.action) ? OWNER_SIGNATURE_BYTES : 0),
  })
}

export const encodeTransaction = (transaction: Transaction, proofs: Proofs): Uint8Array =>
  P.utils.concatBytes(Transaction.encode(transaction), proofsCodec(transaction).encode(proofs))

const Wire = P.struct({ transaction: Transaction, proofs: P.bytes(null) })

const undecodable = (cause?: unknown) =>
  new SottoError('invalid_encoding', 'These bytes are not the encoding of a transaction.', { cause })

function decoded<T>(codec: P.CoderType<T>, bytes: Uint8Array): T {
  try {
    return codec.decode(bytes)
  } catch (cause) {
    throw undecodable(cause)
  }
}

/**
 * Accepts exactly one encoding of a transaction that is well formed under that version of the rules. The result
 * shares memory with `bytes`.
 */
export function decodeTransaction(bytes: Uint8Array, rules: number): ProvenTransaction {
  if (bytes.length > MAX_TRANSACTION_BYTES) {
    throw new SottoError(
      'transaction_too_large',
      `A transaction takes at most ${MAX_TRANSACTION_BYTES} bytes.`,
    )
  }
  if (bytes.length > 0 && bytes[0] !== TRANSACTION_VERSION) {
    throw new SottoError(
      'unsupported_version',
      `This Sotto does not know transactions of version ${bytes[0]}.`,
    )
  }
  const { transaction, proofs } = decoded(Wire, new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length))
  // To the release that had only those rules, a later action is bytes that do not decode.
  if (transaction.action && typeOf(transaction.action).since > rules) throw undecodable()
  checkShape(transaction)
  return {
    id: idOfEncoding(bytes.subarray(0, bytes.length - proofs.length)),
    transaction,
    proofs: decoded(proofsCodec(transaction), proofs),
    size: bytes.length,
  }
}

/** For showing or naming a transaction of any version that this release knows. No rule may use it. */
export const readTransaction = (bytes: Uint8Array) => decodeTransaction(bytes, RULES_VERSION)
