// What the one signer of an embedded network can do with its place.
import * as P from 'micro-packed'
import { SottoError } from '../../../../shared/errors.ts'
import { emit } from '../../events.ts'
import { byPosition } from '../../positions.ts'
import { slots, update } from '../../records.ts'
import { stakingEvents } from './events.ts'
import { defineOperatorAction } from './operator.ts'
import { isEmbeddedSigner, isSingleSigner } from './validators.ts'

/** Included at height H, it makes H + 1 the embedded engine's last block. */
export const handOver = defineOperatorAction({
  kind: 'handOver',
  index: 12,
  since: 1,
  codec: P.struct(byPosition),
  apply(scope, { validator }) {
    if (!isSingleSigner(scope.state)) {
      throw new SottoError(
        'already_handed_over',
        'This network already runs on CometBFT, or is moving to it.',
      )
    }
    if (!isEmbeddedSigner(scope.state, validator)) {
      throw new SottoError(
        'not_signer',
        'Only the validator that signs the blocks can hand the network over.',
      )
    }
    const cometbftFrom = scope.at.height + 2
    update(scope.state, slots.network, (network) => (network.cometbftFrom = cometbftFrom))
    emit(scope, stakingEvents.handOver, { cometbftFrom })
  },
})
