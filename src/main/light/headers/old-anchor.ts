// Holds a proof's anchor against this computer's own stream, in time that does not depend on its age. The stream
// lists every transaction and event, so two histories with one stream differ at most in their idle blocks.
import { peaks, rootOfFrontier } from '../../crypto/merkle/list-tree.ts'
import type { SignedHeader } from '../../ledger/consensus/commit.ts'
import { type Header, sameHeader } from '../../ledger/consensus/header.ts'
import { hasThirdOf } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { AnchorClaim } from '../../verifier/anchor.ts'
import { timingOf } from '../environment.ts'
import type { Parts } from '../parts.ts'
import { waitAtMost } from '../repeater.ts'
import { CHECKPOINT_GAP } from '../store/header-store.ts'
import { nearestHash } from './walk.ts'

type AnchorParts = Pick<Parts, 'env' | 'chain' | 'stream' | 'replica' | 'providers'>

/** Who vouches for a header. If it is `unsettled`, only the chain of hashes can say. */
type Vouchers = 'presentValidators' | 'formerValidators' | 'unheard' | 'unsettled'

export type Standing = { ledger: 'unknown' | 'other' } | { ledger: 'same'; header: Vouchers }

function isOwnLedger(
  { stream }: Pick<Parts, 'stream'>,
  { header, stream: head, unspent }: AnchorClaim,
): boolean {
  const size = stream.indexAtHeight(header.height)
  const root = rootOfFrontier(peaks(size).map((peak) => stream.subtree(peak)))
  const wasSpent = (image: Uint8Array) => (stream.findSpend(image)?.height ?? Infinity) < header.height
  return size === head.size && sameBytes(root, head.root) && !unspent.some(wasSpent)
}

/** The providers' headers at that height. As in a round, a slow one gets a little longer than the first. */
async function shownAt(
  { providers, env }: Pick<Parts, 'providers' | 'env'>,
  height: number,
): Promise<Header[]> {
  const shown: Header[] = []
  const first = Promise.withResolvers<void>()
  const asking = providers.due().map((peer) =>
    providers.tryUse(peer, async (gateway) => {
      shown.push((await gateway.signedHeader(height)).header)
      first.resolve()
    }),
  )
  await Promise.race([first.promise, Promise.all(asking)])
  await waitAtMost(timingOf(env).grace, asking)
  return shown
}

/** For a header whose signatures hold. One that a short walk reaches is left to that walk, which is exact. */
export async function vouchersOf(
  parts: AnchorParts,
  { header, commit }: SignedHeader,
  needsHeader = true,
): Promise<Vouchers> {
  const { chain } = parts
  if (header.height > chain.trusted.height) return 'unsettled'
  const known = nearestHash(parts, header.height)
  if (known.isAnchored && known.height - header.height <= CHECKPOINT_GAP) return 'unsettled'
  // A validator who has left risks nothing by signing a false state or date beside the true stream.
  const isCurrent = !chain.isExpired() && hasThirdOf(chain.trusted.nextValidators, commit)
  if (!isCurrent && needsHeader) return 'unsettled'
  const shown = await shownAt(parts, header.height)
  if (shown.some((other) => !sameHeader(other, header))) return 'unsettled'
  if (shown.length === 0) return 'unheard'
  return isCurrent ? 'presentValidators' : 'formerValidators'
}

export async function standingOf(parts: AnchorParts, claim: AnchorClaim): Promise<Standing> {
  const { replica } = parts
  if (!replica.isWhole || replica.state!.height < claim.header.height - 1) return { ledger: 'unknown' }
  if (!isOwnLedger(parts, claim)) return { ledger: 'other' }
  return { ledger: 'same', header: await vouchersOf(parts, claim, claim.needsHeader) }
}
