import { SottoError } from '../../../shared/errors.ts'
import { sha256 } from '../../crypto/merkle/hash.ts'
import type { ActionOf } from '../actions.ts'
import { sameBytes } from '../fields.ts'
import { BASIS_POINTS, MAX_REGISTERED_VALIDATORS } from '../limits.ts'
import { checkName } from '../names.ts'
import { find, read, slots, update, type Validator, write } from '../records.ts'
import { emit, type Scope } from '../scope.ts'
import type { Reader } from '../state/state.ts'

export type Profile = Pick<Validator, 'name' | 'commission' | 'minimumOwnStake'>

export const validatorIdOf = (consensusKey: Uint8Array) => sha256(consensusKey).slice(0, 20)

export const isInRegistry = ({ status }: Validator) => status === 'registered' || status === 'jailed'

export const isSingleSigner = (state: Reader) => read(state, slots.network).cometbftFrom === undefined

/** The one validator of a network that has not handed over. It cannot leave, since no one else could sign. */
export const isEmbeddedSigner = (state: Reader, { id }: Validator) =>
  isSingleSigner(state) && sameBytes(read(state, slots.validatorSets).latest.members[0]!.id, id)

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
  write(scope.state, slots.validator(validator.id), validator)
  emit(scope, { kind: 'validator', validator })
}

/** Adds a validator with an empty pool. */
export function register(
  scope: Scope,
  action: Omit<ActionOf<'registerValidator'>, 'kind' | 'sequence' | 'possession'>,
): Validator {
  const { state } = scope
  const { name, commission, minimumOwnStake, consensusKey } = action
  const id = validatorIdOf(consensusKey)
  checkProfile(action)
  checkOwnStake(state, action, action.amount)
  if (find(state, slots.validator(id))) {
    throw new SottoError('validator_exists', 'This consensus key has been registered before. Use a new one.')
  }
  update(state, slots.registry, (registry) => {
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
  const remaining = read(scope.state, slots.registry).filter((id) => !sameBytes(id, validator.id))
  write(scope.state, slots.registry, remaining)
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

/** A cut applies at once. A rise waits, so that stakers can leave first; lowering it does not restart the wait. */
function setCommission({ state, at }: Scope, validator: Validator, to: number): void {
  const announced = validator.commissionRise
  if (to <= validator.commission) {
    validator.commission = to
    validator.commissionRise = undefined
  } else if (announced && to <= announced.to) announced.to = to
  else validator.commissionRise = { to, effectiveAt: at.time + read(state, slots.parameters).parameterDelay }
}

/** At an epoch's end, after its rewards, so that no rise reaches back over time already staked. */
export function raiseCommissions(scope: Scope): void {
  for (const id of read(scope.state, slots.registry)) {
    const validator = read(scope.state, slots.validator(id))
    const rise = validator.commissionRise
    if (!rise || scope.at.time < rise.effectiveAt) continue
    saveValidator(scope, { ...validator, commission: rise.to, commissionRise: undefined })
  }
}

export function edit(scope: Scope, validator: Validator, profile: Profile): void {
  checkInRegistry(validator)
  checkProfile(profile)
  if (profile.minimumOwnStake < validator.minimumOwnStake) {
    throw new SottoError('invalid_minimum', "An operator's minimum own stake can rise, but never fall.", {
      field: 'minimumOwnStake',
    })
  }
  validator.name = profile.name
  setCommission(scope, validator, profile.commission)
  validator.minimumOwnStake = profile.minimumOwnStake
  saveValidator(scope, validator)
}

export function retire(scope: Scope, validator: Validator): void {
  checkInRegistry(validator)
  if (isEmbeddedSigner(scope.state, validator)) {
    throw new SottoError('single_signer', 'The only signer cannot retire. Hand over to CometBFT first.')
  }
  strikeOff(scope, validator, 'retired')
}

export function unjail(scope: Scope, validator: Validator): void {
  if (validator.jailedUntil === undefined) throw new SottoError('not_jailed', 'This validator is not jailed.')
  if (scope.at.time < validator.jailedUntil) {
    // Not on the local clock, since this may be read far from the node that wrote it.
    const until = new Date(validator.jailedUntil).toUTCString()
    throw new SottoError('still_jailed', `This validator is jailed until ${until}. Try again then.`)
  }
  validator.status = 'registered'
  validator.jailedUntil = undefined
  saveValidator(scope, validator)
}

export function handOver(scope: Scope, validator: Validator): void {
  if (!isSingleSigner(scope.state)) {
    throw new SottoError('already_handed_over', 'This network already runs on CometBFT, or is moving to it.')
  }
  if (!isEmbeddedSigner(scope.state, validator)) {
    throw new SottoError('not_signer', 'Only the validator that signs the blocks can hand the network over.')
  }
  const cometbftFrom = scope.at.height + 2
  update(scope.state, slots.network, (network) => (network.cometbftFrom = cometbftFrom))
  emit(scope, { kind: 'handOver', cometbftFrom })
}
