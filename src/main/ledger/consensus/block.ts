import { Block as BlockMessage } from 'cosmjs-types/tendermint/types/block'
import { sha256 } from '../../crypto/merkle/hash.ts'
import { listRoot } from '../../crypto/merkle/list-tree.ts'
import { sameBytes } from '../fields.ts'
import { type Commit, commitMessage, hashCommit } from './commit.ts'
import { type Evidence, evidenceMessage, hashEvidence } from './evidence.ts'
import { type BlockId, hashHeader, type Header, headerMessage } from './header.ts'
import { encodeMessage } from './protobuf.ts'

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

export const encodeBlock = (block: WholeBlock): Uint8Array =>
  encodeMessage(BlockMessage, {
    header: headerMessage(block.header),
    data: { txs: block.transactions },
    evidence: { evidence: block.evidence.map(evidenceMessage) },
    lastCommit: commitMessage(block.lastCommit),
  })

/** What validators vote for: the header's hash, and the root of the parts in which the block is gossiped. */
export function blockIdOf(block: WholeBlock): BlockId {
  const bytes = encodeBlock(block)
  const parts = Array.from({ length: Math.ceil(bytes.length / PART_BYTES) }, (_, i) =>
    bytes.subarray(i * PART_BYTES, (i + 1) * PART_BYTES),
  )
  return { hash: hashHeader(block.header), partSetHeader: { total: parts.length, hash: listRoot(parts) } }
}
