// Plans that move an embedded network's signing from one operator to another.
import { SottoError } from '../../../../shared/errors.ts'
import type { Validator } from '../../../ledger/features/staking/records.ts'
import { hexOf, sameBytes } from '../../../ledger/fields.ts'
import type { FeeRate } from '../../plan/fees.ts'
import type { Plan } from '../../plan/plan.ts'
import { operated, planOperation } from './operators.ts'
import { assertMovable, codeOf, signingOf } from './signer-move.ts'
import type { StakingParts } from './stake-plans.ts'

/** The signing as it stands, if it can be moved and no move is under way. */
function movable({ light }: StakingParts) {
  assertMovable(light)
  const signing = signingOf(light)
  if (!signing.offer?.isAccepted) return signing
  throw new SottoError(
    'signer_moving',
    `"${signing.offer.to.name}" has accepted, and the signing is moving to it.`,
  )
}

function signersStake(parts: StakingParts, signer: Validator) {
  if (parts.stakes.find(hexOf(signer.operator))) return operated(parts, hexOf(signer.id))
  throw new SottoError(
    'not_signer',
    `Only the wallet that operates "${signer.name}", the signer, can do this.`,
  )
}

/** Anyone can register under any name, so a code or an id comes first, and a name must be one validator's alone. */
function choose(waiting: Validator[], text: string): Validator {
  const digits = text.toLowerCase().replace(/[\s-]/g, '')
  const byId = waiting.filter(({ id }) =>
    [hexOf(id), codeOf(id).toLowerCase().replaceAll('-', '')].includes(digits),
  )
  const byName = waiting.filter(({ name }) => name.toLowerCase() === text.trim().toLowerCase())
  const [match, another] = byId.length > 0 ? byId : byName
  if (match && !another) return match
  const message = another
    ? 'Several waiting validators go by that. Give the code or the id that the new operator reads to you.'
    : 'No waiting validator has that name, code or id. The new operator registers one first.'
  throw new SottoError('unknown_validator', message, { field: 'to' })
}

export function planOffer(parts: StakingParts, params: { to: string }, rate: FeeRate): Plan {
  const { signer, offer, waiting } = movable(parts)
  const stake = signersStake(parts, signer)
  const to = choose(waiting, params.to)
  // The only signer is not held to a minimum stake.
  const plan = planOperation(parts, stake, { kind: 'offerSigner', to: to.id }, rate, 0n)
  plan.warnings.push(
    `Anyone can register under any name. Have the new operator read you their code, which must be ${codeOf(to.id)}.`,
    'You can withdraw the offer until they accept. After that they alone run the network, and only they can give it back.',
    `From then on, stake with "${signer.name}" earns nothing.`,
  )
  if (offer && !sameBytes(offer.to.id, to.id))
    plan.warnings.push(`This replaces the offer to "${offer.to.name}".`)
  return plan
}

export function planOfferWithdrawal(parts: StakingParts, _params: object, rate: FeeRate): Plan {
  const { signer, offer } = movable(parts)
  const stake = signersStake(parts, signer)
  if (!offer) throw new SottoError('no_offer', 'The signing is not offered to anyone.')
  return planOperation(parts, stake, { kind: 'offerSigner', to: undefined }, rate, 0n)
}

/** This wallet's stake in the validator that the signing is offered to. */
export function offeredTo(parts: StakingParts) {
  const { offer } = movable(parts)
  if (offer && parts.stakes.find(hexOf(offer.to.operator))) return operated(parts, hexOf(offer.to.id))
  throw new SottoError(
    'no_offer',
    "The signing is not offered to a validator of this wallet. Register one, and ask the signer's operator to offer it.",
  )
}

/** The validator as which this computer can sign, and warnings about it, of which a wallet knows nothing. */
export interface Checked {
  validator: Validator
  warnings: string[]
}

export function planAcceptance(parts: StakingParts, { validator, warnings }: Checked, rate: FeeRate): Plan {
  const stake = offeredTo(parts)
  if (!sameBytes(stake.validator.id, validator.id))
    throw new SottoError('no_offer', `The signing is no longer offered to "${validator.name}".`)
  const plan = planOperation(parts, stake, { kind: 'acceptSigner' }, rate)
  plan.warnings.push(
    'Within seconds this computer becomes the only one that signs. Nobody can pay while it is off or Sotto is closed, and the present signer cannot take the network back.',
    ...warnings,
  )
  return plan
}
