import type { Reach } from '../../../shared/api/reach.ts'
import { isDhtAddress, parseDhtAddress } from '../../../shared/dht-address.ts'
import { SottoError } from '../../../shared/errors.ts'
import { scopeOfUrl } from '../../light/gateways/dialling.ts'
import { parseInvite } from '../../light/invites/invite.ts'
import { providerUrl } from '../../light/providers/address.ts'
import type { Foundation } from '../foundation.ts'
import type { Network } from './network.ts'

export type WantedReach = Exclude<Reach, 'computer'>

export function reachOf(url: string): Reach {
  const scope = scopeOfUrl(url) ?? 'public'
  return scope === 'public' ? 'anywhere' : scope === 'loopback' ? 'computer' : 'lan'
}

export const widestReach = (urls: string[]): Reach =>
  (['anywhere', 'lan'] as const).find((reach) => urls.some((url) => reachOf(url) === reach)) ?? 'computer'

/** A local invite keeps its reader off the DHT. One for anywhere names nothing that means another thing in their house. */
export const FITS: Record<WantedReach, (url: string) => boolean> = {
  lan: (url) => !isDhtAddress(url) && reachOf(url) !== 'computer',
  anywhere: (url) => reachOf(url) === 'anywhere',
}

const LIMITS: Record<Reach, string[]> = {
  computer: ['This invite works only on this computer.'],
  lan: ['This invite works only on the local network, such as the same Wi-Fi.'],
  anywhere: [],
}

function notShared({ node, record }: Network, asked: WantedReach): SottoError {
  const where = asked === 'lan' ? 'on the local network' : 'from anywhere'
  const command = `"sotto node share on${asked === 'lan' ? '' : ' --anywhere'}"`
  const isSharedInVain = asked === 'lan' && record.shared
  const advice = isSharedInVain
    ? 'Connect this computer to one, and try again.'
    : node
      ? `Share the network first, with ${command}.`
      : `Ask the founder for one, or run a full node and share it, with ${command}.`
  return new SottoError('not_shared', `No address is known that works ${where}. ${advice}`, {
    field: 'reach',
  })
}

/** Changes nothing: what is not shared yet is refused. Unasked, it reaches as far as this computer is shared. */
export function makeInvite({ config }: Foundation, network: Network, asked?: WantedReach) {
  const { light, node } = network
  const dht = node?.dht.addresses() ?? []
  const wanted = asked ?? (dht.length > 0 ? 'anywhere' : undefined)
  const fits = wanted ? FITS[wanted] : () => true
  const own = [...dht, ...(node?.inviteUrls() ?? [])].filter(fits)
  // Others' gateways may be on, but they cannot take the place of the computer that confirms payments.
  if (wanted && node?.isPrincipal && own.length === 0) throw notShared(network, wanted)
  const invite = light.invite(own, fits)
  const { providers } = parseInvite(invite.link)
  if (wanted && providers.length === 0) throw notShared(network, wanted)

  const reach = widestReach(providers)
  const warnings = [...LIMITS[reach]]
  const { dhtProblem } = network.nodeStatus()
  if (dhtProblem && own.some(isDhtAddress)) warnings.push(`This computer cannot be found now. ${dhtProblem}`)
  if (
    config.values['dht.bootstrap'].length > 0 &&
    providers.some((url) => parseDhtAddress(url)?.via === null)
  ) {
    warnings.push(
      'This computer has DHT bootstrap nodes of its own. The member must set the same ones first.',
    )
  }
  return { ...invite, reach, leadsHere: own.some((url) => providers.includes(providerUrl(url))), warnings }
}
