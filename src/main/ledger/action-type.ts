import type * as P from 'micro-packed'
import type { Scope } from './scope.ts'

/** What an action moves in public: `in` to the hidden notes, or `out` of them. */
type Direction = 'in' | 'out'

/** What a rule learns of the transaction that carries its action. */
interface Cause {
  transaction: Uint8Array
  /** A value that the ledger accepts only once. */
  context: Uint8Array
  /** The fee, if no note pays it. The rule must take it out of the action's position. */
  positionFee: bigint | undefined
}

/** All that the core knows of an action. Each is declared once, in its feature's folder. */
export interface ActionType<Kind extends string = string, Fields = unknown> {
  kind: Kind
  /** Its first byte: for good, and unique among the actions of all features. */
  index: number
  codec: P.CoderType<Fields>
  /** The first version of the rules that has it. Under earlier ones its bytes are no transaction. */
  since: number
  /** Who signs it: the owners of the notes that pay for it, the key of a position, or no one, in the genesis. */
  signer: 'notes' | 'position' | 'genesis'
  /** Whether it may come without notes, with its position paying the fee. */
  positionMayPay?: boolean
  /** The coins that it moves, beside the fee. Coins that come in can pay the fee themselves. */
  coins?: { direction: Direction; amount(action: Fields): bigint }
  /** The token that it moves. One that comes in has a bundle without inputs, under its unblinded tag. */
  token?: {
    direction: Direction
    flow(action: Fields, context: Uint8Array): { asset: Uint8Array; amount: bigint }
  }
  /** Its context, if its transaction can do without a native input. */
  context?(action: Fields): Uint8Array
  /** An upper bound on the state entries that its rule touches, beyond those that a whole block shares. */
  reads(rules: number): number
  /** Throws unless the signatures or proofs in its own fields hold. It reads no state, and runs in a worker. */
  checkProofs?(action: Fields, chainId: string): void
  /** Its rule. To refuse the transaction it throws a `SottoError`, which undoes all that it wrote. */
  apply(scope: Scope, action: Fields, cause: Cause): void
}

/** Enough for a rule that touches a handful of records. */
export const FEW_READS = 32

export const defineAction = <const Kind extends string, Fields>(type: ActionType<Kind, Fields>) => type
