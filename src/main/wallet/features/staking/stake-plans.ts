import { parsePositiveAmount, percentOf } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { formatDateTime } from '../../../../shared/time.ts'
import { MAX_STAKE_FEES, MAX_UNBONDINGS } from '../../../ledger/features/staking/limits.ts'
import { isOperator } from '../../../ledger/features/staking/shares.ts'
import {
  checkInRegistry,
  isInRegistry,
  requiredOwnStake,
} from '../../../ledger/features/staking/validators.ts'
import type { LightNode } from '../../../light/light-node.ts'
import { sumOf, withTicker } from '../../formats.ts'
import type { FeeRate } from '../../plan/fees.ts'
import { type Plan, planOf, type Step } from '../../plan/plan.ts'
import {
  checkIdle,
  collectionStep,
  planOpening,
  type PositionFields,
  type PositionParts,
  positionStep,
} from '../../plan/position-plans.ts'
import type { Scope } from '../../scope.ts'
import { count, lengthOf } from '../../words.ts'
import { leavingWarnings } from './power-warnings.ts'
import type { Stake, Stakes } from './stakes.ts'

export interface StakingParts extends PositionParts {
  scope: Scope
  stakes: Stakes
}

export function stakeWarning(light: LightNode): string {
  const { unbondingPeriod, slashRate } = light.parameters()
  return `The amount is public. Getting it back takes at least ${lengthOf(unbondingPeriod)}, and ${percentOf(slashRate)}% of it is lost if the validator signs two blocks at one height.`
}

export function planStake(
  parts: StakingParts,
  params: { validator: string; amount: string; account?: string },
  rate: FeeRate,
): Plan {
  const validator = parts.stakes.validator(params.validator.toLowerCase())
  if (!validator) {
    throw new SottoError('unknown_validator', 'There is no such validator. Choose one from the list.', {
      field: 'validator',
    })
  }
  checkInRegistry(validator)
  const plan = planOpening(parts, { ...params, field: 'amount', rate }, (fresh) => ({
    kind: 'stake',
    ...fresh,
    validator: validator.id,
  }))
  plan.warnings.push(stakeWarning(parts.light))
  if (validator.status === 'jailed')
    plan.warnings.push('This validator is jailed, and earns nothing until it is back.')
  if (validator.commissionRise)
    plan.warnings.push(
      `This validator is about to raise its commission to ${percentOf(validator.commissionRise.to)}%.`,
    )
  return plan
}

export const idleStake = (parts: StakingParts, id: string): Stake =>
  checkIdle(parts, parts.stakes.find(id.toLowerCase()))

/** What must stay in a position that stays open. */
export function floorOf(parts: StakingParts, { position, validator }: Stake): bigint {
  return isOperator(position, validator) && isInRegistry(validator)
    ? requiredOwnStake(parts.light.state().reader, validator)
    : 0n
}

/** The stake pays the fee out of `spare`. Where it cannot, the account's notes do. */
export function stepOn(
  parts: StakingParts,
  stake: Stake,
  fields: PositionFields,
  { rate, spare }: { rate: FeeRate; spare: bigint },
): Step {
  const { light } = parts
  const { fees } = stake.position
  const isLeaving = fields.kind === 'unstake' && fields.amount === undefined
  const hasFeesLeft =
    fees.count < MAX_STAKE_FEES || light.tip().time - fees.since >= light.parameters().unbondingPeriod
  const canPay = (fee: bigint) => fee < spare && (isLeaving || hasFeesLeft)
  return positionStep(parts, stake, fields, { rate, canPay })
}

export function planUnstake(
  parts: StakingParts,
  params: { position: string; amount?: string },
  rate: FeeRate,
): Plan {
  const coin = parts.light.nativeAsset()
  const stake = idleStake(parts, params.position)
  const { staked, unbondings } = stake
  const refuse = (code: string, message: string) => new SottoError(code, message, { field: 'amount' })
  const wanted = params.amount === undefined ? staked : parsePositiveAmount(params.amount, coin.decimals)
  if (staked === 0n) throw refuse('nothing_to_unstake', 'All of this position is unbonding already.')
  if (wanted > staked)
    throw refuse('exceeds_stake', `The position holds ${withTicker(staked, coin)}. Unstake that or less.`)
  if (unbondings.length >= MAX_UNBONDINGS) {
    throw refuse(
      'too_many_unbondings',
      `A position has at most ${MAX_UNBONDINGS} unbondings. Withdraw one when it matures.`,
    )
  }
  const floor = floorOf(parts, stake)
  const isAll = wanted === staked
  if (!isAll && staked - wanted < floor) {
    throw refuse(
      'below_own_minimum',
      `A validator's operator keeps at least ${withTicker(floor, coin)} at stake. Unstake less, or all.`,
    )
  }
  const spare = isAll ? staked : staked - wanted - floor
  const step = stepOn(parts, stake, { kind: 'unstake', amount: isAll ? undefined : wanted }, { rate, spare })
  const warnings = [
    `It can be withdrawn ${lengthOf(parts.light.parameters().unbondingPeriod)} after this epoch ends, and earns nothing meanwhile.`,
    ...(isAll && floor > 0n
      ? [
          'This retires your validator for good, unless it is the only signer.',
          ...leavingWarnings(parts.light.state(), stake.validator.id),
        ]
      : []),
  ]
  return { asset: coin, amount: isAll && !step.native ? staked - step.fee : wanted, steps: [step], warnings }
}

export const withdrawable = ({ unbondings }: Stake) => sumOf(unbondings.filter(({ isMatured }) => isMatured))

function nothingMatured(stakes: Stake[]): SottoError {
  const unbondings = stakes.flatMap((stake) => stake.unbondings)
  const next = Math.min(...unbondings.map(({ availableAt }) => availableAt ?? Infinity))
  const advice =
    unbondings.length === 0
      ? 'Unstake first.'
      : next < Infinity
        ? `The next is ready on ${formatDateTime(next)}.`
        : 'Unbonding starts when this epoch ends.'
  return new SottoError('nothing_matured', `Nothing has finished unbonding. ${advice}`)
}

/** One transaction for each position. One key signs a plan, so the positions of other key entries wait for the next. */
export function planWithdrawal(
  parts: StakingParts,
  params: { position?: string; account?: string },
  rate: FeeRate,
): Plan {
  const { light, stakes, wallet, outbox } = parts
  const named = params.account === undefined ? undefined : wallet.accounts.get(params.account)
  const candidates = params.position === undefined ? stakes.open() : [idleStake(parts, params.position)]
  const matured = candidates.filter((stake) => withdrawable(stake) > 0n)
  if (matured.length === 0) throw nothingMatured(candidates)
  const idle = matured.filter((stake) => !outbox.actsOn(stake.id))
  const key = named?.key ?? (idle[0] ?? idleStake(parts, matured[0]!.id)).key
  const own = idle.filter((stake) => stake.key === key)
  if (own.length === 0) {
    throw new SottoError(
      'unknown_account',
      'A stake returns to an account of the key entry that staked it.',
      { field: 'account' },
    )
  }
  const steps = own.flatMap((stake) => {
    const account = named ?? wallet.accounts.get(stake.account)
    return collectionStep(stake, { kind: 'withdraw', amount: withdrawable(stake) }, { account, rate }) ?? []
  })
  if (steps.length === 0) {
    throw new SottoError(
      'amount_below_fee',
      'What has finished unbonding is less than the fee. Withdraw it with a later unbonding.',
    )
  }
  const left = matured.length - steps.length
  return planOf(
    light.nativeAsset(),
    steps,
    left > 0 ? [`This leaves ${count(left, 'position')} for another withdrawal.`] : [],
  )
}
