import { hasCode, SottoError } from '../../../shared/errors.ts'
import { MAX_INPUTS } from '../../ledger/limits.ts'
import { withTicker } from '../formats.ts'
import { count } from '../words.ts'
import { Funds, type FundsParts, type Source } from './funds.ts'
import { feeOf, type Plan, planOf } from './plan.ts'

const MAX_MERGED = 1024

/** Sixteen notes at a time become one. */
export function planMerge(parts: FundsParts, source: Source): Plan {
  const funds = new Funds(parts, source)
  const coins = funds.worthSpending().slice(0, MAX_MERGED)
  if (coins.length < 2) {
    throw new SottoError('nothing_to_merge', 'There are fewer than two notes that are worth merging.', {
      field: 'notes',
    })
  }
  for (let start = 0; start + 1 < coins.length; start += MAX_INPUTS)
    funds.add({ inputs: coins.slice(start, start + MAX_INPUTS) })
  return planOf(source.asset, funds.steps, [
    'Someone who paid you several of these notes may guess that they have one owner.',
  ])
}

/** Runs `build` on an account's funds. If they are in too many notes, the refusal says what merging would take. */
export function withFunds(parts: FundsParts, source: Source, build: (funds: Funds) => Plan): Plan {
  try {
    return build(new Funds(parts, source))
  } catch (error) {
    if (!hasCode(error, 'too_many_inputs')) throw error
    const { steps } = planMerge(parts, source)
    const fee = withTicker(feeOf(steps), parts.light.nativeAsset())
    const advice = `Merge the notes first: that takes ${count(steps.length, 'transaction')} and ${fee} in fees.`
    throw new SottoError(error.code, `${error.message} ${advice}`, { field: error.field })
  }
}
