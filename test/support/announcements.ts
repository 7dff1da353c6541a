import { signAnnouncement } from '../../src/main/ledger/announcement.ts'
import { ed25519 } from '@noble/curves/ed25519.js'
import { sha256 } from '../../src/main/crypto/merkle/hash.ts'
import { consensusSecretOf } from './chain.ts'
import { closing } from './light-nodes.ts'
import { TestGateway } from './test-gateway.ts'

export const gatewaySecretOf = (name) => consensusSecretOf(`${name}/gateway`)

/** A network whose one founder is called "founder", as in a test chain. */
export const AUDIENCE = { chainId: 'co-op-1', founders: [ed25519.getPublicKey(consensusSecretOf('founder'))] }

/** The announcement of the gateway of that name. `by` names the validator who signs it too. */
export function announcementOf(name, addresses, { by, chainId = AUDIENCE.chainId, time = Date.now() } = {}) {
  const secrets = { gateway: gatewaySecretOf(name), founder: by && consensusSecretOf(by) }
  return signAnnouncement({ chainId, addresses, time }, secrets)
}

/** Passes on whatever announcements it is given, unchecked. Its `name` leads to it through the test proxy. */
class AnnouncingGateway extends TestGateway {
  own = undefined
  others = []

  /** Says that it is at `addresses`, and returns that announcement. */
  announce(options = {}, addresses = [this.address]) {
    const { chainId, now } = this.chain
    const time = Math.max(now(), (this.own?.time ?? 0) + 1)
    return (this.own = announcementOf(this.name, addresses, { chainId, time, ...options }))
  }

  reply(socket, request, honest) {
    const board = () => {
      const [own, others] = [this.own?.bytes ?? null, this.others.map(({ bytes }) => bytes)]
      return { tag: sha256(own ?? new Uint8Array(), ...others), own, others }
    }
    return super.reply(
      socket,
      request,
      { announce: () => ({}), announcements: board }[request.method] ?? honest,
    )
  }
}

export async function announcingGateway(chain, name) {
  const gateway = closing(await new AnnouncingGateway(chain).listen())
  return Object.assign(gateway, { name, address: `ws://${name}.example:${gateway.port}` })
}
