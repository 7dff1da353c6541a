import { hasCode } from '../../../shared/errors.ts'
import { HASH_BYTES } from '../../crypto/merkle/hash.ts'
import { expandRun } from '../../ledger/consensus/block-run.ts'
import { isNoBlock } from '../../ledger/consensus/header.ts'
import { sameBytes } from '../../ledger/fields.ts'

/** What the main thread needs of a run. Each block is whole, and the child of the one before unless in `breaks`. */
export interface RunTrace {
  first: number
  last: number
  /** The hashes of its headers, end to end. */
  hashes: Uint8Array
  /** The heights above `first` whose headers name no parent, as after a hand-over. Ascending. */
  breaks: number[]
}

export const hashIn = ({ first, hashes }: RunTrace, height: number) =>
  hashes.slice((height - first) * HASH_BYTES, (height - first + 1) * HASH_BYTES)

/** A job. It says `empty` of a run without blocks, and `false` of one that no chain holds. */
export function traceRun(run: Uint8Array): RunTrace | 'empty' | 'false' {
  let blocks
  try {
    blocks = expandRun(run)
  } catch (error) {
    if (hasCode(error, 'invalid_run')) return 'false'
    throw error
  }
  if (!blocks[0]) return 'empty'
  const hashes = new Uint8Array(blocks.length * HASH_BYTES)
  const breaks: number[] = []
  for (const [i, { block, id }] of blocks.entries()) {
    hashes.set(id.hash, i * HASH_BYTES)
    const { height, lastBlockId } = block.header
    const parent = blocks[i - 1]
    if (!parent || sameBytes(lastBlockId.hash, parent.id.hash)) continue
    if (!isNoBlock(lastBlockId)) return 'false'
    breaks.push(height)
  }
  const first = blocks[0].block.header.height
  return { first, last: first + blocks.length - 1, hashes, breaks }
}
