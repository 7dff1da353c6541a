import type { Command } from 'commander'
import { formatCount } from '../../../shared/amount.ts'
import { hasCode, SottoError } from '../../../shared/errors.ts'
import { describeSync } from '../../../shared/sync-words.ts'
import { formatDateTime } from '../../../shared/time.ts'
import { action, type Invocation } from './invocation.ts'
import { askYesOrNo, canPrompt } from './prompts.ts'

/** Says what would be trusted, even under --yes. */
async function agreeTo(invocation: Invocation, statement: string, isAgreed: boolean): Promise<void> {
  invocation.tell(statement)
  if (isAgreed) return
  if (!canPrompt()) throw new SottoError('not_confirmed', 'Nothing was trusted. Add --yes to carry on.')
  if (!(await askYesOrNo('Carry on?'))) throw new SottoError('not_confirmed', 'Nothing was trusted.')
}

/** The status once nothing is left to renew. */
async function renewTrust(invocation: Invocation) {
  const { api, options } = invocation
  const { network } = options
  try {
    const status = await api('network.sync', { network })
    invocation.tell('There is nothing to renew.')
    return status
  } catch (error) {
    const offer = hasCode(error, 'trust_expired') && (await api('network.status', { network })).offer
    if (!offer) throw error
    const block = `block ${formatCount(offer.height)}, of ${formatDateTime(offer.time)}`
    await agreeTo(invocation, `${offer.statement}\nThe block to be trusted is ${block}.`, !!options.yes)
    return api('network.renewTrust', { network, offer: offer.id })
  }
}

export function defineRenewTrust(command: Command): Command {
  return command
    .description(
      'Carries on past the trusting period, if the same signers still sign and no provider disagrees.',
    )
    .option('--network <network>', "A network's id or name; the current one by default")
    .option('-y, --yes', 'Carries on without asking')
    .action(
      action(async (invocation) => {
        const status = await renewTrust(invocation)
        invocation.print(status, () => describeSync(status, Date.now()).text)
      }),
    )
}

/** Joins. An old invite first has its say on what would be trusted. */
export async function joinOnTrust(invocation: Invocation, { acceptOld, ...params }: Record<string, unknown>) {
  try {
    return await invocation.call('network.join', params)
  } catch (error) {
    if (!hasCode(error, 'invite_expired')) throw error
    const isAgreed = acceptOld === true || !!invocation.options.yes
    if (!isAgreed && !canPrompt()) throw error
    const { trusting, code } = await invocation.api('network.preview', {
      link: String(params.link),
      acceptOld: true,
    })
    if (trusting) await agreeTo(invocation, `${trusting}\nThe invite's code is ${code}.`, isAgreed)
    return invocation.call('network.join', { ...params, acceptOld: trusting !== undefined })
  }
}
