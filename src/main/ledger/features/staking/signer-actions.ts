// What the one signer of an embedded network can do with its place.
import * as P from 'micro-packed'
import { SottoError } from '../../../../shared/errors.ts'
import { endEpochEarly } from '../../epochs.ts'
import { emit } from '../../events.ts'
import { optional, sameBytes, ValidatorId } from '../../fields.ts'
import { byPosition } from '../../positions.ts'
import { find, slots, update } from '../../records.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { stakingEvents } from './events.ts'
import { defineOperatorAction } from './operator.ts'
import { stakingSlots, type Validator } from './records.ts'
import { stakeOf } from './shares.ts'
import { NO_OFFER, readSignerOffer, saveSignerOffer } from './signer-offer.ts'
import { checkInRegistry, checkOwnStake, isEmbeddedSigner, isSingleSigner } from './validators.ts'

function checkNotHandedOver(state: Reader): void {
  if (!isSingleSigner(state)) {
    throw new SottoError('already_handed_over', 'This network already runs on CometBFT, or is moving to it.')
  }
}

function checkSigner({ state, rules }: Scope, validator: Validator): void {
  checkNotHandedOver(state)
  if (!isEmbeddedSigner(state, validator)) {
    throw new SottoError('not_signer', 'Only the validator that signs the blocks can pass the signing on.')
  }
  if (readSignerOffer(state, rules).isAccepted) {
    throw new SottoError(
      'signer_moving',
      'Another validator has accepted the signing, and is about to begin.',
    )
  }
}

/** Included at height H, it makes H + 1 the embedded engine's last block. */
export const handOver = defineOperatorAction({
  kind: 'handOver',
  index: 12,
  since: 1,
  codec: P.struct(byPosition),
  apply(scope, { validator }) {
    checkSigner(scope, validator)
    if (readSignerOffer(scope.state, scope.rules).to) saveSignerOffer(scope, NO_OFFER)
    const cometbftFrom = scope.at.height + 2
    update(scope.state, slots.network, (network) => (network.cometbftFrom = cometbftFrom))
    emit(scope, stakingEvents.handOver, { cometbftFrom })
  },
})

/** Offers the signer's place to another validator, instead of any offer before. Without one, withdraws the offer. */
export const offerSigner = defineOperatorAction({
  kind: 'offerSigner',
  index: 15,
  since: 2,
  codec: P.struct({ ...byPosition, to: optional(ValidatorId) }),
  apply(scope, { validator }, { to }) {
    checkSigner(scope, validator)
    if (to) {
      const successor = sameBytes(to, validator.id)
        ? undefined
        : find(scope.state, stakingSlots.validator(to))
      if (!successor) {
        throw new SottoError(
          'unknown_validator',
          'There is no such other validator. Choose one from the list.',
          {
            field: 'validator',
          },
        )
      }
      checkInRegistry(successor)
    } else if (!readSignerOffer(scope.state).to) {
      throw new SottoError('no_offer', 'The signing has not been offered to anyone.')
    }
    saveSignerOffer(scope, { to, isAccepted: false })
  },
})

/** Ends the epoch, whose election makes this validator the only signer. */
export const acceptSigner = defineOperatorAction({
  kind: 'acceptSigner',
  index: 16,
  since: 2,
  codec: P.struct(byPosition),
  apply(scope, { position, validator }) {
    checkNotHandedOver(scope.state)
    const { to, isAccepted } = readSignerOffer(scope.state)
    if (!to || !sameBytes(to, validator.id) || isAccepted) {
      throw new SottoError(
        'no_offer',
        "No offer of the signing waits for this validator. Ask the signer's operator.",
      )
    }
    checkInRegistry(validator)
    checkOwnStake(scope.state, validator, stakeOf(position, validator))
    saveSignerOffer(scope, { to, isAccepted: true })
    endEpochEarly(scope)
  },
})
