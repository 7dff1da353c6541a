import type { Command } from 'commander'
import { formatCount } from '../../../shared/amount.ts'
import type { Hold, Recovery } from '../../../shared/api/signer.ts'
import { METHODS } from '../../../shared/api/table.ts'
import { SottoError } from '../../../shared/errors.ts'
import { formatAgo, formatDateTime } from '../../../shared/time.ts'
import { action, type Invocation } from './invocation.ts'
import { declareParameters, parametersOf, readParameters } from './parameters.ts'
import { askYesOrNo, canPrompt } from './prompts.ts'

function describeHold({ message, height, blockTime, members }: Hold): string {
  const last = `${formatDateTime(blockTime)} (${formatAgo(blockTime, Date.now())})`
  return `${message}\nThis ledger ends at block ${formatCount(height)}, of ${last}. Members connected: ${formatCount(members)}.`
}

function questionOf({ reason }: Hold, abandons: boolean): string {
  if (reason === 'clock') return "Is this computer's date right?"
  if (reason === 'forked')
    return "Carry on with this computer's history? Members who hold the other must accept it, and send lost payments again."
  if (abandons) return 'Give up the blocks that this ledger lacks, and the payments in them?'
  return 'Are you sure that no member has a later ledger, and that no other computer signs?'
}

async function askToConfirm(invocation: Invocation, hold: Hold): Promise<void> {
  const { yes, abandon } = invocation.options
  invocation.tell(describeHold(hold))
  const { clockWarning } = await invocation.api('node.status', { network: invocation.options.network })
  if (clockWarning) invocation.tell(`Warning: ${clockWarning}`)
  // Whoever typed --yes may not have known of the other history.
  if (yes && hold.reason === 'forked' && !abandon)
    throw new SottoError(
      'not_confirmed',
      `Nothing was signed. ${questionOf(hold, false)} If so, add --abandon.`,
    )
  // With later blocks known there is nothing to ask: the app refuses, and says why.
  if (yes || (hold.laterHeight !== null && hold.reason !== 'forked' && !abandon)) return
  const question = questionOf(hold, !!abandon)
  if (!canPrompt()) throw new SottoError('not_confirmed', `Nothing was signed. ${question} If so, add --yes.`)
  if (!(await askYesOrNo(`\n${question}`))) throw new SottoError('not_confirmed', 'Nothing was signed.')
}

async function outcomeOf(invocation: Invocation, { signing, height, hold }: Recovery): Promise<string> {
  if (hold) return `${hold.message} Run this command again to answer that.`
  if (!signing)
    return `The ledger is at block ${formatCount(height)}, but this computer does not sign. See "sotto status".`
  const next = (await invocation.connection()).local ? ' Start it with "sotto node run" or "sotto app".' : ''
  return `This computer signs the network's blocks, from block ${formatCount(height)} on.${next}`
}

export function defineRecover(command: Command): Command {
  const method = METHODS['network.recover']
  const parameters = parametersOf(method)
  declareParameters(command.description(method.summary), parameters)
  return command.option('-y, --yes', 'Gives that word without being asked, as --confirm does').action(
    action(async (invocation) => {
      const { options, secrets } = invocation
      const { confirm, ...params } = await readParameters(command, parameters)
      if (confirm) options.yes = 'true'
      if (params.wallet !== undefined) {
        params.wallet = await invocation.openWallet(params.wallet)
        params.password = await secrets.required('password')
        params.keyPassword = await secrets.given('keyPassword')
      }
      const recover = async (more = {}) =>
        (await invocation.call('network.recover', { ...params, ...more })) as Recovery
      let recovery = await recover()
      if (recovery.hold) {
        await askToConfirm(invocation, recovery.hold)
        recovery = await recover({ confirm: true, reason: recovery.hold.reason })
      }
      const outcome = await outcomeOf(invocation, recovery)
      invocation.print(recovery, () => outcome)
      return recovery.signing ? 0 : 1
    }),
  )
}
