import * as P from 'micro-packed'
import {
  Amount,
  Bytes32,
  Height,
  list,
  oneOf,
  optional,
  Text,
  Time,
  ValidatorId,
  Wide,
} from '../../fields.ts'
import { MAX_SET_SIZE } from '../../limits.ts'
import { Salt } from '../../positions.ts'
import { slot } from '../../records.ts'
import { MAX_REGISTERED_VALIDATORS, MAX_UNBONDINGS } from './limits.ts'

/** `commission` is in basis points. `minimumOwnStake` is the operator's promise, and can only rise. */
export const profile = { name: Text, commission: P.U16BE, minimumOwnStake: Amount }

/** All that is staked on one validator. A share is worth stake ÷ shares. */
export const Pool = P.struct({
  stake: Amount,
  shares: Wide,
  /** Those of `shares` that the operator earned as commission since their position last changed. */
  commissionShares: Wide,
})
export type Pool = P.UnwrapCoder<typeof Pool>

export const Votes = P.struct({ signed: Height, missed: Height })
export type Votes = P.UnwrapCoder<typeof Votes>

export const Validator = P.struct({
  id: ValidatorId,
  consensusKey: Bytes32,
  /** The key of the position that holds the operator's own stake. */
  operator: Bytes32,
  ...profile,
  /** An announced rise: the first epoch to end from that time on is the last one paid at the old commission. */
  commissionRise: optional(P.struct({ to: P.U16BE, effectiveAt: Time })),
  /** Only a registered validator can be elected. Retired and slashed are final. */
  status: oneOf('registered', 'jailed', 'retired', 'slashed'),
  jailedUntil: optional(Time),
  /** The height of the double signature, and the time at which it was punished. */
  slash: optional(P.struct({ height: Height, time: Time })),
  pool: Pool,
  /** Since registration, up to the last epoch's end. */
  votes: Votes,
  /** In the current downtime window of rules 1. */
  recentVotes: Votes,
})
export type Validator = P.UnwrapCoder<typeof Validator>

export const Unbonding = P.struct({
  epoch: P.U32BE,
  amount: Amount,
  /** It left a pool that was already slashed, so it has borne its share. */
  followsSlash: P.bool,
})
export type Unbonding = P.UnwrapCoder<typeof Unbonding>

/** The block from which the power unstaked in some epoch no longer signs. */
export const UnbondingStart = P.struct({ height: Height, time: Time })
export type UnbondingStart = P.UnwrapCoder<typeof UnbondingStart>

export const Position = P.struct({
  key: Bytes32,
  salt: Salt,
  openedAt: Time,
  validator: ValidatorId,
  /** The number that its next action must bear. */
  sequence: P.U32BE,
  shares: Wide,
  /** Oldest first. */
  unbondings: list(Unbonding, MAX_UNBONDINGS),
  /** All that ever entered the validator's pool from here, and all that left it, fees included. */
  deposited: Wide,
  released: Wide,
  /** How many fees it has paid since that time. */
  fees: P.struct({ since: Time, count: P.U8 }),
  isClosed: P.bool,
})
export type Position = P.UnwrapCoder<typeof Position>

/** The first blocks of an epoch carry the votes of the set before it, so there may be two sets' worth. */
const Absences = list(
  P.struct({
    id: ValidatorId,
    /** Those that no later vote has made up for. Never zero. */
    misses: P.U32BE,
    /** False from an election until its next vote. */
    isSeen: P.bool,
    /** The proposers of the blocks that lacked its vote. */
    recordedBy: list(ValidatorId, 2 * MAX_SET_SIZE),
  }),
  2 * MAX_SET_SIZE,
)
export type Absence = P.UnwrapCoder<typeof Absences>[number]

/** The validator to which an embedded network's signer has offered its place, if there is one. */
export const SignerOffer = P.struct({ to: optional(ValidatorId), isAccepted: P.bool })
export type SignerOffer = P.UnwrapCoder<typeof SignerOffer>

export const stakingSlots = {
  /** The validators that are registered or jailed, oldest first. */
  registry: slot('registry', list(ValidatorId, MAX_REGISTERED_VALIDATORS)),
  validator: (id: Uint8Array) => slot('validator', Validator, id),
  position: (key: Uint8Array) => slot('position', Position, key),
  unbondingStart: (epoch: number) => slot('unbonding-start', UnbondingStart, P.U32BE.encode(epoch)),
  // From rules 2 on:
  absences: slot('absences', Absences),
  /** Whether doubt about some validators put off a gain in power at the last election. */
  putOff: slot('put-off', P.bool),
  /** The last block in which rewards were paid ahead of a stake. */
  lastPayout: slot('last-payout', P.struct({ height: Height, time: Time })),
  signerOffer: slot('signer-offer', SignerOffer),
}
