import { Option, type Command } from 'commander'
import { formatMoney } from '../../../shared/amount.ts'
import type { Lock } from '../../../shared/api/fields.ts'
import { listChoice, type ListChoice, type ListQuestion } from '../../../shared/api/payment-lists.ts'
import type { Payment, Plan } from '../../../shared/api/payments.ts'
import { METHODS } from '../../../shared/api/table.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import { readAsBase64 } from './files.ts'
import { action, type Invocation } from './invocation.ts'
import { declareParameters, parametersOf, readParameters, readTime } from './parameters.ts'
import { confirmPlan, declareSpendingOptions, follow, syncToSpend, warn } from './spending.ts'

const usage = (message: string) => new SottoError('usage', message)

function lockOf({ lockUntil }: Invocation['options']): Lock | undefined {
  if (lockUntil === undefined) return undefined
  return /^\d+$/.test(lockUntil)
    ? { height: Number(lockUntil) }
    : { time: readTime(lockUntil, 'payments.0.lock') }
}

/** The flag that answers what a list leaves open. */
const ANSWERS: Record<ListQuestion, string> = {
  addressColumn: 'Name it with --address-column, by its heading, letter or number.',
  amountColumn: 'Name it with --amount-column, by its heading, letter or number.',
  memoColumn: 'Name it with --memo-column, by its heading, letter or number, or as "none".',
  ignoreUnits: 'Choose a token with --asset ID, or pay the figures as they stand with --ignore-units UNIT.',
}

async function readList(invocation: Invocation, file: string, choice: ListChoice) {
  const { asset, network } = invocation.options
  try {
    return { ...(await invocation.api('payment.readFile', { file, asset, network, ...choice })), asset }
  } catch (error) {
    if (!hasCode(error, 'invalid_payment_list') || !error.field || !(error.field in ANSWERS)) throw error
    const { code, message, field } = error
    throw new SottoError(code, `${message}\n${ANSWERS[field as ListQuestion]}`, { field })
  }
}

/** One payment, and the asset if a payment link names one. */
async function readOne(invocation: Invocation, [to = '', amount]: (string | undefined)[]) {
  const { memo, asset, network } = invocation.options
  const request = /^\s*sotto:/i.test(to)
    ? await invocation.api('request.read', { link: to, network })
    : undefined
  const sum = amount ?? request?.amount
  if (!sum) throw usage('Give the amount after the address.')
  if (request && asset !== undefined && amount === undefined && asset.toLowerCase() !== request.asset.id) {
    throw usage(
      `This link asks for ${formatMoney(sum, request.asset)}. Leave out --asset, or give the amount to pay in the other asset.`,
    )
  }
  const payment = { address: request?.address ?? to, amount: sum, memo: memo ?? request?.memo }
  return {
    payments: [{ ...payment, isRequest: request && true }],
    asset: asset ?? (request?.asset.id === 'native' ? undefined : request?.asset.id),
    columns: undefined,
    warnings: [],
  }
}

export function addPayCommand(program: Command): void {
  const parameters = parametersOf(METHODS['payment.plan'], []).filter(({ name }) => name !== 'payments')
  const listParameters = parametersOf(METHODS['payment.readFile'], []).filter(
    ({ name }) => name in listChoice,
  )
  const command = program
    .command('pay')
    .description('Pays an address, a payment link, or everyone in a CSV file.')
    .argument('[address]', 'An address or a sotto: payment link')
    .argument(
      '[amount]',
      'How much, or "all" (in coins or tokens, such as 12.5; by default what the link asks for)',
    )
    .addOption(new Option('--memo <text>', 'Seen by the recipient alone').conflicts('file'))
    .option('--file <path>', 'A CSV list of payments, with an address and an amount in each row')
    .option(
      '--lock-until <height|date>',
      'The recipient cannot spend it before then (a block\'s number, a date or a local time, such as "2026-03-01 14:30"; default: no lock)',
    )
  declareParameters(command, [...listParameters, ...parameters])
  declareSpendingOptions(command)

  command.action(
    action(async (invocation) => {
      const { options, secrets } = invocation
      if ((options.file === undefined) === (command.args.length === 0)) {
        throw usage('Give either an address and an amount, or --file.')
      }
      if (command.args.findIndex((each) => /^\s*sotto/i.test(each)) === 1) {
        throw usage('Give the address first, and then the amount: sotto pay ADDRESS AMOUNT')
      }
      const choice = await readParameters(command, listParameters)
      if (options.file === undefined && Object.keys(choice).length > 0) {
        throw usage('Columns and units can be chosen only with --file.')
      }
      const file = options.file === undefined ? undefined : await readAsBase64(options.file)
      const params = await readParameters(command, parameters)
      params.wallet = await invocation.openWallet(params.wallet)
      await syncToSpend(invocation, params)
      const { payments, asset, columns, warnings } =
        file === undefined
          ? await readOne(invocation, command.args)
          : await readList(invocation, file, choice)
      const request = {
        ...params,
        asset,
        payments: payments.map((one) => ({ ...one, lock: lockOf(options) })),
      }

      const { idempotencyKey, yes, dryRun } = options
      if (idempotencyKey === undefined || !yes || dryRun || options.export) {
        const plan = (await invocation.call('payment.plan', request)) as Plan
        return confirmPlan(invocation, params, {
          ...plan,
          columns,
          warnings: [...warnings, ...plan.warnings],
        })
      }
      warn(invocation, warnings)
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
