// Readers of the state. They take only `get`, so they work on a light node's proven values too.
import { hexOf, sameBytes } from '../../fields.ts'
import { BASIS_POINTS } from '../../limits.ts'
import { read, slots } from '../../records.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers, hasMember } from '../../validator-sets.ts'
import { MAX_REGISTERED_VALIDATORS } from './limits.ts'
import { stakingSlots, type Validator, type Votes } from './records.ts'
import { readSignerOffer } from './signer-offer.ts'
import { requiredOwnStake } from './validators.ts'

function validatorIds(state: Reader): Uint8Array[] {
  const sitting = read(state, slots.validatorSets).latest.members.map(({ id }) => id)
  return [
    ...new Map([...read(state, stakingSlots.registry), ...sitting].map((id) => [hexOf(id), id])).values(),
  ]
}

/** What `listValidators` reads beyond `OVERVIEW_KEYS`. */
export const validatorKeys = (state: Reader) =>
  validatorIds(state).map((id) => stakingSlots.validator(id).key)

export interface ValidatorView {
  validator: Validator
  status: 'active' | 'waiting' | 'jailed' | 'retired' | 'removed'
  requiredOwnStake: bigint
  /** Of the active set's voting power. This and the two below are in basis points. */
  share: number
  /** Unknown until a vote has been counted. */
  uptime: number | undefined
  /** From issuance alone, after commission. Nothing unless it earns. */
  yearlyReturn: number | undefined
}

function uptimeOf(counts: Votes[]): number | undefined {
  const signed = counts.reduce((sum, count) => sum + count.signed, 0)
  const counted = counts.reduce((sum, count) => sum + count.missed, signed)
  return counted === 0 ? undefined : Math.floor((signed * BASIS_POINTS) / counted)
}

/** Reads only `OVERVIEW_KEYS`, so the record may come from the stream. */
export function viewValidator(state: Reader, validator: Validator): ValidatorView {
  const { members } = read(state, slots.validatorSets).latest
  const isThis = ({ id }: { id: Uint8Array }) => sameBytes(id, validator.id)
  const power = members.find(isThis)?.power ?? 0n
  const totalPower = members.reduce((sum, member) => sum + member.power, 0n)
  const standing = power > 0n ? 'active' : 'waiting'
  const status = (
    { registered: standing, jailed: 'jailed', retired: 'retired', slashed: 'removed' } as const
  )[validator.status]
  const kept = BASIS_POINTS - validator.commission
  const { issuanceRate } = read(state, slots.parameters)
  return {
    validator,
    status,
    requiredOwnStake: requiredOwnStake(state, validator),
    share: Number((power * BigInt(BASIS_POINTS)) / totalPower),
    uptime: uptimeOf([validator.votes, ...read(state, slots.epoch).votes.filter(isThis)]),
    yearlyReturn: status === 'active' ? Math.floor((issuanceRate * kept) / BASIS_POINTS) : undefined,
  }
}

/** The registered, jailed and sitting validators, by stake. Those that are gone are in the stream. */
export function listValidators(state: Reader): ValidatorView[] {
  return validatorIds(state)
    .map((id) => viewValidator(state, read(state, stakingSlots.validator(id))))
    .sort((a, b) => Number(b.validator.pool.stake - a.validator.pool.stake))
}

/**
 * If the registry is full: the validator with the smallest pool, the youngest of equals, that neither sits nor has
 * been offered the signer's place. Under rules 2 a larger stake takes its place.
 */
export function nextToBeDisplaced(state: Reader): Validator | undefined {
  const registry = read(state, stakingSlots.registry)
  if (registry.length < MAX_REGISTERED_VALIDATORS) return undefined
  const members = activeMembers(state)
  const { to } = readSignerOffer(state)
  return registry
    .filter((id) => !hasMember(members, id) && !(to && sameBytes(to, id)))
    .map((id) => read(state, stakingSlots.validator(id)))
    .reduce((weakest, next) => (next.pool.stake <= weakest.pool.stake ? next : weakest))
}
