import {
  DuplicateVoteEvidence,
  type Evidence as EvidenceMessage,
  LightClientAttackEvidence,
} from 'cosmjs-types/tendermint/types/evidence'
import { listRoot } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../fields.ts'
import { commitMessage, FOR_BLOCK, type SignedHeader, voteAt } from './commit.ts'
import { headerMessage } from './header.ts'
import { encodeMessage } from './protobuf.ts'
import { type Nanoseconds, toTimestamp } from './time.ts'
import type { Signer } from './validator-set.ts'
import { conflict, isSignedBy, type Vote } from './vote.ts'

export interface DuplicateVote {
  kind: 'duplicateVote'
  voteA: Vote
  voteB: Vote
  totalPower: bigint
  validatorPower: bigint
  /** That of the block at the votes' height. */
  time: Nanoseconds
}

export interface LightClientAttack {
  kind: 'lightClientAttack'
  conflicting: SignedHeader & { validators: Signer[]; proposer: Signer }
  commonHeight: number
  byzantine: Signer[]
  totalPower: bigint
  /** That of the block at the common height. */
  time: Nanoseconds
}

export type Evidence = DuplicateVote | LightClientAttack

/** What CometBFT tells the application about a block's evidence, in the same order. */
export function misbehaviourOf(evidence: Evidence[]) {
  return evidence.flatMap((item) =>
    item.kind === 'duplicateVote'
      ? [{ validator: item.voteA.validator, height: item.voteA.height, time: item.time }]
      : item.byzantine.map(({ id }) => ({ validator: id, height: item.commonHeight, time: item.time })),
  )
}

/** Whether the accused signed what the evidence holds. It cannot tell a conflicting header from the true one. */
export function incriminates(
  evidence: Evidence,
  { id, consensusKey }: Omit<Signer, 'power'>,
  chainId: string,
): boolean {
  const isTheirs = (vote: Vote) => sameBytes(vote.validator, id) && isSignedBy(consensusKey, chainId, vote)
  if (evidence.kind === 'duplicateVote') {
    const { voteA, voteB } = evidence
    return conflict(voteA, voteB) && isTheirs(voteA) && isTheirs(voteB)
  }
  const { commit } = evidence.conflicting
  const index = commit.signatures.findIndex(
    ({ flag, validator }) => flag === FOR_BLOCK && sameBytes(validator, id),
  )
  return index >= 0 && isTheirs(voteAt(commit, index))
}

const voteMessage = (vote: Vote) => ({
  ...vote,
  height: BigInt(vote.height),
  timestamp: toTimestamp(vote.time),
  validatorAddress: vote.validator,
  extension: vote.extension ?? new Uint8Array(),
  extensionSignature: vote.extensionSignature ?? new Uint8Array(),
})

const signerMessage = ({ id, consensusKey, power, priority = 0n }: Signer) => ({
  address: id,
  pubKey: { ed25519: consensusKey },
  votingPower: power,
  proposerPriority: priority,
})

export function evidenceMessage(evidence: Evidence): EvidenceMessage {
  const common = { totalVotingPower: evidence.totalPower, timestamp: toTimestamp(evidence.time) }
  if (evidence.kind === 'duplicateVote') {
    const { voteA, voteB, validatorPower } = evidence
    return {
      duplicateVoteEvidence: {
        ...common,
        voteA: voteMessage(voteA),
        voteB: voteMessage(voteB),
        validatorPower,
      },
    }
  }
  const { header, commit, validators, proposer } = evidence.conflicting
  return {
    lightClientAttackEvidence: {
      ...common,
      conflictingBlock: {
        signedHeader: { header: headerMessage(header), commit: commitMessage(commit) },
        // CometBFT zeroes the total, so that the hash does not depend on whether it had been computed.
        validatorSet: {
          validators: validators.map(signerMessage),
          proposer: signerMessage(proposer),
          totalVotingPower: 0n,
        },
      },
      commonHeight: BigInt(evidence.commonHeight),
      byzantineValidators: evidence.byzantine.map(signerMessage),
    },
  }
}

function encodeEvidence(evidence: Evidence): Uint8Array {
  const { duplicateVoteEvidence, lightClientAttackEvidence } = evidenceMessage(evidence)
  return duplicateVoteEvidence
    ? encodeMessage(DuplicateVoteEvidence, duplicateVoteEvidence)
    : encodeMessage(LightClientAttackEvidence, lightClientAttackEvidence!)
}

export const hashEvidence = (evidence: Evidence[]) => listRoot(evidence.map(encodeEvidence))
