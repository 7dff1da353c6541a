import { SottoError } from '../../../../shared/errors.ts'
import { validatorIdOf } from '../../consensus-key.ts'
import { emit } from '../../events.ts'
import { sameBytes } from '../../fields.ts'
import { BASIS_POINTS } from '../../limits.ts'
import { checkName } from '../../names.ts'
import { find, read, slots, update, write } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { activeMembers } from '../../validator-sets.ts'
import { stakingEvents } from './events.ts'
import { MAX_REGISTERED_VALIDATORS } from './limits.ts'
import { stakingSlots, type Validator } from './records.ts'

export type Profile = Pick<Validator, 'name' | 'commission' | 'minimumOwnStake'>

export const isInRegistry = ({ status }: Validator) => status === 'registered' || status === 'jailed'

export const isSingleSigner = (state: Reader) => read(state, slots.network).cometbftFrom === undefined

/** The one validator of a network that has not handed over. It cannot leave, since no one else could sign. */
export const isEmbeddedSigner = (state: Reader, { id }: Validator) =>
  isSingleSigner(state) && sameBytes(activeMembers(state)[0]!.id, id)

/** The least that its operator must keep at stake. */
export function requiredOwnStake(state: Reader, { minimumOwnStake }: Profile): bigint {
  const { minimumStake } = read(state, slots.parameters)
  return minimumOwnStake > minimumStake ? minimumOwnStake : minimumStake
}

export function checkProfile({ name, commission }: Profile): void {
  checkName(name)
  if (commission > BASIS_POINTS) {
    throw new SottoError('invalid_commission', 'A commission is at most 100%.', { field: 'commission' })
  }
}

export function checkOwnStake(state: Reader, profile: Profile, stake: bigint): void {
  if (stake < requiredOwnStake(state, profile)) {
    throw new SottoError(
      'below_own_minimum',
      "This leaves the operator's own stake below its minimum. Stake more, or retire the validator first.",
      { field: 'amount' },
    )
  }
}

export function saveValidator(scope: Scope, validator: Validator): void {
  write(scope.state, stakingSlots.validator(validator.id), validator)
  emit(scope, stakingEvents.validator, { validator })
}

/** Adds a validator with an empty pool. */
export function register(
  scope: Scope,
  action: Profile & { position: Uint8Array; consensusKey: Uint8Array; amount: bigint },
): Validator {
  const { state } = scope
  const { name, commission, minimumOwnStake, consensusKey } = action
  const id = validatorIdOf(consensusKey)
  checkProfile(action)
  checkOwnStake(state, action, action.amount)
  if (find(state, stakingSlots.validator(id))) {
    throw new SottoError('validator_exists', 'This consensus key has been registered before. Use a new one.')
  }
  update(state, stakingSlots.registry, (registry) => {
    if (registry.length >= MAX_REGISTERED_VALIDATORS) {
      throw new SottoError(
        'registry_full',
        `A network has at most ${MAX_REGISTERED_VALIDATORS} validators. Wait until one retires.`,
      )
    }
    registry.push(id)
  })
  const validator: Validator = {
    id,
    consensusKey,
    operator: action.position,
    name,
    commission,
    minimumOwnStake,
    commissionRise: undefined,
    status: 'registered',
    jailedUntil: undefined,
    slash: undefined,
    pool: { stake: 0n, shares: 0n, commissionShares: 0n },
    votes: { signed: 0, missed: 0 },
    recentVotes: { signed: 0, missed: 0 },
  }
  saveValidator(scope, validator)
  return validator
}

/** For good. The record stays, so that stakers can leave and the key is never registered again. */
export function strikeOff(scope: Scope, validator: Validator, status: 'retired' | 'slashed'): void {
  const remaining = read(scope.state, stakingSlots.registry).filter((id) => !sameBytes(id, validator.id))
  write(scope.state, stakingSlots.registry, remaining)
  validator.status = status
  validator.jailedUntil = undefined
  validator.commissionRise = undefined
  saveValidator(scope, validator)
}

export function checkInRegistry(validator: Validator): void {
  if (!isInRegistry(validator)) {
    throw new SottoError('validator_gone', 'This validator has retired or been removed. Choose another.', {
      field: 'validator',
    })
  }
}

/** At an epoch's end, after its rewards, so that no rise reaches back over time already staked. */
export function raiseCommissions(scope: Scope): void {
  for (const id of read(scope.state, stakingSlots.registry)) {
    const validator = read(scope.state, stakingSlots.validator(id))
    const rise = validator.commissionRise
    if (!rise || scope.at.time < rise.effectiveAt) continue
    saveValidator(scope, { ...validator, commission: rise.to, commissionRise: undefined })
  }
}
