import type { Header as HeaderMessage } from 'cosmjs-types/tendermint/types/types'
import { RepeatedRoot } from '../../crypto/merkle/repeated-root.ts'
import { sameBytes } from '../fields.ts'
import { varintTag, writeBytes, writeInteger, writeMessage, writeTimestamp } from './protobuf.ts'
import { type Nanoseconds, toTimestamp } from './time.ts'
import { type ByteWriter, written } from './varint.ts'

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

export function writeBlockId(out: ByteWriter, { hash, partSetHeader }: BlockId): void {
  writeBytes(out, 1, hash)
  writeMessage(out, 2, () => {
    writeInteger(out, 1, partSetHeader.total)
    writeBytes(out, 2, partSetHeader.hash)
  })
}

export const encodeBlockId = (id: BlockId) => written((out) => writeBlockId(out, id))

export const sameBlockId = (a: BlockId, b: BlockId) =>
  a === b ||
  (sameBytes(a.hash, b.hash) &&
    a.partSetHeader.total === b.partSetHeader.total &&
    sameBytes(a.partSetHeader.hash, b.partSetHeader.hash))

export const isNoBlock = (id: BlockId) => sameBlockId(id, NO_BLOCK)

export const headerMessage = (header: Header): HeaderMessage => ({
  ...header,
  height: BigInt(header.height),
  time: toTimestamp(header.time),
})

/** The header's fields from the sixth on. */
const hashesOf = (header: Header) => [
  header.lastCommitHash,
  header.dataHash,
  header.validatorsHash,
  header.nextValidatorsHash,
  header.consensusHash,
  header.appHash,
  header.lastResultsHash,
  header.evidenceHash,
  header.proposerAddress,
]

function writeVersion(out: ByteWriter, { block, app }: Header['version']): void {
  writeInteger(out, 1, block)
  writeInteger(out, 2, app)
}

let lastChainId = { text: '', bytes: new Uint8Array() }

function chainIdBytes(text: string): Uint8Array {
  if (text !== lastChainId.text) lastChainId = { text, bytes: new TextEncoder().encode(text) }
  return lastChainId.bytes
}

export function writeHeader(out: ByteWriter, header: Header): void {
  writeMessage(out, 1, () => writeVersion(out, header.version))
  writeBytes(out, 2, chainIdBytes(header.chainId))
  writeInteger(out, 3, header.height)
  writeMessage(out, 4, () => writeTimestamp(out, header.time))
  writeMessage(out, 5, () => writeBlockId(out, header.lastBlockId))
  hashesOf(header).forEach((hash, i) => writeBytes(out, 6 + i, hash))
}

/** Protobuf's BytesValue. */
const wrapped = (bytes: Uint8Array) => written((out) => writeBytes(out, 1, bytes))

/** From one idle header to the next, only four of the fourteen fields change. */
const fieldTree = new RepeatedRoot()

/** The block's hash: the RFC 6962 root of the header's fields. */
export function hashHeader(header: Header): Uint8Array {
  return fieldTree.of([
    written((out) => writeVersion(out, header.version)),
    wrapped(chainIdBytes(header.chainId)),
    written((out) => {
      out.varint(varintTag(1))
      out.varint(header.height)
    }),
    written((out) => writeTimestamp(out, header.time)),
    encodeBlockId(header.lastBlockId),
    ...hashesOf(header).map(wrapped),
  ])
}

export const sameHeader = (a: Header, b: Header) => sameBytes(hashHeader(a), hashHeader(b))

export const isParentOf = (parent: Header, child: Header) =>
  child.height === parent.height + 1 && sameBytes(child.lastBlockId.hash, hashHeader(parent))
