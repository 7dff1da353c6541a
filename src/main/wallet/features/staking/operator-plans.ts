// Plans that only a validator's operator can sign.
import { parsePercent } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { formatDateTime } from '../../../../shared/time.ts'
import { validatorIdOf } from '../../../ledger/consensus-key.ts'
import { provePossession } from '../../../ledger/features/staking/possession.ts'
import {
  checkProfile,
  isSingleSigner,
  type Profile,
  requiredOwnStake,
} from '../../../ledger/features/staking/validators.ts'
import { hexOf } from '../../../ledger/fields.ts'
import { unitsOf, withTicker } from '../../formats.ts'
import type { FeeRate } from '../../plan/fees.ts'
import type { Plan } from '../../plan/plan.ts'
import { planOpening } from '../../plan/position-plans.ts'
import { lengthOf } from '../../words.ts'
import { isActive, operated, planOperation } from './operators.ts'
import { handOverWarnings, leavingWarnings, registrationWarnings } from './power-warnings.ts'
import { stakeWarning, type StakingParts } from './stake-plans.ts'

interface ProfileParams {
  name?: string
  commission?: string
  minimumOwnStake?: string
}

const NEW_PROFILE: Profile = { name: '', commission: 0, minimumOwnStake: 0n }

const readerOf = ({ light }: StakingParts) => light.state().reader

function readProfile(parts: StakingParts, params: ProfileParams, old: Profile): Profile {
  const profile = {
    name: params.name ?? old.name,
    commission:
      params.commission === undefined ? old.commission : parsePercent(params.commission, 'commission'),
    minimumOwnStake:
      unitsOf(params.minimumOwnStake, parts.light.nativeAsset(), 'minimumOwnStake') ?? old.minimumOwnStake,
  }
  checkProfile(profile)
  return profile
}

function checkOwnStake(parts: StakingParts, stake: bigint, profile: Profile, field: string): void {
  const required = requiredOwnStake(readerOf(parts), profile)
  if (stake >= required) return
  const message = `The operator's own stake must be at least ${withTicker(required, parts.light.nativeAsset())}.`
  throw new SottoError('below_own_minimum', message, { field })
}

export function planRegistration(
  parts: StakingParts,
  params: ProfileParams & { stake: string; account?: string; consensusSecret: Uint8Array; salt?: Uint8Array },
  rate: FeeRate,
): Plan {
  const profile = readProfile(parts, params, NEW_PROFILE)
  const plan = planOpening(
    parts,
    { amount: params.stake, field: 'stake', account: params.account, salt: params.salt, rate },
    (fresh) => {
      const proof = provePossession(params.consensusSecret, parts.light.chainId, fresh.position)
      if (parts.stakes.validator(hexOf(validatorIdOf(proof.consensusKey)))) {
        throw new SottoError('validator_exists', "This computer's consensus key is registered already.")
      }
      return { kind: 'registerValidator', ...fresh, ...profile, ...proof }
    },
  )
  checkOwnStake(parts, plan.amount, profile, 'stake')
  plan.warnings.push(
    stakeWarning(parts.light),
    ...registrationWarnings(parts.light.state(), plan.amount, plan.asset),
  )
  if (isSingleSigner(readerOf(parts)))
    plan.warnings.push(
      'This network has one signer. Your validator becomes active only if the signing moves to it, or after the hand-over to CometBFT.',
    )
  return plan
}

export function planEdit(
  parts: StakingParts,
  params: ProfileParams & { validator: string },
  rate: FeeRate,
): Plan {
  const stake = operated(parts, params.validator)
  const { commission, commissionRise } = stake.validator
  const announced = commissionRise?.to ?? commission
  const profile = readProfile(parts, params, { ...stake.validator, commission: announced })
  if (profile.minimumOwnStake < stake.validator.minimumOwnStake) {
    throw new SottoError('invalid_minimum', 'The minimum own stake can rise, but never fall.', {
      field: 'minimumOwnStake',
    })
  }
  checkOwnStake(parts, stake.staked, profile, 'minimumOwnStake')
  const floor = requiredOwnStake(readerOf(parts), profile)
  const plan = planOperation(parts, stake, { kind: 'editValidator', ...profile }, rate, floor)
  if (profile.commission > announced) {
    const delay = lengthOf(parts.light.parameters().parameterDelay)
    plan.warnings.push(`The higher commission applies only after ${delay}, so that stakers can leave first.`)
  }
  return plan
}

export function planRetirement(
  parts: StakingParts,
  { validator }: { validator: string },
  rate: FeeRate,
): Plan {
  const stake = operated(parts, validator)
  if (isSingleSigner(readerOf(parts)) && isActive(parts, stake.validator)) {
    throw new SottoError('single_signer', 'The only signer cannot retire. Hand over to CometBFT first.')
  }
  const plan = planOperation(parts, stake, { kind: 'retireValidator' }, rate, 0n)
  return {
    ...plan,
    warnings: [...plan.warnings, ...leavingWarnings(parts.light.state(), stake.validator.id)],
  }
}

export function planUnjailing(
  parts: StakingParts,
  { validator }: { validator: string },
  rate: FeeRate,
): Plan {
  const stake = operated(parts, validator)
  const { jailedUntil } = stake.validator
  if (jailedUntil === undefined) throw new SottoError('not_jailed', 'This validator is not jailed.')
  if (jailedUntil > Math.max(parts.light.tip().time, parts.scope.host.now())) {
    throw new SottoError(
      'still_jailed',
      `This validator is jailed until ${formatDateTime(jailedUntil)}. Try again then.`,
    )
  }
  return planOperation(parts, stake, { kind: 'unjailValidator' }, rate)
}

export function planHandOver(parts: StakingParts, _params: object, rate: FeeRate): Plan {
  if (!isSingleSigner(readerOf(parts))) {
    throw new SottoError('already_handed_over', 'This network already runs on CometBFT, or is moving to it.')
  }
  const [signer] = parts.light.state().validatorSets.latest.members
  const stake = operated(parts, hexOf(signer!.id))
  // The only signer is not held to a minimum stake.
  const plan = planOperation(parts, stake, { kind: 'handOver' }, rate, 0n)
  return {
    ...plan,
    warnings: [
      'This cannot be undone. No block is made until CometBFT runs on this computer.',
      ...handOverWarnings(parts.light.state()),
    ],
  }
}
