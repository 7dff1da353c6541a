// Consecutive signed blocks as one compact string of bytes: their outlines, then their transactions.
import { SottoError } from '../../../shared/errors.ts'
import { MAX_ITEM_BYTES } from './block-json.ts'
import { type BlockOutline, decodeOutlines, encodeOutlines } from './block-outline.ts'
import { bodyMatchesHeader, measureBlock, type SignedBlock, type WholeBlock } from './block.ts'
import type { Commit } from './commit.ts'
import { type BlockId, sameBlockId } from './header.ts'
import { ByteReader, written } from './varint.ts'

export { MAX_RUN_BLOCKS } from './block-outline.ts'

/** In base64 it fits a gateway's reply, and it holds the largest block several times over. */
export const MAX_RUN_BYTES = 11 * 2 ** 20
const RUN_VERSION = 1

/**
 * A signed block whose body matches its header, and whose id this computer has worked out from the two. No
 * signature has been checked. A copy of one is a plain `SignedBlock` again, so a changed block is hashed anew.
 */
class HashedBlock implements SignedBlock {
  readonly block: WholeBlock
  readonly commit: Commit
  readonly #outline: BlockOutline

  constructor(outline: BlockOutline, transactions: Uint8Array[]) {
    const { header, evidence, lastCommit, commit } = outline
    this.block = { header, transactions, evidence, lastCommit }
    this.commit = commit
    this.#outline = outline
  }

  get id(): BlockId {
    return this.#outline.id
  }

  get outline(): BlockOutline {
    return this.#outline
  }
}
export type { HashedBlock }

/** Gives nothing if the body is not the one that the header names. */
export function hashBlock(signed: SignedBlock): HashedBlock | undefined {
  if (signed instanceof HashedBlock) return signed
  const { block, commit } = signed
  if (!bodyMatchesHeader(block)) return undefined
  const { transactions, ...rest } = block
  const outline = { ...rest, commit, transactionCount: transactions.length, ...measureBlock(block) }
  return new HashedBlock(outline, transactions)
}

export function outlineOf(signed: SignedBlock): BlockOutline {
  const hashed = hashBlock(signed)
  if (!hashed) throw new RangeError(`Block ${signed.block.header.height} does not match its header.`)
  return hashed.outline
}

/** A run of outlines that are encoded already, and of all their transactions in order. */
export const packRun = (outlines: readonly Uint8Array[], transactions: readonly Uint8Array[]) =>
  written((out) => {
    out.varint(RUN_VERSION)
    out.nested(() => outlines.forEach((bytes) => out.raw(bytes)))
    for (const transaction of transactions) out.sized(transaction)
  })

/** For consecutive blocks whose bodies match their headers. The caller keeps to a run's limits. */
export const encodeRun = (blocks: readonly SignedBlock[]): Uint8Array =>
  packRun(
    [encodeOutlines(blocks.map(outlineOf))],
    blocks.flatMap(({ block }) => block.transactions),
  )

function fillIn(outline: BlockOutline, input: ByteReader): HashedBlock {
  if (outline.transactionCount === 0) return new HashedBlock(outline, [])
  const { header, evidence, lastCommit, commit, transactionCount } = outline
  const transactions = Array.from({ length: transactionCount }, () => input.sized(MAX_ITEM_BYTES))
  const hashed = hashBlock({ block: { header, transactions, evidence, lastCommit }, commit })
  if (hashed && sameBlockId(hashed.id, outline.id)) return hashed
  throw new RangeError(`The transactions of block ${header.height} are not those that it names.`)
}

/** The blocks have consecutive heights. Whether they link up and are signed is for the caller to check. */
export function expandRun(run: Uint8Array): HashedBlock[] {
  try {
    if (run.length > MAX_RUN_BYTES) throw new RangeError('It is longer than a run may be.')
    const input = new ByteReader(run)
    if (input.varint(127) !== RUN_VERSION) throw new RangeError('It is in an unknown format.')
    const blocks = decodeOutlines(input.sized(MAX_RUN_BYTES)).map((outline) => fillIn(outline, input))
    if (!input.isAtEnd) throw new RangeError('Bytes follow its end.')
    return blocks
  } catch (cause) {
    const reason = cause instanceof RangeError ? ` ${cause.message}` : ''
    throw new SottoError('invalid_run', `A run of blocks cannot be read.${reason}`, { cause })
  }
}
