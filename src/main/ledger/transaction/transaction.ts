import * as P from 'micro-packed'
import { NETWORK_TAG_BYTES } from '../../../shared/address.ts'
import { hash } from '../../crypto/hash.ts'
import type { PlacedNote } from '../../crypto/note.ts'
import { Action, typeOf } from '../actions.ts'
import { defineEvent } from '../events.ts'
import { Amount, Bytes32, indexes, list, optional, Time } from '../fields.ts'
import { MAX_INPUTS, MAX_OUTPUTS, RING_SIZE } from '../limits.ts'
import { Output, type PoolName } from '../notes.ts'

export const TRANSACTION_VERSION = 1

const Input = P.struct({
  /** Indexes into the bundle's pool, ascending. */
  ring: indexes(RING_SIZE),
  keyImage: Bytes32,
  /** The spent amount again, under a fresh mask. */
  pseudoCommitment: Bytes32,
})
export type Input = P.UnwrapCoder<typeof Input>

const bundle = { inputs: list(Input, MAX_INPUTS), outputs: list(Output, MAX_OUTPUTS) }

/** A transaction less its proofs: what its id covers, and what the stream keeps. */
export const Transaction = P.struct({
  version: P.U8,
  /** A short hash of the chain id, for a clear refusal. The proofs bind the whole of it. */
  network: P.bytes(NETWORK_TAG_BYTES),
  /** The last block time at which it is accepted. */
  expiresAt: Time,
  fee: Amount,
  action: optional(Action),
  /** Absent only if a position pays the fee and no note is made. */
  native: optional(P.struct(bundle)),
  token: optional(P.struct({ tag: Bytes32, ...bundle })),
  /** The sender's sealed record of the outputs. */
  record: P.bytes(P.U16BE),
})
export type Transaction = P.UnwrapCoder<typeof Transaction>

export const transactionEvent = defineEvent(
  'transaction',
  0,
  P.struct({ id: Bytes32, transaction: Transaction }),
)

export interface Bundle {
  pool: PoolName
  tag: Uint8Array | undefined
  inputs: Input[]
  outputs: Output[]
}

/** The native bundle comes first, here and wherever inputs or outputs are counted. */
export function bundlesOf({ native, token }: Pick<Transaction, 'native' | 'token'>): Bundle[] {
  const bundles: Bundle[] = []
  if (native) bundles.push({ pool: 'native', tag: undefined, inputs: native.inputs, outputs: native.outputs })
  if (token) bundles.push({ pool: 'token', tag: token.tag, inputs: token.inputs, outputs: token.outputs })
  return bundles
}

export const keyImagesOf = (transaction: Transaction): Uint8Array[] =>
  bundlesOf(transaction).flatMap(({ inputs }) => inputs.map(({ keyImage }) => keyImage))

export const idOfEncoding = (encoding: Uint8Array) => hash('transactionId', encoding)

/** A value that the ledger accepts only once, and from which a transaction's notes derive. */
export function contextFrom(firstKeyImage: Uint8Array | undefined, action: Action | undefined): Uint8Array {
  if (firstKeyImage) return hash('context', 'key image', firstKeyImage)
  const context = action && typeOf(action).context?.(action)
  if (!context) throw new RangeError('A transaction needs a native input, or an action with a context.')
  return context
}

export const contextOf = ({ native, action }: Transaction) => contextFrom(native?.inputs[0]?.keyImage, action)

export type NewNote = PlacedNote & Output & { pool: PoolName; tag: Uint8Array | undefined }

/** Ready to scan, and in the order in which they join their pools. */
export function notesOf(transaction: Transaction): NewNote[] {
  const context = contextOf(transaction)
  let position = 0
  return bundlesOf(transaction).flatMap(({ pool, tag, outputs }) =>
    outputs.map((output) => ({ ...output, pool, tag, context, position: position++ })),
  )
}

/** What enters (above zero) or leaves the notes in public: coins, and at most one token. */
export interface PublicFlows {
  native: bigint
  token: { asset: Uint8Array; amount: bigint } | undefined
}

const signed = (direction: 'in' | 'out', amount: bigint) => (direction === 'in' ? amount : -amount)

export function publicFlows(action: Action | undefined, fee: bigint, context: Uint8Array): PublicFlows {
  if (!action) return { native: -fee, token: undefined }
  const { coins, token } = typeOf(action)
  const moved = token?.flow(action, context)
  return {
    native: (coins ? signed(coins.direction, coins.amount(action)) : 0n) - fee,
    token: token && moved && { asset: moved.asset, amount: signed(token.direction, moved.amount) },
  }
}
