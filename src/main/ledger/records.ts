import * as P from 'micro-packed'
import { Amount, Bytes32, Height, list, optional, Text, Time, ValidatorId, Wide } from './fields.ts'
import { MAX_SET_SIZE } from './limits.ts'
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

/** Where a record lies in the state, and how it is written. */
export interface Slot<T> {
  key: Uint8Array
  codec: P.CoderType<T>
}

export function slot<T>(name: string, codec: P.CoderType<T>, id: Uint8Array = P.EMPTY): Slot<T> {
  return { key: P.utils.concatBytes(new TextEncoder().encode(`${name}/`), id), codec }
}

/** The core's records. Each feature has a table like this of its own. */
export const slots = {
  network: slot('network', Network),
  parameters: slot('parameters', Parameters),
  supply: slot('supply', Supply),
  epoch: slot('epoch', Epoch),
  validatorSets: slot('validator-sets', ValidatorSets),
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
