import type { Commit as CommitMessage } from 'cosmjs-types/tendermint/types/types'
import { listRoot } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../fields.ts'
import { type BlockId, type Header, NO_BLOCK, sameBlockId, writeBlockId } from './header.ts'
import { writeBytes, writeInteger, writeMessage, writeTimestamp } from './protobuf.ts'
import { type Nanoseconds, toTimestamp } from './time.ts'
import type { Signer } from './validator-set.ts'
import { type ByteWriter, written } from './varint.ts'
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

function writeSignature(out: ByteWriter, { flag, validator, time, signature }: CommitSignature): void {
  writeInteger(out, 1, flag)
  writeBytes(out, 2, validator)
  writeMessage(out, 3, () => writeTimestamp(out, time))
  writeBytes(out, 4, signature)
}

export function writeCommit(out: ByteWriter, { height, round, blockId, signatures }: Commit): void {
  writeInteger(out, 1, height)
  writeInteger(out, 2, round)
  writeMessage(out, 3, () => writeBlockId(out, blockId))
  for (const signature of signatures) writeMessage(out, 4, () => writeSignature(out, signature))
}

/** Covers the signatures alone: not the height, the round or the block id. */
export const hashCommit = ({ signatures }: Commit) =>
  listRoot(signatures.map((signature) => written((out) => writeSignature(out, signature))))

export const sameSignature = (a: CommitSignature, b: CommitSignature) =>
  a === b ||
  (a.flag === b.flag &&
    a.time === b.time &&
    sameBytes(a.validator, b.validator) &&
    sameBytes(a.signature, b.signature))

/** Whether both are for one block in one round, and list as many validators. */
export const sameBallot = (a: Commit, b: Commit) =>
  a.height === b.height &&
  a.round === b.round &&
  sameBlockId(a.blockId, b.blockId) &&
  a.signatures.length === b.signatures.length
