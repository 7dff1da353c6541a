import type { Command } from 'commander'
import type { SavedFile } from '../../../shared/api/fields.ts'
import type { Method } from '../../../shared/api/method.ts'
import { Payment, Plan } from '../../../shared/api/payments.ts'
import type { SignerMove } from '../../../shared/api/signer-move.ts'
import { type MethodName, METHODS } from '../../../shared/api/table.ts'
import { DHT_NOTICE, leadsThroughDht } from '../../../shared/invite-link.ts'
import { withReadableFigures } from './figures.ts'
import { saveOutput } from './files.ts'
import { action, type Invocation, type WithoutHome } from './invocation.ts'
import { LEDGER_FILE_COMMANDS } from './ledger-file.ts'
import { declareParameters, kebab, type Parameter, parametersOf, readParameters } from './parameters.ts'
import { readable } from './readable.ts'
import { defineRecover } from './recover.ts'
import { defineAcceptHistory } from './second-history.ts'
import { assertKeepsRunning, describeMove } from './signer-move.ts'
import {
  ARGUMENTS,
  COLUMNS,
  GROUP_DEFAULTS,
  GROUPS,
  MAKES_HOME,
  NEEDS_NO_HOME,
  NEW_PASSWORD,
  WITHOUT_SYNC,
} from './spellings.ts'
import {
  approve,
  confirmPlan,
  declareSpendingOptions,
  describePlan,
  follow,
  syncToSpend,
  WAIT_OPTION,
  warn,
} from './spending.ts'
import { defineStatus } from './status.ts'
import { defineRenewTrust, joinOnTrust } from './trust.ts'
import { defineUpgrade } from './upgrade.ts'

const isPlanning = (name: MethodName) => /\.plan/.test(name) && METHODS[name].result === Plan
const isSending = (name: MethodName) => METHODS[name].access === 'write' && METHODS[name].result === Payment
const withoutHome = (name: MethodName): WithoutHome =>
  MAKES_HOME.includes(name) ? 'make' : NEEDS_NO_HOME.includes(name) ? 'doWithout' : 'refuse'

/** `stake.planAdd` is `sotto stake add`, and `wallet.changePassword` is `sotto wallet change-password`. */
export function wordsOf(name: MethodName): [group: string, verb: string] {
  const [group, verb] = name.split('.') as [string, string]
  return [group, kebab(verb).replace(/^plan-/, '')]
}

/** Gives every method of the API table a command. */
export function addMethodCommands(program: Command): void {
  for (const name of Object.keys(METHODS) as MethodName[]) {
    const [group, verb] = wordsOf(name)
    const parent = groupOf(program, group)
    const isDefault = GROUP_DEFAULTS.includes(name)
    const command = defineMethod(parent.command(verb, { isDefault }), name)
    // "sotto balance --help" should show the options that "sotto balance" takes.
    if (isDefault) parent.addHelpText('after', () => `\nWithout a command:\n\n${command.helpInformation()}`)
  }
}

export function groupOf(program: Command, group: string): Command {
  return (
    program.commands.find((command) => command.name() === group) ??
    program.command(group).description(GROUPS[group]!)
  )
}

export function defineMethod(command: Command, name: MethodName): Command {
  if (name === 'app.status') return defineStatus(command)
  if (name === 'network.recover') return defineRecover(command)
  if (name === 'network.planUpgrade') return defineUpgrade(command)
  if (name === 'network.renewTrust') return defineRenewTrust(command)
  if (name === 'network.acceptHistory') return defineAcceptHistory(command)
  if (LEDGER_FILE_COMMANDS[name]) return LEDGER_FILE_COMMANDS[name](command)
  const method: Method = METHODS[name]
  const parameters = parametersOf(method, ARGUMENTS[name])
  command.description(isPlanning(name) ? planSummary(method.summary) : method.summary)
  declareParameters(command, parameters)
  if (isPlanning(name)) declareSpendingOptions(command)
  else if ('wallet' in method.params.shape && !('password' in method.params.shape)) {
    command.option('--password-file <path>', 'A file that holds the password; or use SOTTO_PASSWORD')
  }
  if (isSending(name)) command.option(...WAIT_OPTION)
  if (name === 'offline.sign') command.option('-y, --yes', 'Signs without asking')
  if (name === 'network.join')
    command.option('-y, --yes', 'Takes an old invite without asking, as --accept-old does')
  if ('file' in (method.result as Method['params']).shape) {
    command.option(
      '-o, --out <path>',
      'The file to write, or - for standard output (default: a suggested name in this folder)',
    )
  }
  return command.action(
    action(async (invocation) => {
      const params = await prepare(invocation, name, parameters, await readParameters(command, parameters))
      const result = name === 'network.join' ? joinOnTrust(invocation, params) : invocation.call(name, params)
      return present(invocation, name, params, await result)
    }, withoutHome(name)),
  )
}

const planSummary = (summary: string) =>
  `${summary.replace(/, and sends nothing/, '')} Then asks, signs and sends.`

/** Opens the wallet, syncs, and adds the secrets. */
async function prepare(
  invocation: Invocation,
  name: MethodName,
  parameters: Parameter[],
  typed: Record<string, unknown>,
) {
  const params = { ...typed }
  const has = (key: string) => parameters.find((parameter) => parameter.name === key)
  if (has('wallet')?.required || params.wallet !== undefined)
    params.wallet = await invocation.openWallet(params.wallet)
  if (has('network') && !WITHOUT_SYNC.test(name)) {
    await (isPlanning(name)
      ? syncToSpend(invocation, params)
      : invocation.sync(params, { orWarn: !isSending(name) }))
  }
  if (name === 'signer.planAccept') await assertKeepsRunning(invocation)
  if (typeof params.link === 'string' && leadsThroughDht(params.link)) invocation.tell(DHT_NOTICE)
  if (name === 'offline.sign') {
    await approve(invocation, (await invocation.call('offline.review', params)) as Plan)
  }
  for (const { name: key, required, place } of parameters) {
    if (place !== 'secret') continue
    const isNew = key === 'newPassword' || (key === 'password' && NEW_PASSWORD.includes(name))
    const isNeeded = required || key === 'password' || key === 'newPassword'
    params[key] = await (isNeeded ? invocation.secrets.required(key, isNew) : invocation.secrets.given(key))
  }
  return params
}

async function present(
  invocation: Invocation,
  name: MethodName,
  params: Record<string, unknown>,
  result: Record<string, unknown>,
) {
  if (isPlanning(name)) return confirmPlan(invocation, params, result as Plan)
  if (isSending(name) && name !== 'payment.cancel') return follow(invocation, params, result as Payment)
  if (name === 'offline.review') return invocation.print(result, () => describePlan(result as Plan))
  if (name === 'signer.status' || name === 'signer.prepare')
    return invocation.print(result, () => describeMove(result as SignerMove))
  const show = (shown: Record<string, unknown>) =>
    invocation.print(shown, () => readable(withReadableFigures(METHODS[name].result, shown), COLUMNS[name]))
  if ('file' in result) {
    const { file, ...rest } = result as { file: SavedFile }
    const { out } = invocation.options
    const { notice, warnings } = result as { notice?: string; warnings?: string[] }
    if (out !== '-') return show({ file: saveOutput(file, out), ...rest })
    warn(invocation, [notice ?? [], warnings ?? []].flat())
    return void process.stdout.write(Buffer.from(file.base64, 'base64'))
  }
  if (name === 'wallet.create' && !invocation.options.json) {
    invocation.tell(
      'Write these words down. They restore the wallet, and whoever has them can spend from it.',
    )
  }
  show(result)
  const verdicts = name === 'proof.verifyMany' ? (result.data as Record<string, unknown>[]) : [result]
  return verdicts.some(({ valid, ok }) => valid === false || ok === false) ? 1 : 0
}
