import type { Command } from 'commander'
import type { Plan } from '../../../shared/api/payments.ts'
import { METHODS } from '../../../shared/api/table.ts'
import { hasCode } from '../../../shared/errors.ts'
import { action } from './invocation.ts'
import { declareParameters, parametersOf, readParameters } from './parameters.ts'
import { confirmPlan, declareSpendingOptions, syncToSpend } from './spending.ts'

/** An upgrade that needs nothing of this wallet is no failure, so each operator's script can run the same command. */
export function defineUpgrade(command: Command): Command {
  const parameters = parametersOf(METHODS['network.planUpgrade'])
  command.description(
    "Proposes the latest rules, or votes for them, with the wallet's active validators. Asks, signs and sends.",
  )
  declareParameters(command, parameters)
  declareSpendingOptions(command)
  return command.action(
    action(async (invocation) => {
      const params = await readParameters(command, parameters)
      params.wallet = await invocation.openWallet(params.wallet)
      await syncToSpend(invocation, params)
      const plan = await invocation.call('network.planUpgrade', params).catch((error: unknown) => {
        if (!hasCode(error, 'nothing_to_do')) throw error
        invocation.print({ status: 'nothingToDo', reason: error.message }, () => error.message)
      })
      return plan ? confirmPlan(invocation, params, plan as Plan) : 0
    }),
  )
}
