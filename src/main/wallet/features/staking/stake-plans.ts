import { parsePositiveAmount, percentOf } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { formatDateTime } from '../../../../shared/time.ts'
import { positionKey } from '../../../crypto/keys.ts'
import { type ActionOf, POSITION_SALT_BYTES, type PositionAction } from '../../../ledger/actions.ts'
import { feeFor } from '../../../ledger/fees.ts'
import { MAX_INPUTS, MAX_STAKE_FEES, MAX_UNBONDINGS } from '../../../ledger/limits.ts'
import { isOperator } from '../../../ledger/staking/shares.ts'
import { checkInRegistry, isInRegistry, requiredOwnStake } from '../../../ledger/staking/validators.ts'
import { transactionSize } from '../../../ledger/transaction/size.ts'
import { sumOf, withTicker } from '../../formats.ts'
import type { Session } from '../../session.ts'
import type { Stake } from './stakes.ts'
import { tooManyInputs } from '../../plan/funds.ts'
import type { Plan, Step } from '../../plan/plan.ts'
import { planOf, withFunds } from '../../plan/planning.ts'
import { count } from '../../plan/summary.ts'

type Opening = ActionOf<'stake' | 'registerValidator'>
type Fields<Action> = Action extends unknown ? Omit<Action, 'position' | 'sequence'> : never

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const

export function lengthOf(period: number): string {
  const [unit, length] = UNITS.find(([, each]) => period >= 2 * each) ?? ['second', 1000]
  return count(Math.ceil(period / length), unit)
}

/** Funds a position with a fresh key. `open` gives the action, but for its amount. */
export function planOpening(
  session: Session,
  wish: { amount: string; field: string; account?: string; rate: bigint },
  open: (fresh: { position: Uint8Array; salt: Uint8Array; sequence: number; amount: bigint }) => Opening,
): Plan {
  const { light, wallet, scope } = session
  const [account, asset] = [wallet.accounts.get(wish.account), light.nativeAsset()]
  const salt = scope.host.random(POSITION_SALT_BYTES)
  const action = open({
    position: positionKey(session.keysOf(account.key).viewKey, salt).key,
    salt,
    sequence: 0,
    amount: 0n,
  })
  const { unbondingPeriod, slashRate } = light.parameters()
  return withFunds(session, { account, asset, rate: wish.rate }, (funds) => {
    const inputs = wish.amount.trim().toLowerCase() === 'max' ? funds.worthSpending() : undefined
    if (inputs && inputs.length > MAX_INPUTS) throw tooManyInputs(inputs.length)
    const fee = funds.feeOf({ action }, inputs?.length || 1)
    action.amount = inputs
      ? sumOf(inputs) - fee
      : parsePositiveAmount(wish.amount, asset.decimals, { field: wish.field })
    if (action.amount <= 0n) throw funds.lack(fee + 1n)
    funds.add({ action, inputs, outflow: action.amount })
    return planOf(asset, funds.steps, [
      `The amount is public. Getting it back takes at least ${lengthOf(unbondingPeriod)}, and ${percentOf(slashRate)}% of it is lost if the validator signs two blocks at one height.`,
    ])
  })
}

export function planStake(
  session: Session,
  wish: { validator: string; amount: string; account?: string },
  rate: bigint,
): Plan {
  const validator = session.stakes.validator(wish.validator.toLowerCase())
  if (!validator) {
    throw new SottoError('unknown_validator', 'There is no such validator. Choose one from the list.', {
      field: 'validator',
    })
  }
  checkInRegistry(validator)
  const plan = planOpening(session, { ...wish, field: 'amount', rate }, (fresh) => ({
    kind: 'stake',
    ...fresh,
    validator: validator.id,
  }))
  if (validator.status === 'jailed')
    plan.warnings.push('This validator is jailed, and earns nothing until it is back.')
  if (validator.commissionRise)
    plan.warnings.push(
      `This validator is about to raise its commission to ${percentOf(validator.commissionRise.to)}%.`,
    )
  return plan
}

/** An open position with no action under way, so that its next sequence number is known. */
export function idleStake({ stakes, outbox }: Session, id: string): Stake {
  const stake = stakes.find(id.toLowerCase())
  if (!stake || stake.position.isClosed) {
    throw new SottoError('unknown_position', 'This wallet has no such open position.', { field: 'position' })
  }
  if (outbox.actsOn(stake.id)) {
    throw new SottoError(
      'position_busy',
      'The last action on this position has not confirmed yet. Try again when it has.',
    )
  }
  return stake
}

/** What must stay in a position that stays open. */
export function floorOf(session: Session, { position, validator }: Stake): bigint {
  return isOperator(position, validator) && isInRegistry(validator)
    ? requiredOwnStake(session.light.state().reader, validator)
    : 0n
}

/** The stake pays the fee out of `spare`. Where it cannot, the account's notes do. */
export function stepOn(
  session: Session,
  stake: Stake,
  fields: Fields<PositionAction>,
  { rate, spare }: { rate: bigint; spare: bigint },
): Step {
  const { light, wallet } = session
  const { key, sequence, salt: positionSalt, fees } = stake.position
  const action = { ...fields, position: key, sequence } as PositionAction
  const account = wallet.accounts.get(stake.account)
  const size = transactionSize({ action })
  const fee = feeFor(size, rate)
  const isLeaving = action.kind === 'unstake' && action.amount === undefined
  const hasFeesLeft =
    fees.count < MAX_STAKE_FEES || light.tip().time - fees.since >= light.parameters().unbondingPeriod
  if (fee < spare && (isLeaving || hasFeesLeft))
    return { account, fee, size, action, positionSalt, payments: [] }
  return withFunds(session, { account, asset: light.nativeAsset(), rate }, (funds) =>
    planOf(funds.source.asset, [funds.add({ action, positionSalt })]),
  ).steps[0]!
}

export function planUnstake(
  session: Session,
  wish: { position: string; amount?: string },
  rate: bigint,
): Plan {
  const coin = session.light.nativeAsset()
  const stake = idleStake(session, wish.position)
  const { staked, unbondings } = stake
  const refuse = (code: string, message: string) => new SottoError(code, message, { field: 'amount' })
  const wanted = wish.amount === undefined ? staked : parsePositiveAmount(wish.amount, coin.decimals)
  if (staked === 0n) throw refuse('nothing_to_unstake', 'All of this position is unbonding already.')
  if (wanted > staked)
    throw refuse('exceeds_stake', `The position holds ${withTicker(staked, coin)}. Unstake that or less.`)
  if (unbondings.length >= MAX_UNBONDINGS) {
    throw refuse(
      'too_many_unbondings',
      `A position has at most ${MAX_UNBONDINGS} unbondings. Withdraw one when it matures.`,
    )
  }
  const floor = floorOf(session, stake)
  const isAll = wanted === staked
  if (!isAll && staked - wanted < floor) {
    throw refuse(
      'below_own_minimum',
      `A validator's operator keeps at least ${withTicker(floor, coin)} at stake. Unstake less, or all.`,
    )
  }
  const spare = isAll ? staked : staked - wanted - floor
  const step = stepOn(
    session,
    stake,
    { kind: 'unstake', amount: isAll ? undefined : wanted },
    { rate, spare },
  )
  const warnings = [
    `It can be withdrawn ${lengthOf(session.light.parameters().unbondingPeriod)} after this epoch ends, and earns nothing meanwhile.`,
    ...(isAll && floor > 0n ? ['This retires your validator for good, unless it is the only signer.'] : []),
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
  session: Session,
  wish: { position?: string; account?: string },
  rate: bigint,
): Plan {
  const { light, stakes, wallet, outbox } = session
  const named = wish.account === undefined ? undefined : wallet.accounts.get(wish.account)
  const candidates = wish.position === undefined ? stakes.open() : [idleStake(session, wish.position)]
  const matured = candidates.filter((stake) => withdrawable(stake) > 0n)
  if (matured.length === 0) throw nothingMatured(candidates)
  const idle = matured.filter((stake) => !outbox.actsOn(stake.id))
  const key = named?.key ?? (idle[0] ?? idleStake(session, matured[0]!.id)).key
  const own = idle.filter((stake) => stake.key === key)
  if (own.length === 0) {
    throw new SottoError(
      'unknown_account',
      'A stake returns to an account of the key entry that staked it.',
      { field: 'account' },
    )
  }
  const steps = own.flatMap((stake): Step[] => {
    const { key: position, sequence, salt: positionSalt } = stake.position
    const action = { kind: 'withdraw', position, sequence, amount: withdrawable(stake) } as const
    const size = transactionSize({ action, native: { inputs: 0, outputs: 1 } })
    const fee = feeFor(size, rate)
    const account = named ?? wallet.accounts.get(stake.account)
    const native = { inputs: [], change: action.amount - fee }
    return native.change < 0n ? [] : [{ account, fee, size, action, positionSalt, payments: [], native }]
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
