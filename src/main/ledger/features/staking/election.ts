import { totalPower } from '../../consensus/validator-set.ts'
import { sameBytes } from '../../fields.ts'
import { MAX_SET_SIZE } from '../../limits.ts'
import { atLeastOne } from '../../parameters.ts'
import { type Member, read, slots, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader, State } from '../../state/state.ts'
import { activeMembers, descending, hasMember, membersOf, seat } from '../../validator-sets.ts'
import { attendanceIn } from './downtime.ts'
import { type Contender, stepTowardsStakes } from './power.ts'
import { stakingSlots, type Validator } from './records.ts'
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

const byStake = (elected: Validator[]) =>
  membersOf(elected.map((validator) => ({ ...validator, stake: validator.pool.stake })))

function bySteps(state: State, incumbents: Validator[], elected: Validator[]): Member[] {
  const sitting = activeMembers(state)
  // A proposer could cast doubt on rivals in every epoch's last block, so doubt puts a gain off only once in a row.
  const wasPutOff = read(state, stakingSlots.putOff)
  const attendances = attendanceIn(state, wasPutOff)
  const seen = incumbents.filter(({ id }) => attendances(id) !== 'unseen')
  const present = seen.filter(({ id }) => attendances(id) === 'present')
  const withNodes = present.length > 0 ? present : seen
  // Those that were not elected again hand their power on by steps, or whoever stays would inherit it. The guilty and
  // the unseen go at once, unless no one else is known to have a node.
  const isInnocent = ({ status }: Validator) => status === 'registered' || status === 'retired'
  const isAnyoneLeft = withNodes.some(
    (validator) => isInnocent(validator) || hasMember(elected, validator.id),
  )
  const caretakers = isAnyoneLeft ? [] : leastGuilty(withNodes.length > 0 ? withNodes : incumbents)
  const leaving = [...new Set([...caretakers, ...seen.filter(isInnocent)])]
    .filter(({ id }) => !hasMember(elected, id))
    .slice(0, MAX_SET_SIZE / 2)

  const contenders = [...leaving, ...elected]
    .slice(0, MAX_SET_SIZE)
    .map(({ id, consensusKey, pool }): Contender => {
      const power = sitting.find((member) => sameBytes(member.id, id))?.power ?? 0n
      const stake = hasMember(elected, id) ? atLeastOne(pool.stake) : 0n
      const attendance = power === 0n || seen.length === 0 ? 'doubtful' : attendances(id)
      return { id, consensusKey, power, stake, attendance }
    })
  const { members, isPutOff } = stepTowardsStakes(contenders, totalPower(sitting))
  write(state, stakingSlots.putOff, isPutOff && !wasPutOff)
  return members
}

/** Chooses the set that signs from two blocks on. */
export function elect(scope: Scope): void {
  const { state, at, rules } = scope
  const incumbents = activeMembers(state).map(({ id }) => read(state, stakingSlots.validator(id)))
  if (at.height < (read(state, slots.network).cometbftFrom ?? Infinity)) {
    const successor = takeSuccessor(scope)
    return seat(scope, byStake(successor ? [successor] : incumbents))
  }
  const elected = largestStakes(state, incumbents)
  seat(scope, rules >= 2 ? bySteps(state, incumbents, elected) : byStake(elected))
}
