import { formatCount, percentOf } from '../../../shared/amount.ts'
import type { ParameterChanges } from '../../ledger/actions.ts'
import { hexOf } from '../../ledger/fields.ts'
import { withTicker } from '../formats.ts'
import type { Plan, Surroundings } from './plan.ts'

export const count = (number: number, noun: string) =>
  `${formatCount(number)} ${noun}${number === 1 ? '' : 's'}`

export const shortAddress = (address: string) => `${address.slice(0, 14)}…${address.slice(-8)}`

function listChanges(
  { minimumFeeRate, minimumStake, setSize, rulesVersion }: ParameterChanges,
  { coin }: Surroundings,
): string {
  const changes = [
    minimumFeeRate !== undefined && `a minimum fee of ${withTicker(minimumFeeRate, coin)} a kilobyte`,
    minimumStake !== undefined && `a minimum stake of ${withTicker(minimumStake, coin)}`,
    setSize !== undefined && `at most ${count(setSize, 'active validator')}`,
    rulesVersion !== undefined && `version ${rulesVersion} of the rules`,
  ]
  return changes.filter(Boolean).join(' and ')
}

function summarisePayment({ asset, amount, steps }: Plan<object>, { labelOf }: Surroundings): string {
  const payments = steps.flatMap((step) => step.payments)
  const total = withTicker(amount, asset)
  if (payments.length > 1) return `Pay ${total} to ${count(payments.length, 'recipient')}.`
  const [payment] = payments
  if (payment) return `Pay ${total} to ${labelOf(payment.address) ?? shortAddress(payment.address)}.`
  const merged = steps.flatMap(({ token, native }) => (token ?? native)?.inputs ?? [])
  return `Merge ${count(merged.length, 'note')} into ${steps.length}.`
}

/** One sentence, from the steps alone, so that an offline wallet can write it for itself. */
export function summarise(plan: Plan<object>, surroundings: Surroundings): string {
  const { action } = plan.steps[0]!
  const total = withTicker(plan.amount, plan.asset)
  switch (action?.kind) {
    case undefined:
    case 'allocate':
      return summarisePayment(plan, surroundings)
    case 'issue':
      return `Issue ${total} of the new token "${action.name}".`
    case 'burn':
      return `Destroy ${total} for good.`
    case 'stake':
      return `Stake ${total} with ${surroundings.validatorName(action.validator) ?? `validator ${hexOf(action.validator)}`}.`
    case 'unstake':
      return action.amount === undefined ? 'Unstake the whole position.' : `Unstake ${total}.`
    case 'withdraw':
      return `Withdraw ${total}, less the fee, from ${count(plan.steps.length, 'position')}.`
    case 'registerValidator':
      return `Register the validator "${action.name}" with a stake of ${total} and a commission of ${percentOf(action.commission)}%.`
    case 'editValidator':
      return `Name the validator "${action.name}", with a commission of ${percentOf(action.commission)}% and an own stake of at least ${withTicker(action.minimumOwnStake, plan.asset)}.`
    case 'retireValidator':
      return 'Retire the validator for good.'
    case 'unjailValidator':
      return 'Bring the validator back from jail.'
    case 'propose':
      return `Propose ${listChanges(action.changes, surroundings)}.`
    case 'vote':
      return `Vote for proposal ${action.proposal}.`
    case 'handOver':
      return 'Hand the network over to CometBFT, for good.'
  }
}
