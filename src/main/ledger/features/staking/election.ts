import { sameBytes } from '../../fields.ts'
import { MAX_SET_SIZE } from '../../limits.ts'
import { type Epoch, read, slots, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers, descending, hasMember, membersOf, seat } from '../../validator-sets.ts'
import { admittedWeights, type Candidate, membersByWeight, weightOfStake } from './power.ts'
import { type Seat, stakingSlots, type Validator } from './records.ts'
import { stakeOf } from './shares.ts'
import { takeSuccessor } from './signer-offer.ts'
import { requiredOwnStake } from './validators.ts'

function isEligible(state: Reader, validator: Validator): boolean {
  if (validator.status !== 'registered') return false
  const own = stakeOf(read(state, stakingSlots.position(validator.operator)), validator)
  return own >= requiredOwnStake(state, validator)
}

/** Someone must sign: of these validators, those that carry on until another can. */
function leastGuilty(validators: Validator[]): Validator[] {
  for (const unfit of [['slashed', 'jailed'], ['slashed']]) {
    const caretakers = validators.filter(({ status }) => !unfit.includes(status))
    if (caretakers.length > 0) return caretakers
  }
  return validators
}

function largestStakes(state: Reader, incumbents: Validator[]): Validator[] {
  // The sort is stable, so a tie goes to the older validator.
  const eligible = read(state, stakingSlots.registry)
    .map((id) => read(state, stakingSlots.validator(id)))
    .filter((validator) => isEligible(state, validator))
    .sort((a, b) => descending(a.pool.stake, b.pool.stake))
  return eligible.length > 0
    ? eligible.slice(0, read(state, slots.parameters).setSize)
    : leastGuilty(incumbents)
}

const fullSeat = ({ id, pool }: Validator): Seat => ({ id, weight: weightOfStake(pool.stake) })

const incumbentsOf = (state: Reader) =>
  activeMembers(state).map(({ id }) => read(state, stakingSlots.validator(id)))

/** Rules 2 begin right after an election or the genesis, so each validator's power is then its stake. */
export const recordSeats = ({ state }: Scope) =>
  write(state, stakingSlots.seats, incumbentsOf(state).map(fullSeat))

function seatByStake(scope: Scope, elected: Validator[]): void {
  seat(scope, membersOf(elected.map((validator) => ({ ...validator, stake: validator.pool.stake }))))
  if (scope.rules >= 2) recordSeats(scope)
}

function seatBySteps(scope: Scope, incumbents: Validator[], elected: Validator[], { votes }: Epoch): void {
  const seats = read(scope.state, stakingSlots.seats)
  const heldBy = (id: Uint8Array) => seats.find((held) => sameBytes(held.id, id))?.weight ?? 0n
  const signers = votes.filter(({ signed }) => signed > 0)
  const seen = incumbents.filter(({ id }) => hasMember(signers, id))
  // CometBFT's first block carries no votes. An epoch that ends in it shows no one to be silent, and admits nothing.
  const live = seen.length > 0 ? seen : incumbents
  const candidate = ({ id, consensusKey }: Validator, due: bigint): Candidate => {
    return { id, consensusKey, held: heldBy(id), due, isLive: hasMember(live, id) }
  }
  // If none of the elected is known to have a node, some that are stay for now, with the power that they have.
  const caretakers = elected.some(({ id }) => hasMember(live, id))
    ? []
    : leastGuilty(live).slice(0, MAX_SET_SIZE / 2)
  const candidates = [
    ...caretakers.map((validator) => candidate(validator, heldBy(validator.id))),
    ...elected.map((validator) => candidate(validator, fullSeat(validator).weight)),
  ].slice(0, MAX_SET_SIZE)

  const weightOfAll = (validators: Validator[]) => validators.reduce((sum, { id }) => sum + heldBy(id), 0n)
  const sitting = { live: weightOfAll(live), silent: weightOfAll(incumbents) - weightOfAll(live) }
  const seated = admittedWeights(candidates, sitting, seen.length > 0)
    .map((weight, i) => ({ ...candidates[i]!, weight }))
    .filter(({ weight }) => weight > 0n)
  write(scope.state, stakingSlots.seats, seated)
  seat(scope, membersByWeight(seated))
}

/** Chooses the set that signs from two blocks on. */
export function elect(scope: Scope, ended: Epoch): void {
  const { state, at, rules } = scope
  const incumbents = incumbentsOf(state)
  if (at.height < (read(state, slots.network).cometbftFrom ?? Infinity)) {
    const successor = takeSuccessor(scope)
    seatByStake(scope, successor ? [successor] : incumbents)
  } else if (rules >= 2) seatBySteps(scope, incumbents, largestStakes(state, incumbents), ended)
  else seatByStake(scope, largestStakes(state, incumbents))
}
