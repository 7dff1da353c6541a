import { COMPUTER_OFF } from '../../../shared/sync-words.ts'
import { isUnreachable } from '../providers/provider-error.ts'
import type { Providers } from '../providers/providers.ts'
import { SyncError } from './sync-error.ts'

const MAX_DETAILED = 4

/** Why no provider can be used. If none could even be reached, the sockets' words go into the detail. */
export function outage(providers: Providers, code = 'no_provider'): SyncError {
  const usable = providers.usable()
  if (providers.peerToReport()?.problem?.kind === 'later')
    return new SyncError('update', code, providers.explain())
  const lines = usable.map(({ url, problem }) => `${url} ${problem?.message ?? 'has not answered yet'}.`)
  const heard = usable.findIndex(({ problem, isVouched }) => isVouched && problem && !isUnreachable(problem))
  if (usable.length === 0 || heard >= 0) {
    return new SyncError('providers', code, lines[heard] ?? providers.explain())
  }
  const symptom = usable[0]!.problem?.kind === 'silent' ? 'It has stopped answering. ' : ''
  const otherwise = providers.isProxied
    ? 'it could not be reached through the proxy: check that the proxy is running'
    : "check this computer's connection"
  const blockage = usable[0]!.problem?.blockage
  const ifOn =
    blockage && blockage.code !== 'dht_not_found'
      ? `the way to it is blocked. ${blockage.message}`
      : `${otherwise}.`
  const message = `${COMPUTER_OFF}. ${symptom}Your money is safe, but no payment can confirm until it is back. If it is on, ${ifOn}`
  return new SyncError('unreachable', code, message, { detail: lines.slice(0, MAX_DETAILED).join(' ') })
}
