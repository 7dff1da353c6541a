import { SottoError } from '../../../shared/errors.ts'
import { scopeOfUrl } from '../gateways/dialling.ts'
import { providerUrl } from '../providers/address.ts'
import type { Providers } from '../providers/providers.ts'

const LATELY_MS = 24 * 3_600_000

const isLoopback = (url: string) => scopeOfUrl(url) === 'loopback'

/**
 * The addresses for an invite: `own` first, then the providers that answered when last asked, within a day. An invite
 * vouches for what it names, so gateways that anyone may have announced are named only for want of any other.
 */
export function addressesToPassOn(providers: Providers, own: string[], now: number): string[] {
  const sound = providers.usable().filter((peer) => peer.failures === 0)
  const others = sound.filter((peer) => own.length === 0 || !providers.isOwn(peer))
  const heard = others.filter(({ record }) => Math.abs(now - (record.heardAt ?? -Infinity)) <= LATELY_MS)
  // Before its first round, a node knows only that the invite which it has just checked led somewhere.
  const untried = others.filter((peer) => !peer.isLearned && !peer.record.heardAt)
  const peers = heard.length > 0 || own.length > 0 ? heard : untried
  const all = [...new Set([...own.map(providerUrl), ...peers.map(({ url }) => url)])]
  if (all.length === 0) {
    const message =
      'No computer of this network has answered lately, so an invite would lead nowhere. Make it when one is back.'
    throw new SottoError('no_provider', message)
  }
  const vouched = all.filter((url) => peers.find((peer) => peer.url === url)?.isVouched ?? true)
  const named = vouched.length > 0 ? vouched : all
  // An invite is for this computer alone, or else holds no address that means another computer to its reader.
  return named.every(isLoopback) ? named : named.filter((url) => !isLoopback(url))
}
