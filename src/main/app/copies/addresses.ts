import { MAX_INVITE_PROVIDERS } from '../../light/invites/invite.ts'
import type { Network } from '../networks/network.ts'

/** Where the network can be reached, for a file to name. Unlike an invite, it takes no trust that is still good. */
export function addressesOf(network: Network): string[] {
  const { light, node } = network
  const { providers } = light
  const { dhtAddress, sharedAt } = network.nodeStatus()
  const own = [...(dhtAddress ? [dhtAddress] : []), ...(node?.isSigning ? node.inviteUrls() : sharedAt)]
  const others = providers.usable().filter((peer) => peer.isVouched && !providers.isOwn(peer))
  return [...new Set([...own, ...others.map(({ url }) => url)])].slice(0, MAX_INVITE_PROVIDERS)
}
