import { SottoError } from '../../../shared/errors.ts'
import type { LightNode } from '../../light/light-node.ts'

/** Whether the entries before `next` are all that the ledger held at the light node's newest header. */
export function isAtTip(light: LightNode, next: number): boolean {
  const { progress, blockTime } = light.status()
  return (
    blockTime !== null &&
    progress === null &&
    next === light.stream.size &&
    next === light.state().stream.size
  )
}

export const scanIncomplete = () =>
  new SottoError('scan_incomplete', 'The wallet is still catching up with the ledger. Try again when it has.')
