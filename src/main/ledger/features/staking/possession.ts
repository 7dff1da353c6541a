// A registration proves that its operator holds the consensus key, so that no one registers another's.
import { ed25519 } from '@noble/curves/ed25519.js'
import { SottoError } from '../../../../shared/errors.ts'
import { hash } from '../../../crypto/hash.ts'
import { isSignedByConsensusKey } from '../../consensus-key.ts'

const possessionMessage = (chainId: string, position: Uint8Array) => hash('possession', chainId, position)

/** For `registerValidator`. The secret is the 32-byte Ed25519 seed. */
export function provePossession(consensusSecret: Uint8Array, chainId: string, position: Uint8Array) {
  return {
    consensusKey: ed25519.getPublicKey(consensusSecret),
    possession: ed25519.sign(possessionMessage(chainId, position), consensusSecret),
  }
}

export function checkPossession(
  { position, consensusKey, possession }: Record<'position' | 'consensusKey' | 'possession', Uint8Array>,
  chainId: string,
): void {
  if (!isSignedByConsensusKey(consensusKey, possessionMessage(chainId, position), possession)) {
    throw new SottoError('invalid_possession', 'This registration is not signed by its consensus key.')
  }
}
