// The stream lists every accepted transaction less its proofs, each followed by the events that it caused.
// An event carries a record as it now stands, so a reader keeps the latest and never runs a rule.
import * as P from 'micro-packed'
import { Amount, Bytes32, Height, list, optional, Time, ValidatorId, variants } from './fields.ts'
import { MAX_SET_SIZE } from './limits.ts'
import { Parameters } from './parameters.ts'
import { Asset, Pool, Position, Proposal, Validator, ValidatorSet } from './records.ts'
import { Transaction } from './transaction/transaction.ts'

const EntryBody = variants({
  transaction: P.struct({ id: Bytes32, transaction: Transaction }),
  /** A token was issued or burned. */
  asset: P.struct({ asset: Asset }),
  /** After each action on a position. `moved` was staked, set unbonding or withdrawn. Genesis has no transaction. */
  position: P.struct({ transaction: optional(Bytes32), moved: Amount, position: Position, pool: Pool }),
  /** Registered, edited, jailed, unjailed, retired or slashed. */
  validator: P.struct({ validator: Validator }),
  /** An epoch ended, with the pools that it rewarded. */
  epoch: P.struct({
    number: P.U32BE,
    issued: Amount,
    pools: list(P.struct({ validator: ValidatorId, pool: Pool }), MAX_SET_SIZE),
  }),
  /** The unbonding period of that epoch's unstakings starts with this entry's block. */
  unbondingStart: P.struct({ epoch: P.U32BE }),
  validatorSet: P.struct({ set: ValidatorSet }),
  proposal: P.struct({ proposal: Proposal }),
  /** At genesis, and after each change. */
  parameters: P.struct({ parameters: Parameters }),
  handOver: P.struct({ cometbftFrom: Height }),
})
export type EntryBody = P.UnwrapCoder<typeof EntryBody>
export type EntryOf<Kind extends EntryBody['kind']> = Extract<EntryBody, { kind: Kind }>

/** The genesis has height 0. */
const Entry = P.struct({ height: Height, time: Time, body: EntryBody })
export type Entry = P.UnwrapCoder<typeof Entry>

export const encodeEntry = (entry: Entry): Uint8Array => Entry.encode(entry)

/** For bytes that are proven to be in the stream. The result shares memory with them. */
export const decodeEntry = (bytes: Uint8Array): Entry => Entry.decode(bytes)
