import { EvidenceList } from 'cosmjs-types/tendermint/types/evidence'
import { sha256 } from '../../crypto/merkle/hash.ts'
import { listRoot } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../fields.ts'
import { type Commit, hashCommit, writeCommit } from './commit.ts'
import { type Evidence, evidenceMessage, hashEvidence } from './evidence.ts'
import { type BlockId, hashHeader, type Header, writeHeader } from './header.ts'
import { encodeMessage, sizedTag, writeMessage } from './protobuf.ts'
import { written } from './varint.ts'

const PART_BYTES = 65_536

export interface BlockBody {
  transactions: Uint8Array[]
  evidence: Evidence[]
  lastCommit: Commit
}

/** A whole block, as CometBFT stores it. */
export interface WholeBlock extends BlockBody {
  header: Header
}

export interface SignedBlock {
  block: WholeBlock
  commit: Commit
}

/** The header's fields that commit to the body. */
export const hashBody = ({ transactions, evidence, lastCommit }: BlockBody) => ({
  dataHash: listRoot(transactions.map((transaction) => sha256(transaction))),
  evidenceHash: hashEvidence(evidence),
  lastCommitHash: hashCommit(lastCommit),
})

export function bodyMatchesHeader(block: WholeBlock): boolean {
  const hashes = hashBody(block)
  return (['dataHash', 'evidenceHash', 'lastCommitHash'] as const).every((field) =>
    sameBytes(hashes[field], block.header[field]),
  )
}

export const encodeBlock = ({ header, transactions, evidence, lastCommit }: WholeBlock): Uint8Array =>
  written((out) => {
    writeMessage(out, 1, () => writeHeader(out, header))
    writeMessage(out, 2, () => {
      for (const transaction of transactions) {
        out.varint(sizedTag(1))
        out.sized(transaction)
      }
    })
    writeMessage(out, 3, () => {
      if (evidence.length > 0)
        out.raw(encodeMessage(EvidenceList, { evidence: evidence.map(evidenceMessage) }))
    })
    writeMessage(out, 4, () => writeCommit(out, lastCommit))
  })

/** The block's id, and its length in CometBFT's encoding. */
export function measureBlock(block: WholeBlock): { id: BlockId; size: number } {
  const bytes = encodeBlock(block)
  const parts = []
  for (let at = 0; at < bytes.length; at += PART_BYTES) parts.push(bytes.subarray(at, at + PART_BYTES))
  const partSetHeader = { total: parts.length, hash: listRoot(parts) }
  return { id: { hash: hashHeader(block.header), partSetHeader }, size: bytes.length }
}

/** What validators vote for: the header's hash, and the root of the parts in which the block is gossiped. */
export const blockIdOf = (block: WholeBlock): BlockId => measureBlock(block).id
