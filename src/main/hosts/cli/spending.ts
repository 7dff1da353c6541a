import type { Command } from 'commander'
import { formatCount, formatMoney, groupAmount } from '../../../shared/amount.ts'
import type { ListColumn } from '../../../shared/api/payment-lists.ts'
import { type Payment, Plan } from '../../../shared/api/payments.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import { withReadableFigures } from './figures.ts'
import { saveOutput } from './files.ts'
import type { Invocation } from './invocation.ts'
import { askYesOrNo, canPrompt } from './prompts.ts'
import { readable } from './readable.ts'

const FAILED: Payment['status'][] = [
  'expired',
  'conflict',
  'refused',
  'lost',
  'cancelled',
  'paused',
  'partial',
]

export const WAIT_OPTION = ['--wait', 'Waits until it is confirmed'] as const

export function declareSpendingOptions(command: Command): void {
  command
    .option('-y, --yes', 'Signs without asking')
    .option(...WAIT_OPTION)
    .option('--dry-run', 'Shows the plan and sends nothing')
    .option(
      '--queue',
      'Signs even if no provider answers; it is sent when one does, while the wallet is open',
    )
    .option('--export <path>', 'Writes the plan for an offline wallet to sign, and sends nothing')
    .option('--idempotency-key <key>', 'The same key never pays twice')
    .option('--password-file <path>', 'A file that holds the password; or use SOTTO_PASSWORD')
    .option('--key-password-file <path>', 'A file that holds the second password; or use SOTTO_KEY_PASSWORD')
}

/** A plan, with how its list was read if it comes from one. */
type Review = Plan & { columns?: ListColumn[] }

export function warn(invocation: Invocation, warnings: string[]): void {
  for (const warning of warnings) invocation.tell(`Warning: ${warning}`)
}

/** With no provider, only someone who will read the review's warning, or who has asked to queue, goes on. */
export async function syncToSpend(invocation: Invocation, params: Record<string, unknown>): Promise<void> {
  const { dryRun, queue, yes } = invocation.options
  try {
    await invocation.sync(params, { orWarn: false })
  } catch (error) {
    if (!hasCode(error, 'no_provider')) throw error
    if (dryRun || queue || (!yes && canPrompt())) return
    throw new SottoError(error.code, `${error.message}\nNothing was signed. Try again later, or add --queue.`)
  }
}

/** A plan's warnings, and how to outbid a full network from the command line. */
function warningsOf({ warnings, outbid }: Plan): string[] {
  if (!outbid) return warnings
  const advice = `A provider says that the network is busy, so this may wait or expire. To pay ${formatCount(outbid.needed)} times the minimum fee instead of ${formatCount(outbid.multiple)}, add --fee-multiple ${outbid.needed}.`
  return [...warnings, advice]
}

export function describePlan(plan: Review): string {
  const { summary, payments, fee, inputs, size, transactions, hiddenAmong, warnings } = withReadableFigures(
    Plan,
    { ...plan, warnings: warningsOf(plan) },
  )
  const figures = {
    amount: formatMoney(plan.amount, plan.asset),
    fee,
    inputs,
    bytes: size,
    transactions,
    hiddenAmong,
  }
  const columns = plan.columns?.map(({ letter, heading, role }) => ({
    column: letter,
    heading,
    readAs: role ?? 'not used',
  }))
  return readable({ summary, ...figures, columns, payments, warnings })
}

export async function approve(invocation: Invocation, plan: Review): Promise<void> {
  if (invocation.options.yes) return warn(invocation, warningsOf(plan))
  invocation.tell(describePlan(plan))
  if (!canPrompt()) throw new SottoError('not_confirmed', 'Nothing was signed. Add --yes to go ahead.')
  if (!(await askYesOrNo('\nSign this?'))) throw new SottoError('not_confirmed', 'Nothing was signed.')
}

/** Reviews, signs and sends a plan, as the spending options ask. */
export async function confirmPlan(invocation: Invocation, where: Record<string, unknown>, plan: Review) {
  const { api, options, secrets } = invocation
  const { wallet, network } = where as { wallet: string; network?: string }
  if (options.dryRun ? options.json : options.export) warn(invocation, warningsOf(plan))
  if (options.dryRun) return invocation.print(plan, () => describePlan(plan))
  if (options.export) {
    const { file } = await api('offline.export', { wallet, network, plan: plan.plan })
    return invocation.print({ file: saveOutput(file, options.export), fee: plan.fee })
  }
  await approve(invocation, plan)
  const payment = await api('payment.confirm', {
    wallet,
    network,
    plan: plan.plan,
    idempotencyKey: options.idempotencyKey,
    password: await secrets.required('password'),
    keyPassword: await (plan.needsKeyPassword ? secrets.required('keyPassword') : undefined),
  })
  return follow(invocation, where, payment)
}

/** Prints how a payment stands, after waiting for it if asked, and gives the exit code. */
export async function follow(invocation: Invocation, where: Record<string, unknown>, sent: Payment) {
  const { wallet, network } = where as { wallet: string; network?: string }
  const mustWait = invocation.options.wait || (await wouldStrand(invocation, network, sent))
  const payment = mustWait ? await invocation.api('payment.wait', { wallet, network, id: sent.id }) : sent
  const { id, status, reason, amount, asset, fee, recipients, paid } = payment
  const batch = recipients > 1 ? { paid: `${formatCount(paid)} of ${formatCount(recipients)}` } : {}
  invocation.print(payment, () =>
    readable({ id, status, reason, amount: formatMoney(amount, asset), fee: groupAmount(fee), ...batch }),
  )
  if (status === 'unknown' && (await invocation.connection()).local) {
    invocation.tell(`It is saved. "sotto payment wait ${id}" keeps sending it until it confirms or expires.`)
  }
  return FAILED.includes(status) ? 1 : 0
}

/** Stopping now would cut a batch short, or take the only mempool that holds the payment with it. */
async function wouldStrand(invocation: Invocation, network: string | undefined, payment: Payment) {
  if (!(await invocation.connection()).local) return false
  if (payment.recipients > 1 || payment.transactions.length > 1) return true
  if (invocation.options.queue && payment.status === 'unknown') return false
  return (await invocation.api('node.status', { network })).running
}
