import { type Commit as CommitMessage, CommitSig } from 'cosmjs-types/tendermint/types/types'
import { listRoot } from '../../crypto/merkle/list-tree.ts'
import { type BlockId, type Header, NO_BLOCK } from './header.ts'
import { encodeMessage } from './protobuf.ts'
import { type Nanoseconds, toTimestamp } from './time.ts'
import type { Signer } from './validator-set.ts'
import { PRECOMMIT, type Vote } from './vote.ts'

export const ABSENT = 1
export const FOR_BLOCK = 2
export const FOR_NIL = 3

export interface CommitSignature {
  flag: typeof ABSENT | typeof FOR_BLOCK | typeof FOR_NIL
  /** Empty if absent, as is the signature. */
  validator: Uint8Array
  time: Nanoseconds
  signature: Uint8Array
}

export interface Commit {
  height: number
  round: number
  blockId: BlockId
  /** One for each validator, in the set's order. */
  signatures: CommitSignature[]
}

export interface SignedHeader {
  header: Header
  commit: Commit
}

/** A header with all that it takes to check it, and to check a later one from it. */
export interface LightBlock extends SignedHeader {
  validators: Signer[]
  nextValidators: Signer[]
}

/** The last commit of an engine's first block. */
export const NO_COMMIT: Commit = { height: 0, round: 0, blockId: NO_BLOCK, signatures: [] }

/** The vote that the signature at `index` stands for. */
export function voteAt({ height, round, blockId, signatures }: Commit, index: number): Vote {
  const { flag, ...signed } = signatures[index]!
  const named = flag === FOR_BLOCK ? blockId : NO_BLOCK
  return { type: PRECOMMIT, height, round, blockId: named, validatorIndex: index, ...signed }
}

export const commitMessage = (commit: Commit): CommitMessage => ({
  ...commit,
  height: BigInt(commit.height),
  signatures: commit.signatures.map(({ flag, validator, time, signature }) => ({
    blockIdFlag: flag,
    validatorAddress: validator,
    timestamp: toTimestamp(time),
    signature,
  })),
})

/** Covers the signatures alone: not the height, the round or the block id. */
export const hashCommit = (commit: Commit) =>
  listRoot(commitMessage(commit).signatures.map((signature) => encodeMessage(CommitSig, signature)))
