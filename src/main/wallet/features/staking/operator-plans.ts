// Plans that only a validator's operator can sign.
import { parseAmount, parsePercent } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { formatDateTime } from '../../../../shared/time.ts'
import { hexOf, sameBytes } from '../../../ledger/fields.ts'
import { RULES_VERSION } from '../../../ledger/limits.ts'
import { checkParameters } from '../../../ledger/parameters.ts'
import type { Validator } from '../../../ledger/records.ts'
import {
  checkInRegistry,
  checkProfile,
  isSingleSigner,
  type Profile,
  requiredOwnStake,
  validatorIdOf,
} from '../../../ledger/staking/validators.ts'
import { provePossession } from '../../../ledger/transaction/statements.ts'
import { withTicker } from '../../formats.ts'
import type { Session } from '../../session.ts'
import type { Stake } from './stakes.ts'
import type { Plan } from '../../plan/plan.ts'
import { planOf } from '../../plan/planning.ts'
import { floorOf, idleStake, lengthOf, planOpening, stepOn } from './stake-plans.ts'

interface ProfileWish {
  name?: string
  commission?: string
  minimumOwnStake?: string
}

const NEW_PROFILE: Profile = { name: '', commission: 0, minimumOwnStake: 0n }

const readerOf = ({ light }: Session) => light.state().reader

function unitsOf({ light }: Session, text: string | undefined, field: string): bigint | undefined {
  return text === undefined ? undefined : parseAmount(text, light.nativeAsset().decimals, { field })
}

function readProfile(session: Session, wish: ProfileWish, old: Profile): Profile {
  const profile = {
    name: wish.name ?? old.name,
    commission: wish.commission === undefined ? old.commission : parsePercent(wish.commission, 'commission'),
    minimumOwnStake: unitsOf(session, wish.minimumOwnStake, 'minimumOwnStake') ?? old.minimumOwnStake,
  }
  checkProfile(profile)
  return profile
}

function checkOwnStake(session: Session, stake: bigint, profile: Profile, field: string): void {
  const required = requiredOwnStake(readerOf(session), profile)
  if (stake >= required) return
  const message = `The operator's own stake must be at least ${withTicker(required, session.light.nativeAsset())}.`
  throw new SottoError('below_own_minimum', message, { field })
}

const isActive = ({ light }: Session, { id, status }: Validator) =>
  status === 'registered' &&
  light.state().validatorSets.latest.members.some((member) => sameBytes(member.id, id))

export function planRegistration(
  session: Session,
  wish: ProfileWish & { stake: string; account?: string; consensusSecret: Uint8Array },
  rate: bigint,
): Plan {
  const profile = readProfile(session, wish, NEW_PROFILE)
  const plan = planOpening(
    session,
    { amount: wish.stake, field: 'stake', account: wish.account, rate },
    (fresh) => {
      const proof = provePossession(wish.consensusSecret, session.light.chainId, fresh.position)
      if (session.stakes.validator(hexOf(validatorIdOf(proof.consensusKey)))) {
        throw new SottoError('validator_exists', "This computer's consensus key is registered already.")
      }
      return { kind: 'registerValidator', ...fresh, ...profile, ...proof }
    },
  )
  checkOwnStake(session, plan.amount, profile, 'stake')
  if (isSingleSigner(readerOf(session)))
    plan.warnings.push(
      'This network has one signer. Your validator becomes active only after the hand-over to CometBFT.',
    )
  return plan
}

function operated(session: Session, id: string): Stake {
  const validator = session.stakes.validator(id.toLowerCase())
  if (!validator || !session.stakes.find(hexOf(validator.operator))) {
    throw new SottoError('not_operator', 'This wallet operates no such validator.', { field: 'validator' })
  }
  checkInRegistry(validator)
  return idleStake(session, hexOf(validator.operator))
}

function planAction(
  session: Session,
  stake: Stake,
  fields: Parameters<typeof stepOn>[2],
  rate: bigint,
  floor = floorOf(session, stake),
) {
  return planOf(session.light.nativeAsset(), [
    stepOn(session, stake, fields, { rate, spare: stake.staked - floor }),
  ])
}

export function planEdit(session: Session, wish: ProfileWish & { validator: string }, rate: bigint): Plan {
  const stake = operated(session, wish.validator)
  const { commission, commissionRise } = stake.validator
  const announced = commissionRise?.to ?? commission
  const profile = readProfile(session, wish, { ...stake.validator, commission: announced })
  if (profile.minimumOwnStake < stake.validator.minimumOwnStake) {
    throw new SottoError('invalid_minimum', 'The minimum own stake can rise, but never fall.', {
      field: 'minimumOwnStake',
    })
  }
  checkOwnStake(session, stake.staked, profile, 'minimumOwnStake')
  const floor = requiredOwnStake(readerOf(session), profile)
  const plan = planAction(session, stake, { kind: 'editValidator', ...profile }, rate, floor)
  if (profile.commission > announced) {
    const delay = lengthOf(session.light.parameters().parameterDelay)
    plan.warnings.push(`The higher commission applies only after ${delay}, so that stakers can leave first.`)
  }
  return plan
}

export function planRetirement(session: Session, { validator }: { validator: string }, rate: bigint): Plan {
  const stake = operated(session, validator)
  if (isSingleSigner(readerOf(session)) && isActive(session, stake.validator)) {
    throw new SottoError('single_signer', 'The only signer cannot retire. Hand over to CometBFT first.')
  }
  return planAction(session, stake, { kind: 'retireValidator' }, rate, 0n)
}

export function planUnjailing(session: Session, { validator }: { validator: string }, rate: bigint): Plan {
  const stake = operated(session, validator)
  const { jailedUntil } = stake.validator
  if (jailedUntil === undefined) throw new SottoError('not_jailed', 'This validator is not jailed.')
  if (jailedUntil > Math.max(session.light.tip().time, session.scope.host.now())) {
    throw new SottoError(
      'still_jailed',
      `This validator is jailed until ${formatDateTime(jailedUntil)}. Try again then.`,
    )
  }
  return planAction(session, stake, { kind: 'unjailValidator' }, rate)
}

export function planHandOver(session: Session, _wish: object, rate: bigint): Plan {
  if (!isSingleSigner(readerOf(session))) {
    throw new SottoError('already_handed_over', 'This network already runs on CometBFT, or is moving to it.')
  }
  const [signer] = session.light.state().validatorSets.latest.members
  const stake = operated(session, hexOf(signer!.id))
  // The only signer is not held to a minimum stake.
  const plan = planAction(session, stake, { kind: 'handOver' }, rate, 0n)
  return {
    ...plan,
    warnings: ['This cannot be undone. No block is made until CometBFT runs on this computer.'],
  }
}

function activeOperator(session: Session, id: string): Stake {
  const stake = operated(session, id)
  if (!isActive(session, stake.validator))
    throw new SottoError('not_active', 'Only an active validator can propose or vote.')
  return stake
}

export function planProposal(
  session: Session,
  wish: { validator: string; minimumFeeRate?: string; minimumStake?: string; setSize?: number },
  rate: bigint,
): Plan {
  const stake = activeOperator(session, wish.validator)
  const changes = {
    minimumFeeRate: unitsOf(session, wish.minimumFeeRate, 'minimumFeeRate'),
    minimumStake: unitsOf(session, wish.minimumStake, 'minimumStake'),
    setSize: wish.setSize,
    rulesVersion: undefined,
  }
  const given = Object.entries(changes).filter(([, value]) => value !== undefined)
  if (given.length === 0) throw new SottoError('empty_proposal', 'Name at least one parameter to change.')
  checkParameters({ ...session.light.parameters(), ...Object.fromEntries(given) })
  return planAction(session, stake, { kind: 'propose', changes }, rate)
}

export function planVote(
  session: Session,
  wish: { validator: string; proposal: string },
  rate: bigint,
): Plan {
  const stake = activeOperator(session, wish.validator)
  const proposal = session.light.state().proposals.live.find(({ id }) => String(id) === wish.proposal)
  if (proposal?.status !== 'open') {
    throw new SottoError('proposal_closed', 'No such proposal is open for votes.', { field: 'proposal' })
  }
  if (proposal.voters.some((voter) => sameBytes(voter, stake.validator.id))) {
    throw new SottoError('already_voted', 'This validator has already voted for this proposal.')
  }
  if ((proposal.changes.rulesVersion ?? 0) > RULES_VERSION) {
    const message = 'This proposal is for rules that this release lacks. Update Sotto before you vote for it.'
    throw new SottoError('unsupported_rules', message, { field: 'proposal' })
  }
  return planAction(session, stake, { kind: 'vote', proposal: proposal.id }, rate)
}
