import type { MoveParty, SignerMove } from '../../../shared/api/signer-move.ts'
import type { Validator } from '../../ledger/features/staking/records.ts'
import { hexOf, sameBytes } from '../../ledger/fields.ts'
import { codeOf, moveObstacle, signingOf } from '../../wallet/features/staking/signer-move.ts'
import type { Stakes } from '../../wallet/features/staking/stakes.ts'
import type { Network } from '../networks/network.ts'
import { readinessOf } from './readiness.ts'
import { switchOffAdvice } from './switch-off.ts'

/** `stakes` are those of the wallet whose validators are marked. */
export function moveStatus(network: Network, stakes: Stakes | undefined, now: number): SignerMove {
  const { light, node, record } = network
  const partyOf = ({ id, name, operator, consensusKey }: Validator): MoveParty => ({
    id: hexOf(id),
    name,
    code: codeOf(id),
    position: hexOf(operator),
    own: stakes?.find(hexOf(operator)) !== undefined,
    here: !!node && sameBytes(consensusKey, node.consensusKey),
  })
  const obstacle = moveObstacle(light)
  const none = {
    obstacle,
    signer: null,
    offer: null,
    candidates: [],
    prepared: false,
    checks: [],
    switchOff: null,
  }
  if (obstacle?.code === 'not_embedded') return none
  const { signer, offer, waiting } = signingOf(light)
  const candidates = waiting.map(partyOf)
  const isCandidate = candidates.some(({ here }) => here)
  return {
    obstacle,
    signer: partyOf(signer),
    offer: offer ? { ...partyOf(offer.to), accepted: offer.isAccepted } : null,
    candidates,
    prepared: !!node && (isCandidate || (record.keyOrigin !== null && !node.isRegistered)),
    checks: node && isCandidate && !obstacle ? readinessOf(network, node) : [],
    switchOff: switchOffAdvice(network, now),
  }
}
