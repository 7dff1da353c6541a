// How a move of an embedded network's signing stands, by proven state.
import type { SignerMove } from '../../../../shared/api/signer-move.ts'
import { SottoError } from '../../../../shared/errors.ts'
import { readSignerOffer } from '../../../ledger/features/staking/signer-offer.ts'
import { isSingleSigner } from '../../../ledger/features/staking/validators.ts'
import { hexOf, sameBytes } from '../../../ledger/fields.ts'
import { nextRules } from '../../../ledger/rules-versions.ts'
import type { LightNode } from '../../../light/light-node.ts'

type Light = Pick<LightNode, 'state'>

/** Eighty bits of a validator's id: few enough to read aloud, and too many to match by trying keys. */
export const codeOf = (id: Uint8Array) =>
  hexOf(id.subarray(0, 10))
    .toUpperCase()
    .replace(/(.{4})(?=.)/g, '$1-')

export function moveObstacle(light: Light): SignerMove['obstacle'] {
  const { reader } = light.state()
  if (!isSingleSigner(reader)) {
    const message =
      'This network runs on CometBFT, where validators come and go by their stake. It has no one signer to move.'
    return { code: 'not_embedded', message }
  }
  if (nextRules(reader) >= 2) return null
  const message =
    'This network is on the first version of the rules, under which its signer cannot move. Its founder upgrades it first, under Staking, Rules and proposals, or with "sotto network upgrade".'
  return { code: 'upgrade_needed', message }
}

export function assertMovable(light: Light): void {
  const obstacle = moveObstacle(light)
  if (obstacle) throw new SottoError(obstacle.code, obstacle.message)
}

/** Of an embedded network. An offer to a validator that has retired since is none. */
export function signingOf(light: Light) {
  const { reader, validators, validatorSets } = light.state()
  const signer = validators.find(({ id }) => sameBytes(id, validatorSets.latest.members[0]!.id))!
  const waiting = validators.filter((validator) => validator !== signer && validator.status === 'registered')
  const { to: offered, isAccepted } = readSignerOffer(reader)
  const to = offered && waiting.find(({ id }) => sameBytes(id, offered))
  return { signer, waiting, offer: to && { to, isAccepted } }
}
