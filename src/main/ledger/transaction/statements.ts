// What each proof of a transaction is about. The prover and the checker both take it from here.
import type { AmountStatement } from '../../crypto/amount-proof.ts'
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
