// Skipping verification asks only who signed a header, so it would follow the same signer into another history.
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { isParentOf } from '../../ledger/consensus/header.ts'
import { flawOf } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import { contradict } from '../../verifier/kinds/double-signing.ts'
import type { Parts } from '../parts.ts'
import type { OwnLedger } from '../renewal/own-ledger.ts'
import type { Tip } from '../sync/tip-poll.ts'
import { isByPresentValidators, raiseFork, refuseStray } from '../sync/witnesses.ts'

type DescentParts = Pick<Parts, 'env' | 'origin' | 'chain' | 'replica' | 'providers' | 'alarms'>

/** The provider's block that cannot be in one chain with `ours`, if it has one. Its signatures are unchecked. */
async function rivalOf({ header }: LightBlock, { signed, gateway }: Tip): Promise<LightBlock | undefined> {
  if (isParentOf(header, signed.header)) return undefined
  const theirs = signed.header.height > header.height ? await gateway.signedHeader(header.height) : signed
  return contradict(header, theirs.header) ? gateway.withValidators(theirs) : undefined
}

/** A full copy follows by itself, and still has the blocks that the light node skipped. */
function blockOfCopy(
  { chain, providers }: Pick<Parts, 'chain' | 'providers'>,
  copy: OwnLedger,
  tip: Tip,
): LightBlock | undefined {
  // A node that signs is a provider, and is compared as one.
  if (providers.hasOwn) return undefined
  const height = Math.min(copy.height(), tip.signed.header.height)
  const [held, verified] = [copy.hashAt(height), chain.hashAt(height)]
  const isVerified = held && verified && sameBytes(held, verified)
  return isVerified && height < tip.signed.header.height ? undefined : copy.block(height)
}

/** Halts unless the provider's history holds all that this computer has taken for true. */
export async function checkDescent(
  parts: DescentParts,
  copy: OwnLedger | undefined,
  tip: Tip,
  tips: Tip[],
): Promise<void> {
  const { chain, replica } = parts
  const isSigned = (block: LightBlock) =>
    block.header.chainId === chain.trusted.chainId && !flawOf(block) && isByPresentValidators(chain, block)

  const copied = copy && blockOfCopy(parts, copy, tip)
  const rival = copied && (await rivalOf(copied, tip))
  // A copy that is still catching up may have been given a past that only former validators signed.
  if (rival && isSigned(rival) && isSigned(copied)) return raiseFork(parts, [tip, copied], [tip, rival])

  // After an invite, the stream still ends at an older header than the trusted one.
  const verified = [chain.block(tip.signed.header.height), replica.state?.proof.block, chain.newest]
  for (const ours of new Map(verified.map((block) => [block?.header.height, block])).values()) {
    const theirs = ours && (await rivalOf(ours, tip))
    if (!theirs) continue
    if (isSigned(theirs)) return raiseFork(parts, [tip, ours], [tip, theirs])
    return refuseStray(parts, [tip, theirs], tips)
  }
}
