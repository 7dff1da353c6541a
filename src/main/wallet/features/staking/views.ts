// Staking, validators and stakes as the API shows them.
import { formatAmount, percentOf } from '../../../../shared/amount.ts'
import type { Position, Validator as ValidatorRow } from '../../../../shared/api/staking.ts'
import { commissionRiseView } from '../../../../shared/commission.ts'
import { isoTime } from '../../../../shared/time.ts'
import { listValidators, viewValidator } from '../../../ledger/features/staking/validator-views.ts'
import { isSingleSigner } from '../../../ledger/features/staking/validators.ts'
import { hexOf } from '../../../ledger/fields.ts'
import type { LightNode } from '../../../light/light-node.ts'
import { withdrawable } from './stake-plans.ts'
import type { Stake, Stakes } from './stakes.ts'

const MAX_SLASHED_LISTED = 100

const seconds = (period: number) => Math.ceil(period / 1000)

export function stakingInfo(light: LightNode) {
  const { parameters, supply, reader } = light.state()
  const coins = (units: bigint) => formatAmount(units, parameters.decimals)
  return {
    minimumStake: coins(parameters.minimumStake),
    minimumFeeRate: coins(parameters.minimumFeeRate),
    totalStake: coins(supply.staked),
    setSize: parameters.setSize,
    epochSeconds: seconds(parameters.epochPeriod),
    unbondingSeconds: seconds(parameters.unbondingPeriod),
    issuance: percentOf(parameters.issuanceRate),
    slash: percentOf(parameters.slashRate),
    singleSigner: isSingleSigner(reader),
  }
}

/** The slashed stay listed, so that members learn of them. The retired stay only for a wallet that stakes with them. */
export function validatorRows(light: LightNode, stakes?: Stakes): ValidatorRow[] {
  const { reader, parameters } = light.state()
  const views = new Map(listValidators(reader).map((view) => [hexOf(view.validator.id), view]))
  const stakedWith = stakes?.open().map(({ validator }) => validator) ?? []
  for (const validator of [...light.stream.slashedValidators(MAX_SLASHED_LISTED), ...stakedWith]) {
    if (!views.has(hexOf(validator.id))) views.set(hexOf(validator.id), viewValidator(reader, validator))
  }
  return [...views].map(([id, { validator, status, requiredOwnStake, share, uptime, yearlyReturn }]) => ({
    id,
    name: validator.name,
    status,
    stake: formatAmount(validator.pool.stake, parameters.decimals),
    share: percentOf(share),
    commission: percentOf(validator.commission),
    commissionRise: commissionRiseView(validator.commissionRise),
    minimumOwnStake: formatAmount(requiredOwnStake, parameters.decimals),
    uptime: uptime === undefined ? null : percentOf(uptime),
    yearlyReturn: yearlyReturn === undefined ? null : percentOf(yearlyReturn),
    own: stakes?.find(hexOf(validator.operator)) !== undefined,
  }))
}

export function positionView(stake: Stake, decimals: number): Position {
  const coins = (units: bigint) => formatAmount(units, decimals)
  return {
    id: stake.id,
    validator: hexOf(stake.validator.id),
    validatorName: stake.validator.name,
    staked: coins(stake.staked),
    earned: coins(stake.earned),
    unbonding: stake.unbondings.map(({ amount, availableAt, isMatured }) => ({
      amount: coins(amount),
      availableAt: availableAt === undefined ? null : isoTime(availableAt),
      matured: isMatured,
    })),
    withdrawable: coins(withdrawable(stake)),
    since: isoTime(stake.position.openedAt),
  }
}
