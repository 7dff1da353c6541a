import { gatewaySeed } from '../../crypto/gateway-key.ts'
import type { OwnGateway } from '../../light/gateways/announcer.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import type { Foundation } from '../context.ts'

interface Shared {
  keys: NodeKeys
  isSharedAnywhere(): boolean
  dhtAddresses(): string[]
  /** Empty while the gateway does not listen where it should. */
  sharedAt(): string[]
}

/** What this home's gateway announces. */
export function ownGateway({ config }: Foundation, shared: Shared): OwnGateway {
  return {
    secrets: { gateway: gatewaySeed(shared.keys.peer), consensus: shared.keys.consensus },
    isSharedAnywhere: shared.isSharedAnywhere,
    addresses() {
      const { proxy, 'node.publicUrl': publicUrl } = config.values
      // Whoever uses a proxy hides this computer's addresses, so only one that they have published is given away.
      if (proxy !== null) return shared.sharedAt().filter((url) => url === publicUrl)
      return [...shared.dhtAddresses(), ...shared.sharedAt()]
    },
  }
}
