import { Option, type Command } from 'commander'
import type { Lock } from '../../../shared/api/fields.ts'
import type { Payment, Plan } from '../../../shared/api/payments.ts'
import { METHODS } from '../../../shared/api/table.ts'
import { SottoError } from '../../../shared/errors.ts'
import { readAsBase64 } from './files.ts'
import { action, type Invocation } from './invocation.ts'
import { declareParameters, parametersOf, readParameters, readTime } from './parameters.ts'
import { carryOut, declareSpendingOptions, follow } from './spending.ts'

const usage = (message: string) => new SottoError('usage', message)

function lockOf({ lockUntil }: Invocation['options']): Lock | undefined {
  if (lockUntil === undefined) return undefined
  return /^\d+$/.test(lockUntil) ? { height: Number(lockUntil) } : { time: readTime(lockUntil) }
}

/** The payments, and the asset if a payment link names one. */
async function whatToPay(invocation: Invocation, [to, amount]: (string | undefined)[], file?: string) {
  const { api } = invocation
  const { memo, asset, network } = invocation.options
  if (file !== undefined) {
    const { payments, warnings } = await api('payment.readFile', { file, asset, network })
    for (const warning of warnings) invocation.tell(`Warning: ${warning}`)
    return { payments, asset }
  }
  const request = /^\s*sotto:/i.test(to!) ? await api('request.read', { link: to!, network }) : undefined
  const asked = request && request.asset.id !== 'native' ? request.asset.id : undefined
  const sum = amount ?? request?.amount
  if (!sum) throw usage('Give the amount after the address.')
  return {
    payments: [{ address: request?.address ?? to!, amount: sum, memo: memo ?? request?.memo }],
    asset: asset ?? asked,
  }
}

export function addPayCommand(program: Command): void {
  const parameters = parametersOf(METHODS['payment.plan'], []).filter(({ name }) => name !== 'payments')
  const command = program
    .command('pay')
    .description('Pays an address, a payment link, or everyone in a CSV file.')
    .argument('[address]', 'An address or a sotto: payment link')
    .argument('[amount]', 'A decimal amount, or "all"')
    .addOption(new Option('--memo <text>', 'Seen by the recipient alone').conflicts('file'))
    .option('--file <path>', 'A CSV of address, amount and optional memo')
    .option('--lock-until <height|date>', 'The recipient cannot spend it before then')
  declareParameters(command, parameters)
  declareSpendingOptions(command)

  command.action(
    action(async (invocation) => {
      const { options, secrets } = invocation
      if ((options.file === undefined) === (command.args.length === 0)) {
        throw usage('Give either an address and an amount, or --file.')
      }
      const file = options.file === undefined ? undefined : await readAsBase64(options.file)
      const params = await readParameters(command, parameters)
      params.wallet = await invocation.openWallet(params.wallet)
      await invocation.sync(params, { orWarn: false })
      const { payments, asset } = await whatToPay(invocation, command.args, file)
      const request = {
        ...params,
        asset,
        payments: payments.map((one) => ({ ...one, lock: lockOf(options) })),
      }

      const { idempotencyKey, yes, dryRun } = options
      if (idempotencyKey === undefined || !yes || dryRun || options.export) {
        return carryOut(invocation, params, (await invocation.call('payment.plan', request)) as Plan)
      }
      // A repeat must find the first payment even when the funds for a second plan are gone.
      const authority = {
        password: await secrets.required('password'),
        keyPassword: await secrets.given('keyPassword'),
      }
      const sent = await invocation.call('payment.send', { ...request, idempotencyKey, ...authority })
      return follow(invocation, params, sent as Payment)
    }),
  )
}
