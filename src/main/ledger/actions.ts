import * as P from 'micro-packed'
import { Amount, Bytes32, optional, Text, ValidatorId, variants } from './fields.ts'

/** An action on a stake position is signed by the position's key and numbered, from 0, against replay. */
const byPosition = { position: Bytes32, sequence: P.U32BE }
/** A position's key derives from its owner's keys and this salt, by which their wallet finds it again. */
export const POSITION_SALT_BYTES = 16
export const Salt = P.bytes(POSITION_SALT_BYTES)
/** `commission` is in basis points. `minimumOwnStake` is the operator's promise, and can only rise. */
export const profile = { name: Text, commission: P.U16BE, minimumOwnStake: Amount }

const registration = {
  ...profile,
  salt: Salt,
  /** Ed25519. */
  consensusKey: Bytes32,
  /** The consensus key's signature over the chain id and the operator's position key. */
  possession: P.bytes(64),
  /** The operator's own stake. */
  amount: Amount,
}

export const ParameterChanges = P.struct({
  minimumFeeRate: optional(Amount),
  minimumStake: optional(Amount),
  setSize: optional(P.U8),
  /** Every release can vote in later rules, so that one without them stops instead of going its own way. */
  rulesVersion: optional(P.U8),
})
export type ParameterChanges = P.UnwrapCoder<typeof ParameterChanges>

export const Action = variants({
  /** Only in genesis. */
  allocate: P.struct({ index: P.U16BE, amount: Amount }),
  issue: P.struct({ name: Text, ticker: Text, decimals: P.U8, supply: Amount }),
  burn: P.struct({ asset: Bytes32, amount: Amount }),
  /** Sequence 0 opens a position; a later one adds to it. */
  stake: P.struct({ ...byPosition, salt: Salt, validator: ValidatorId, amount: Amount }),
  /** Without an amount, everything. */
  unstake: P.struct({ ...byPosition, amount: optional(Amount) }),
  /** `amount` is the worth of the oldest matured unbondings, before the fee. */
  withdraw: P.struct({ ...byPosition, amount: Amount }),
  /** Opens the operator's position, whose key signs all the actions below. */
  registerValidator: P.struct({ ...byPosition, ...registration }),
  editValidator: P.struct({ ...byPosition, ...profile }),
  retireValidator: P.struct(byPosition),
  unjailValidator: P.struct(byPosition),
  propose: P.struct({ ...byPosition, changes: ParameterChanges }),
  vote: P.struct({ ...byPosition, proposal: P.U32BE }),
  /** Included at height H, it makes H + 1 the embedded engine's last block. */
  handOver: P.struct(byPosition),
})
export type Action = P.UnwrapCoder<typeof Action>
export type ActionKind = Action['kind']
export type ActionOf<Kind extends ActionKind> = Extract<Action, { kind: Kind }>
export type PositionAction = Extract<Action, { position: Uint8Array }>

export function isPositionAction(action: Action | undefined): action is PositionAction {
  return action !== undefined && 'position' in action
}
