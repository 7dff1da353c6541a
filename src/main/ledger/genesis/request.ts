import { ed25519 } from '@noble/curves/ed25519.js'
import * as P from 'micro-packed'
import { SottoError } from '../../../shared/errors.ts'
import { hash } from '../../crypto/hash.ts'
import { positionKey, type RootKeys } from '../../crypto/keys.ts'
import type { Random } from '../../crypto/random.ts'
import { OWNER_SIGNATURE_BYTES, signAsOwner, verifyOwner } from '../../crypto/schnorr.ts'
import { startTranscript } from '../../crypto/transcript.ts'
import { isSignedByConsensusKey } from '../consensus-key.ts'
import { profile } from '../features/staking/records.ts'
import { checkProfile } from '../features/staking/validators.ts'
import { Bytes32, Text } from '../fields.ts'
import { checkName } from '../names.ts'
import { POSITION_SALT_BYTES, Salt } from '../positions.ts'

const MAX_PEER_ADDRESS_LENGTH = 255

const terms = {
  /** The network's name: its chain id does not exist yet. */
  network: Text,
  ...profile,
  /** Where the other validators reach this one. The ledger only passes it on. */
  peerAddress: Text,
  position: Bytes32,
  salt: Salt,
  consensusKey: Bytes32,
}
const Terms = P.struct(terms)
type Terms = P.UnwrapCoder<typeof Terms>

/** A founding validator's consent, signed by both its consensus key and its operator's position key. */
export const FounderRequest = P.struct({
  ...terms,
  possession: P.bytes(64),
  authority: P.bytes(OWNER_SIGNATURE_BYTES),
})
export type FounderRequest = P.UnwrapCoder<typeof FounderRequest>

const digestOf = (signed: Terms) => hash('founderRequest', Terms.encode(signed))
const transcriptOf = (signed: Terms) =>
  startTranscript('founderConsent', '').append('request', digestOf(signed))

function checkTerms(
  asked: Pick<Terms, 'network' | 'name' | 'commission' | 'minimumOwnStake' | 'peerAddress'>,
) {
  checkName(asked.network)
  checkProfile(asked)
  if (asked.peerAddress.length > MAX_PEER_ADDRESS_LENGTH || !/^[\w.:@[\]-]*$/.test(asked.peerAddress)) {
    throw new SottoError('invalid_peer_address', 'Write the peer address as host:port.', {
      field: 'peerAddress',
    })
  }
}

export interface Applicant {
  network: string
  name: string
  /** In basis points. */
  commission: number
  /** Empty for the embedded engine. */
  peerAddress: string
  keys: RootKeys
  /** The 32-byte Ed25519 seed. */
  consensusSecret: Uint8Array
  /** Of the operator's position; random by default. */
  salt?: Uint8Array
}

export function makeFounderRequest(applicant: Applicant, random: Random): FounderRequest {
  const { keys, consensusSecret, network, name, commission, peerAddress } = applicant
  const salt = applicant.salt ?? random(POSITION_SALT_BYTES)
  const { key: position, x } = positionKey(keys.viewKey, salt)
  const consensusKey = ed25519.getPublicKey(consensusSecret)
  const asked = { network, name, commission, minimumOwnStake: 0n, peerAddress, position, salt, consensusKey }
  checkTerms(asked)
  return {
    ...asked,
    possession: ed25519.sign(digestOf(asked), consensusSecret),
    authority: signAsOwner(transcriptOf(asked), { x, y: keys.spendKey }, random),
  }
}

export function checkFounderRequest(request: FounderRequest, network: string): void {
  checkTerms(request)
  if (request.network !== network) {
    throw new SottoError(
      'invalid_request',
      `The request of "${request.name}" is for the network "${request.network}". Ask for a new one.`,
    )
  }
  if (
    !isSignedByConsensusKey(request.consensusKey, digestOf(request), request.possession) ||
    !verifyOwner(transcriptOf(request), request.position, request.authority)
  ) {
    throw new SottoError(
      'invalid_request',
      `The request of "${request.name}" is not rightly signed. Ask for it again.`,
    )
  }
}
