import type { Command } from 'commander'
import { formatCount } from '../../../shared/amount.ts'
import { MAX_PAGE } from '../../../shared/api/fields.ts'
import { HistoryReview } from '../../../shared/api/second-history.ts'
import { METHODS } from '../../../shared/api/table.ts'
import { SottoError } from '../../../shared/errors.ts'
import { describeSync } from '../../../shared/sync-words.ts'
import { withReadableFigures } from './figures.ts'
import { action, type Invocation } from './invocation.ts'
import { declareParameters, parametersOf, readParameters } from './parameters.ts'
import { askLine, askYesOrNo, canPrompt } from './prompts.ts'
import { readable } from './readable.ts'
import { COLUMNS } from './spellings.ts'

type Where = { network?: string; link?: string }

async function showLacking(invocation: Invocation, where: Where): Promise<void> {
  const wallet = await invocation.openWallet(invocation.options.wallet)
  const review = await invocation.api('network.reviewHistory', { ...where, wallet, limit: MAX_PAGE })
  if (review.lacking === 0) return invocation.tell(`The new history has every payment of "${wallet}".`)
  const { data, hasMore } = withReadableFigures(HistoryReview, review)
  invocation.tell(`The new history lacks ${formatCount(review.lacking)} of the payments of "${wallet}":`)
  invocation.tell(readable({ data, hasMore }, COLUMNS['network.reviewHistory']))
}

const notAccepted = (advice = '') => new SottoError('not_confirmed', `Nothing was accepted. ${advice}`.trim())

/** A member gives the founder's code. The signer, which has no one to ask, only agrees. */
async function agree(invocation: Invocation, link: string | undefined, code: string | undefined) {
  if (link !== undefined) {
    if (code === undefined && !canPrompt())
      throw notAccepted('Add --code with the code that the founder reads to you.')
    return code ?? askLine('The code, as the founder reads it to you')
  }
  const { network, yes } = invocation.options
  const { network: id } = await invocation.api('network.status', { network })
  if (!(await invocation.api('network.list', {})).data.some((each) => each.id === id && each.founder))
    throw notAccepted('Ask the founder for a new invite, and give its link.')
  if (!yes && !canPrompt()) throw notAccepted('Add --yes to go ahead.')
  if (!yes && !(await askYesOrNo("Keep this computer's history?"))) throw notAccepted()
  return undefined
}

export function defineAcceptHistory(command: Command): Command {
  const method = METHODS['network.acceptHistory']
  const parameters = parametersOf(method, ['link'])
  declareParameters(command.description(`${method.summary} First shows what it lacks.`), parameters)
  return command
    .option('--wallet <name>', 'The wallet whose payments are compared; by default the only one')
    .option('--password-file <path>', 'A file that holds the password; or use SOTTO_PASSWORD')
    .option('-y, --yes', 'On the computer that signs, keeps its history without asking')
    .action(
      action(async (invocation) => {
        const { code, ...where } = (await readParameters(command, parameters)) as Where & { code?: string }
        const { api } = invocation
        // It fails if there is a second history, and may be the first to find it.
        await api('network.sync', { network: where.network }).catch(() => {})
        if ((await api('wallet.list', {})).data.length > 0) await showLacking(invocation, where)
        const status = await api('network.acceptHistory', {
          ...where,
          code: await agree(invocation, where.link, code),
        })
        invocation.tell('Accepted. "sotto payment lost" lists what was lost, and how to send it again.')
        invocation.print(status, () => describeSync(status, Date.now()).text)
      }),
    )
}
