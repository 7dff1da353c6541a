import { Timestamp } from 'cosmjs-types/google/protobuf/timestamp'
import { BlockID, type Header as HeaderMessage } from 'cosmjs-types/tendermint/types/types'
import { Consensus } from 'cosmjs-types/tendermint/version/types'
import { listRoot } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../fields.ts'
import { encodeMessage, protobufWriter } from './protobuf.ts'
import { type Nanoseconds, toTimestamp } from './time.ts'

/** The version of CometBFT's block format. */
export const BLOCK_PROTOCOL = 11n

export interface BlockId {
  hash: Uint8Array
  partSetHeader: { total: number; hash: Uint8Array }
}

/** What a vote for no block names, and what precedes an engine's first block. */
export const NO_BLOCK: BlockId = {
  hash: new Uint8Array(),
  partSetHeader: { total: 0, hash: new Uint8Array() },
}

export interface Header {
  version: { block: bigint; app: bigint }
  chainId: string
  height: number
  time: Nanoseconds
  lastBlockId: BlockId
  lastCommitHash: Uint8Array
  dataHash: Uint8Array
  validatorsHash: Uint8Array
  nextValidatorsHash: Uint8Array
  consensusHash: Uint8Array
  /** The state after the block before this one. */
  appHash: Uint8Array
  lastResultsHash: Uint8Array
  evidenceHash: Uint8Array
  proposerAddress: Uint8Array
}

export const encodeBlockId = (id: BlockId) => encodeMessage(BlockID, id)
export const sameBlockId = (a: BlockId, b: BlockId) => sameBytes(encodeBlockId(a), encodeBlockId(b))
export const isNoBlock = (id: BlockId) => sameBlockId(id, NO_BLOCK)

export const headerMessage = (header: Header): HeaderMessage => ({
  ...header,
  height: BigInt(header.height),
  time: toTimestamp(header.time),
})

/** Protobuf's BytesValue, in which an empty value takes no bytes. */
const wrapped = (bytes: Uint8Array) =>
  bytes.length === 0 ? bytes : protobufWriter().uint32(10).bytes(bytes).finish()

/** The block's hash: the RFC 6962 root of the header's fields. */
export function hashHeader(header: Header): Uint8Array {
  return listRoot([
    encodeMessage(Consensus, header.version),
    wrapped(new TextEncoder().encode(header.chainId)),
    protobufWriter().uint32(8).int64(BigInt(header.height)).finish(),
    encodeMessage(Timestamp, toTimestamp(header.time)),
    encodeBlockId(header.lastBlockId),
    ...[
      header.lastCommitHash,
      header.dataHash,
      header.validatorsHash,
      header.nextValidatorsHash,
      header.consensusHash,
      header.appHash,
      header.lastResultsHash,
      header.evidenceHash,
      header.proposerAddress,
    ].map(wrapped),
  ])
}

export const sameHeader = (a: Header, b: Header) => sameBytes(hashHeader(a), hashHeader(b))

export const isParentOf = (parent: Header, child: Header) =>
  child.height === parent.height + 1 && sameBytes(child.lastBlockId.hash, hashHeader(parent))
