// What each proof of a transaction is about. The prover and the checker both take it from here.
import { ed25519 } from '@noble/curves/ed25519.js'
import type { AmountStatement } from '../../crypto/amount-proof.ts'
import { hash } from '../../crypto/hash.ts'
import type { RingMember, RingStatement } from '../../crypto/ring-signature.ts'
import { startTranscript } from '../../crypto/transcript.ts'
import type { Bundle, Input } from './transaction.ts'

export interface Subject {
  chainId: string
  id: Uint8Array
}

export const transcriptFor = (label: 'balance' | 'ring' | 'range' | 'position', { chainId, id }: Subject) =>
  startTranscript(label, chainId).append('transaction', id)

export const amountStatement = (subject: Subject, { outputs, tag }: Bundle): AmountStatement => ({
  transcript: transcriptFor('range', subject),
  commitments: outputs.map(({ commitment }) => commitment),
  tag,
})

export const ringStatement = ({ tag }: Bundle, input: Input, members: RingMember[]): RingStatement => ({
  members,
  keyImage: input.keyImage,
  pseudoCommitment: input.pseudoCommitment,
  tag,
})

/** By RFC 8032, which is stricter than CometBFT: it refuses keys of low order, for which anyone can sign. */
export function isSignedByConsensusKey(key: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
  try {
    return ed25519.verify(signature, message, key, { zip215: false })
  } catch {
    return false
  }
}

export const possessionMessage = (chainId: string, position: Uint8Array) =>
  hash('possession', chainId, position)

/** For `registerValidator`. The secret is the 32-byte Ed25519 seed. */
export function provePossession(consensusSecret: Uint8Array, chainId: string, position: Uint8Array) {
  return {
    consensusKey: ed25519.getPublicKey(consensusSecret),
    possession: ed25519.sign(possessionMessage(chainId, position), consensusSecret),
  }
}
