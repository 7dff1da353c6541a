// An embedded network's signer moves in two steps, so that both operators consent: an offer, and its acceptance.
import { emit } from '../../events.ts'
import { sameBytes } from '../../fields.ts'
import { find, read, write } from '../../records.ts'
import { nextRules } from '../../rules-versions.ts'
import type { Scope } from '../../scope.ts'
import type { Reader } from '../../state/state.ts'
import { stakingEvents } from './events.ts'
import { type SignerOffer, stakingSlots, type Validator } from './records.ts'
import { isEmbeddedSigner } from './validators.ts'

export const NO_OFFER: SignerOffer = { to: undefined, isAccepted: false }

/** Reads only `OVERVIEW_KEYS`. Rules 1 have no such record, and a block of theirs does not look for it. */
export const readSignerOffer = (state: Reader, rules = nextRules(state)): SignerOffer =>
  (rules >= 2 && find(state, stakingSlots.signerOffer)) || NO_OFFER

export function saveSignerOffer(scope: Scope, offer: SignerOffer): void {
  write(scope.state, stakingSlots.signerOffer, offer)
  emit(scope, stakingEvents.signerOffer, offer)
}

/** The signer of an embedded network, or the validator that has agreed to be. No one else could sign, so it stays. */
export function mustStay({ state, rules }: Scope, validator: Validator): boolean {
  const { to, isAccepted } = readSignerOffer(state, rules)
  return isEmbeddedSigner(state, validator) || (isAccepted && sameBytes(to!, validator.id))
}

/** At an election: the validator that has accepted the signer's place. The offer is then spent. */
export function takeSuccessor(scope: Scope): Validator | undefined {
  const { to, isAccepted } = readSignerOffer(scope.state, scope.rules)
  if (!isAccepted) return undefined
  saveSignerOffer(scope, NO_OFFER)
  return read(scope.state, stakingSlots.validator(to!))
}
