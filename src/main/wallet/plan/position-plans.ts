// What plans for positions have in common, whatever the position holds.
import { parsePositiveAmount } from '../../../shared/amount.ts'
import { SottoError } from '../../../shared/errors.ts'
import type { PositionAction } from '../../ledger/actions.ts'
import { maxPositionFee } from '../../ledger/fees.ts'
import { MAX_INPUTS } from '../../ledger/limits.ts'
import { readsFor } from '../../ledger/transaction/rules.ts'
import { transactionSize } from '../../ledger/transaction/size.ts'
import type { StoredAccount } from '../books/accounts.ts'
import type { OwnPosition, Positions } from '../books/positions.ts'
import { sumOf } from '../formats.ts'
import type { Outbox } from '../send/outbox.ts'
import { feeAt, type FeeRate } from './fees.ts'
import { type FundsParts, tooManyInputs } from './funds.ts'
import { withFunds } from './merging.ts'
import { type Plan, planOf, type Step } from './plan.ts'

/** An action on a position, less the position and the sequence number. */
export type PositionFields<Of = PositionAction> = Of extends unknown
  ? Omit<Of, 'position' | 'sequence'>
  : never

export interface PositionParts extends FundsParts {
  positions: Positions
  outbox: FundsParts['outbox'] & Pick<Outbox, 'actsOn'>
}

/** Refuses all but an open position with no action under way, whose next sequence number is thus known. */
export function checkIdle<Own extends OwnPosition>(
  { outbox }: Pick<PositionParts, 'outbox'>,
  position: Own | undefined,
): Own {
  if (!position || position.record.isClosed) {
    throw new SottoError('unknown_position', 'This wallet has no such open position.', { field: 'position' })
  }
  if (outbox.actsOn(position.id)) {
    throw new SottoError(
      'position_busy',
      'The last action on this position has not confirmed yet. Try again when it has.',
    )
  }
  return position
}

/** The position's next action, and the salt from which the signer derives its key. */
function nextAction({ record }: OwnPosition, fields: PositionFields) {
  const action = { ...fields, position: record.key, sequence: record.sequence } as PositionAction
  return { action, positionSalt: record.salt }
}

const mostFrom = ({ minimum, rules }: FeeRate, size: number, action: PositionAction) =>
  maxPositionFee(size, readsFor(0, action, rules), minimum, rules)

/** Funds a new position with the coin. `open` gives the action, whose amount is then set. "max" takes all. */
export function planOpening(
  parts: PositionParts,
  params: { amount: string; field: string; account?: string; salt?: Uint8Array; rate: FeeRate },
  open: (fresh: ReturnType<Positions['fresh']> & { amount: bigint }) => PositionAction & { amount: bigint },
): Plan {
  const { light, wallet, positions } = parts
  const [account, asset] = [wallet.accounts.get(params.account), light.nativeAsset()]
  const action = open({ ...positions.fresh(account, params.salt), amount: 0n })
  return withFunds(parts, { account, asset, rate: params.rate }, (funds) => {
    const inputs = params.amount.trim().toLowerCase() === 'max' ? funds.worthSpending() : undefined
    if (inputs && inputs.length > MAX_INPUTS) throw tooManyInputs(inputs.length)
    const fee = funds.feeOf({ action }, inputs?.length || 1)
    action.amount = inputs
      ? sumOf(inputs) - fee
      : parsePositiveAmount(params.amount, asset.decimals, { field: params.field })
    if (action.amount <= 0n) throw funds.lack(fee + 1n)
    funds.add({ action, inputs, outflow: action.amount })
    return planOf(asset, funds.steps)
  })
}

/** An action whose fee the position pays if `canPay` allows it, and otherwise the notes of its account. */
export function positionStep(
  parts: PositionParts,
  position: OwnPosition,
  fields: PositionFields,
  { rate, canPay }: { rate: FeeRate; canPay(fee: bigint): boolean },
): Step {
  const next = nextAction(position, fields)
  const account = parts.wallet.accounts.get(position.account)
  const size = transactionSize({ action: next.action })
  const fee = feeAt(rate, { size, inputs: 0, action: next.action })
  const most = mostFrom(rate, size, next.action)
  const fromPosition = (paid: bigint): Step => ({ account, fee: paid, size, ...next, payments: [] })
  if (fee <= most && canPay(fee)) return fromPosition(fee)
  try {
    return withFunds(parts, { account, asset: parts.light.nativeAsset(), rate }, (funds) =>
      planOf(funds.source.asset, [funds.add(next)]),
    ).steps[0]!
  } catch (error) {
    // A bid is more than a position may pay. With no notes to make it, the action can still wait its turn.
    if (error instanceof SottoError && fee > most && canPay(most)) return fromPosition(most)
    throw error
  }
}

/** An action that collects coins into a hidden note, less the fee. Nothing if they do not cover it. */
export function collectionStep(
  position: OwnPosition,
  fields: PositionFields & { amount: bigint },
  { account, rate }: { account: StoredAccount; rate: FeeRate },
): Step | undefined {
  const next = nextAction(position, fields)
  const size = transactionSize({ action: next.action, native: { inputs: 0, outputs: 1 } })
  const most = mostFrom(rate, size, next.action)
  const bid = feeAt(rate, { size, inputs: 0, action: next.action })
  const fee = bid < most ? bid : most
  const native = { inputs: [], change: fields.amount - fee }
  return native.change < 0n ? undefined : { account, fee, size, ...next, payments: [], native }
}
