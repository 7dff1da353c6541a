import { MAX_INVITE_PROVIDERS } from '../../light/invite.ts'
import type { Network } from '../networks/network.ts'

/** Where the network can be reached, for a file to name. Unlike an invite, it takes no trust that is still good. */
export function addressesOf({ light, node }: Network): string[] {
  const { providers } = light
  const own = node?.isSigning ? node.inviteUrls() : (node?.status().sharedAt ?? [])
  const others = providers.usable().filter((peer) => peer.isVouched && !providers.isOwn(peer))
  return [...new Set([...own, ...others.map(({ url }) => url)])].slice(0, MAX_INVITE_PROVIDERS)
}
