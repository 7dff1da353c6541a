// Blocks that others signed, from wherever they came, become this node's own.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { formatCount } from '../../shared/amount.ts'
import { SottoError } from '../../shared/errors.ts'
import { hashBlock, type HashedBlock } from '../ledger/consensus/block-run.ts'
import type { SignedBlock, WholeBlock } from '../ledger/consensus/block.ts'
import { NO_COMMIT, sameBallot } from '../ledger/consensus/commit.ts'
import { executionInput } from '../ledger/consensus/execution-input.ts'
import { MISMATCHES, mismatchOf } from '../verifier/kinds/fault-proof.ts'
import { hashHeader, type Header, isNoBlock, sameBlockId } from '../ledger/consensus/header.ts'
import { Lull } from '../ledger/consensus/lull.ts'
import { flawOf, flawOfCommit } from '../ledger/consensus/verifier.ts'
import { sameBytes } from '../ledger/fields.ts'
import { slots } from '../ledger/records.ts'
import type { Application } from './application.ts'

/** How long checking may keep this thread. */
const TURN_MS = 10

/** The block is not the next of this chain. It says nothing of the validators, only of whoever passed it on. */
export class RefusedBlock extends SottoError {
  readonly flaw: string
  /** False if an honest node that holds another history might have sent it. */
  readonly isForged: boolean

  constructor(height: number, flaw: string, isForged: boolean) {
    super('invalid_block', `A provider's block ${formatCount(height)} was refused: ${flaw}.`)
    this.flaw = flaw
    this.isForged = isForged
  }
}

/** The last block so far. */
interface Parent {
  block: WholeBlock
  hash: Uint8Array
}

/** Only a chain's first block, and CometBFT's first after a hand-over, name no parent. */
function follows(application: Application, header: Header, parent: Parent | undefined): boolean {
  if (parent && sameBytes(header.lastBlockId.hash, parent.hash)) return true
  return (
    isNoBlock(header.lastBlockId) &&
    (!parent || header.height === application.read(slots.network).cometbftFrom)
  )
}

/** The header leaves out a little of the body, such as the round of the last commit. The parts' root does not. */
const hasSignedParts = ({ id, commit }: HashedBlock) => sameBlockId(id, commit.blockId)

/**
 * CometBFT's validators sign the parts that they were sent, so one proposer can have other parts signed than those
 * of the usual encoding. The last commit's own signatures then vouch for what the header leaves out.
 */
function flawOfBody(application: Application, hashed: HashedBlock, parent: Parent | undefined) {
  if (hasSignedParts(hashed) || sameBallot(hashed.block.lastCommit, NO_COMMIT)) return undefined
  const signed = parent && { header: parent.block.header, commit: hashed.block.lastCommit }
  const isVouched = signed && !flawOfCommit(signed, parent.hash, application.signersAt(signed.header.height))
  return isVouched ? undefined : 'its contents are not those that were signed'
}

/** The block must be signed by the validators that our own state names, and must agree with that state. */
function checkInFull(application: Application, hashed: HashedBlock, parent: Parent | undefined): void {
  const { block, commit } = hashed
  const { header } = block
  const { height } = header
  const [validators, nextValidators] = [application.signersAt(height), application.signersAt(height + 1)]
  const flaw =
    flawOf({ header, commit, validators, nextValidators }) ?? flawOfBody(application, hashed, parent)
  const isChild = follows(application, header, parent)
  const mismatch = mismatchOf(application.state(height - 1), header, parent?.block)
  if (flaw) throw new RefusedBlock(height, flaw, isChild && !mismatch)
  if (!isChild) {
    const message = `The validators signed a block ${formatCount(height)} that does not follow this node's block ${formatCount(height - 1)}. The network has two histories.`
    throw new SottoError('ledger_diverged', message)
  }
  if (mismatch) {
    const message = `The validators signed ${MISMATCHES[mismatch]} for block ${formatCount(height - 1)}. Turn on audit mode to get a proof.`
    throw new SottoError('ledger_diverged', message)
  }
}

/** True only if `checkInFull` would pass the block, and executing it would change nothing. */
function isIdleAndValid(lull: Lull, hashed: HashedBlock, parent: Parent): boolean {
  const { block, commit, id } = hashed
  const { header } = block
  return (
    lull.isIdle(block) &&
    lull.agreesWith(header, parent.block) &&
    sameBytes(header.lastBlockId.hash, parent.hash) &&
    hasSignedParts(hashed) &&
    !flawOfCommit({ header, commit }, id.hash, lull.signersAt(header.height))
  )
}

/** Nothing, unless it is a whole block of this network at that height. */
function asBlockAt(application: Application, height: number, signed: SignedBlock): HashedBlock | undefined {
  const { header } = signed.block
  return header.height === height && header.chainId === application.chainId ? hashBlock(signed) : undefined
}

function newestOf({ archive }: Application): Parent | undefined {
  const block = archive.block(archive.height)
  return block && { block, hash: hashHeader(block.header) }
}

/** Stores the valid idle blocks from `start` on, in one step. Says how many there were. */
async function applyIdle(application: Application, blocks: readonly SignedBlock[], start: number) {
  let parent = newestOf(application)
  const first = application.last.height + 1
  if (parent?.block.header.height !== first - 1 || blocks[start]!.block.transactions.length > 0) return 0
  const lull = new Lull(application.state())
  const idle: HashedBlock[] = []
  for (let turnEnds = performance.now() + TURN_MS; start + idle.length < blocks.length;) {
    const hashed = asBlockAt(application, first + idle.length, blocks[start + idle.length]!)
    if (!hashed || !isIdleAndValid(lull, hashed, parent)) break
    idle.push(hashed)
    parent = { block: hashed.block, hash: hashed.id.hash }
    if (performance.now() < turnEnds) continue
    await nextTurn()
    turnEnds = performance.now() + TURN_MS
  }
  if (idle.length === 0) return 0
  application.commitIdle(idle)
  application.emit('block', idle.at(-1)!, first)
  return idle.length
}

async function applyOne(application: Application, signed: SignedBlock): Promise<void> {
  const height = application.archive.height + 1
  const hashed = asBlockAt(application, height, signed)
  if (!hashed) throw new RefusedBlock(height, 'it is not the block asked for', true)
  checkInFull(application, hashed, newestOf(application))
  const finalized = await application.finalizeBlock(executionInput(hashed.block), hashed.id.hash)
  application.commit(finalized, () => application.archive.add(hashed))
  application.emit('block', hashed)
}

/**
 * Verifies, executes and stores the blocks that follow the archive's newest. It throws `invalid_block` at one that
 * the validators did not sign, and `ledger_diverged` at one that they should not have. The blocks before it are
 * kept, as are those before `signal` aborts. No engine may extend the ledger meanwhile.
 */
export async function applyBlocks(
  application: Application,
  blocks: readonly SignedBlock[],
  signal?: AbortSignal,
): Promise<void> {
  for (let next = 0; next < blocks.length && !signal?.aborted;) {
    next += await applyIdle(application, blocks, next)
    if (next < blocks.length) await applyOne(application, blocks[next++]!)
    await nextTurn()
  }
}
