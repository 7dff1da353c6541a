import { SottoError } from '../../../shared/errors.ts'
import type { LightNode } from '../../light/light-node.ts'
import type { Signer } from '../../node/signer/signer.ts'

/** A held signer's wallets may read an old ledger. One that stands by pays through the computer that took over. */
export function assertNotHeld(signer: Signer | undefined, { providers }: LightNode): void {
  const problem = signer?.problem
  if (!problem) return
  const hasOther = providers.usable().some((peer) => peer.state === 'connected' && !providers.isOwn(peer))
  if (signer.hold?.reason !== 'standby' || !hasOther) throw new SottoError('signer_held', problem)
}
