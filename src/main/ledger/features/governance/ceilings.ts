// From rules 2 on, no vote brings a minimum that could not be voted down again. A genesis is not held to this, so
// that any terms with which release 0.1.0 founded a network still found one.
import { formatAmount } from '../../../../shared/amount.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { atLeastOne } from '../../parameters.ts'
import { read, slots } from '../../records.ts'
import type { Reader } from '../../state/state.ts'

/** A fee that validators can still pay, and a stake that newcomers can bring if those who sit retire. */
const CEILINGS = [
  {
    field: 'minimumFeeRate',
    divisor: 10_000n,
    explain: (most: string) =>
      `The minimum fee is at most ${most} for 1,000 bytes on this network. Above that, members could not pay it.`,
  },
  {
    field: 'minimumStake',
    divisor: 4n,
    explain: (most: string) =>
      `The minimum stake is at most ${most} on this network. Above that, too few could become validators.`,
  },
] as const

type Minimums = Partial<Record<(typeof CEILINGS)[number]['field'], bigint>>

function exceededBy(state: Reader, minimums: Minimums) {
  const { genesis } = read(state, slots.supply)
  return CEILINGS.map((ceiling) => ({ ...ceiling, most: atLeastOne(genesis / ceiling.divisor) })).filter(
    ({ field, most }) => (minimums[field] ?? 0n) > most,
  )
}

export function checkCeilings(state: Reader, minimums: Minimums): void {
  const [exceeded] = exceededBy(state, minimums)
  if (!exceeded) return
  const { field, most, explain } = exceeded
  const { decimals, ticker } = read(state, slots.parameters)
  throw new SottoError('invalid_parameter', explain(`${formatAmount(most, decimals)} ${ticker}`), { field })
}

/** The ceilings of those minimums that lie above theirs. Rules 1 knew none, so they may have set or passed such. */
export const loweredMinimums = (state: Reader, minimums: Minimums): Minimums =>
  Object.fromEntries(exceededBy(state, minimums).map(({ field, most }) => [field, most]))
