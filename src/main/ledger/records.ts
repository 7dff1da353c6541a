import * as P from 'micro-packed'
import { ParameterChanges, profile, Salt } from './actions.ts'
import { Amount, Bytes32, Height, list, oneOf, optional, Text, Time, ValidatorId, Wide } from './fields.ts'
import { MAX_LIVE_PROPOSALS, MAX_REGISTERED_VALIDATORS, MAX_SET_SIZE, MAX_UNBONDINGS } from './limits.ts'
import { Parameters } from './parameters.ts'
import type { Reader, State } from './state/state.ts'

export const Network = P.struct({
  chainId: Text,
  genesisHash: Bytes32,
  /** Each version of the rules and the height from which it applies, oldest first. */
  rules: list(P.struct({ version: P.U16BE, from: Height }), 255),
  /** The first height that CometBFT signs: 1 if it always has, unset until an embedded network hands over. */
  cometbftFrom: optional(Height),
})
export type Network = P.UnwrapCoder<typeof Network>

/** The native coin: genesis + issued − burned = notes + staked + unbonding + rewards. */
export const Supply = P.struct({
  genesis: Amount,
  issued: Wide,
  burned: Wide,
  /** What all unspent notes hold together. */
  notes: Amount,
  staked: Amount,
  /** At face value: a slashed unbonding loses its share when it is withdrawn. */
  unbonding: Amount,
  /** Fees and remainders that the next epoch's end pays out. */
  rewards: Amount,
})
export type Supply = P.UnwrapCoder<typeof Supply>

export const totalSupply = (supply: Supply) => supply.genesis + supply.issued - supply.burned

export const Asset = P.struct({
  id: Bytes32,
  name: Text,
  ticker: Text,
  decimals: P.U8,
  issued: Amount,
  burned: Amount,
})
export type Asset = P.UnwrapCoder<typeof Asset>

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
  /** In the current downtime window. */
  recentVotes: Votes,
})
export type Validator = P.UnwrapCoder<typeof Validator>

export const ValidatorSet = P.struct({
  /** The first height that this set signs. */
  from: Height,
  /** In CometBFT's order: by power, descending, then by id. */
  members: list(P.struct({ id: ValidatorId, consensusKey: Bytes32, power: P.U64BE }), MAX_SET_SIZE),
})
export type ValidatorSet = P.UnwrapCoder<typeof ValidatorSet>
export type Member = ValidatorSet['members'][number]

/** After block H, `latest` signs H + 2, so header H + 1 must name it as its next validators. */
export const ValidatorSets = P.struct({ previous: ValidatorSet, latest: ValidatorSet })
export type ValidatorSets = P.UnwrapCoder<typeof ValidatorSets>

/** Holds from one height before the state's own to two after it. */
export const setAt = (sets: ValidatorSets, height: number) =>
  height >= sets.latest.from ? sets.latest : sets.previous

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

export const Epoch = P.struct({
  number: P.U32BE,
  /** The block that ended the epoch before. */
  startHeight: Height,
  startedAt: Time,
  /** The first block from this time on ends it, once the last election has taken effect. */
  endsAt: Time,
  /** The fraction of a unit that the last issuance left over, as a numerator. */
  issuanceRemainder: Wide,
  hasUnstakings: P.bool,
  /** The epoch before had unstakings, whose period starts two blocks after `startHeight`. */
  awaitsUnbondingStart: P.bool,
  /** The first blocks of an epoch count the votes of the set before it. */
  votes: list(P.struct({ id: ValidatorId, signed: Height, missed: Height }), 2 * MAX_SET_SIZE),
})
export type Epoch = P.UnwrapCoder<typeof Epoch>

export const Proposal = P.struct({
  id: P.U32BE,
  proposer: ValidatorId,
  changes: ParameterChanges,
  status: oneOf('open', 'passed', 'applied', 'lapsed'),
  closesAt: Time,
  /** Set once passed: the first epoch to end from this time on applies it. */
  effectiveAt: optional(Time),
  /** Those in favour, the proposer first. */
  voters: list(ValidatorId, MAX_SET_SIZE),
})
export type Proposal = P.UnwrapCoder<typeof Proposal>

/** `live` holds those that are open or passed. */
export const Proposals = P.struct({ nextId: P.U32BE, live: list(Proposal, MAX_LIVE_PROPOSALS) })
export type Proposals = P.UnwrapCoder<typeof Proposals>

/** Where a record lies in the state, and how it is written. */
export interface Slot<T> {
  key: Uint8Array
  codec: P.CoderType<T>
}

function slot<T>(name: string, codec: P.CoderType<T>, id: Uint8Array = P.EMPTY): Slot<T> {
  return { key: P.utils.concatBytes(new TextEncoder().encode(`${name}/`), id), codec }
}

/** The constants exist from genesis on. */
export const slots = {
  network: slot('network', Network),
  parameters: slot('parameters', Parameters),
  supply: slot('supply', Supply),
  epoch: slot('epoch', Epoch),
  /** The validators that are registered or jailed, oldest first. */
  registry: slot('registry', list(ValidatorId, MAX_REGISTERED_VALIDATORS)),
  validatorSets: slot('validator-sets', ValidatorSets),
  proposals: slot('proposals', Proposals),
  validator: (id: Uint8Array) => slot('validator', Validator, id),
  position: (key: Uint8Array) => slot('position', Position, key),
  unbondingStart: (epoch: number) => slot('unbonding-start', UnbondingStart, P.U32BE.encode(epoch)),
  asset: (id: Uint8Array) => slot('asset', Asset, id),
  /** The height at which the note was spent. */
  keyImage: (image: Uint8Array) => slot('key-image', Height, image),
}

export function find<T>(state: Reader, { key, codec }: Slot<T>): T | undefined {
  const value = state.get(key)
  return value && codec.decode(value)
}

/** For a record that must exist. */
export function read<T>(state: Reader, slot: Slot<T>): T {
  const record = find(state, slot)
  if (record === undefined) throw new Error('The state lacks a record that the ledger wrote.')
  return record
}

export function write<T>(state: State, { key, codec }: Slot<T>, record: T): void {
  state.set(key, codec.encode(record))
}

export function update<T>(state: State, slot: Slot<T>, change: (record: T) => void): T {
  const record = read(state, slot)
  change(record)
  write(state, slot, record)
  return record
}
