import { NETWORK_TAG_BYTES } from '../../../shared/address.ts'
import { NOTE_CIPHERTEXT_BYTES } from '../../crypto/note.ts'
import type { Action } from '../actions.ts'
import { feeFor } from '../fees.ts'
import { MIN_OUTPUTS, RING_SIZE } from '../limits.ts'
import type { Output } from '../notes.ts'
import { proofsCodec } from './encoding.ts'
import { recordLength } from './shape.ts'
import { type Input, Transaction, TRANSACTION_VERSION } from './transaction.ts'

export interface BundleShape {
  inputs: number
  /** Fewer than two count as two, since the prover pads them. */
  outputs: number
  /** How many of the outputs have a time lock. */
  locks?: number
}

export interface Shape {
  native?: BundleShape | undefined
  token?: BundleShape | undefined
  /** Its numbers do not change its size; its names and optional fields do. */
  action?: Action | undefined
}

const POINT = new Uint8Array(32)
const INPUT: Input = { ring: Array<number>(RING_SIZE).fill(0), keyImage: POINT, pseudoCommitment: POINT }
const OUTPUT: Output = {
  key: POINT,
  commitment: POINT,
  ephemeralKey: POINT,
  viewTag: 0,
  ciphertext: new Uint8Array(NOTE_CIPHERTEXT_BYTES),
  lock: undefined,
}
const LOCKED_OUTPUT: Output = { ...OUTPUT, lock: { kind: 'height', height: 0 } }

const blankBundle = ({ inputs, outputs, locks = 0 }: BundleShape) => ({
  inputs: Array<Input>(inputs).fill(INPUT),
  outputs: Array.from({ length: Math.max(outputs, MIN_OUTPUTS) }, (_, i) =>
    i < locks ? LOCKED_OUTPUT : OUTPUT,
  ),
})

/** The exact length in bytes, proofs included. */
export function transactionSize(shape: Shape): number {
  const native = shape.native && blankBundle(shape.native)
  const token = shape.token && { tag: POINT, ...blankBundle(shape.token) }
  const blank: Transaction = {
    version: TRANSACTION_VERSION,
    network: new Uint8Array(NETWORK_TAG_BYTES),
    expiresAt: 0,
    fee: 0n,
    action: shape.action,
    native,
    token,
    record: new Uint8Array(recordLength((native?.outputs.length ?? 0) + (token?.outputs.length ?? 0))),
  }
  return Transaction.encode(blank).length + proofsCodec(blank).size!
}

export const estimateFee = (shape: Shape, rate: bigint) => feeFor(transactionSize(shape), rate)
