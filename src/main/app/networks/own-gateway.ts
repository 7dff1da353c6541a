import type { NodeStatus } from '../../../shared/api/networks.ts'
import { gatewaySeed, standbySeed } from '../../crypto/gateway-key.ts'
import type { OwnGateway } from '../../light/gateways/announcer.ts'
import type { NodeKeys } from '../../node/comet/comet-home.ts'
import type { Foundation } from '../foundation.ts'
import type { DhtGateway } from './dht-gateway.ts'

interface SharedNode {
  dht: DhtGateway
  status(): NodeStatus
}

/** What this home's gateway announces. */
export function ownGateway({ config }: Foundation, keys: NodeKeys, node: SharedNode): OwnGateway {
  return {
    secrets:
      node.dht.role === 'standby'
        ? { gateway: standbySeed(keys.peer) }
        : { gateway: gatewaySeed(keys.peer), consensus: keys.consensus },
    isSharedAnywhere: () => node.dht.isOn,
    addresses() {
      const { proxy, 'node.publicUrl': publicUrl } = config.values
      const { running, sharedAt } = node.status()
      const direct = running ? sharedAt : []
      // Whoever uses a proxy hides this computer's addresses, so only one that they have published is given away.
      if (proxy !== null) return direct.filter((url) => url === publicUrl)
      return [...node.dht.addresses(), ...direct]
    },
  }
}
