import { hasCode } from '../../../shared/errors.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { hashHeader, type Header, isParentOf } from '../../ledger/consensus/header.ts'
import { hasThirdOf, type Trusted, trustIn, verifyStep } from '../../ledger/consensus/verifier.ts'
import { sameBytes } from '../../ledger/fields.ts'
import type { Fault } from '../../verifier/kinds/fault-proof.ts'
import type { Chain } from '../headers/chain.ts'
import { vouchersOf } from '../headers/old-anchor.ts'
import { oldHeaders, type WalkParts } from '../headers/walk.ts'
import type { Parts } from '../parts.ts'

export type FaultParts = WalkParts & Pick<Parts, 'origin' | 'providers' | 'alarms'>

/** Whether the header is ours, where a known hash or the proof's later links settle it. */
function matchKnown(chain: Chain, header: Header, later: Header[]): boolean | undefined {
  const known = chain.hashAt(header.height)
  if (known) return sameBytes(known, hashHeader(header))
  const [child, ...rest] = later.filter(({ height }) => height > header.height)
  return (child && isParentOf(header, child) && matchKnown(chain, child, rest)) || undefined
}

async function isOurs(
  parts: FaultParts,
  block: LightBlock,
  later: Header[],
  earlier: LightBlock[],
): Promise<boolean> {
  const { chain, providers } = parts
  const { height } = block.header
  if (height > chain.trusted.height) {
    const follow = (trusted: Trusted, link: LightBlock) =>
      verifyStep(trusted, link, chain.clock()).verdict === 'SUCCESS' ? trustIn(link) : trusted
    const last = earlier.filter((link) => link.header.height < height).reduce(follow, chain.trusted)
    return follow(last, block) !== last
  }
  const settled = matchKnown(chain, block.header, later)
  if (settled !== undefined) return settled
  if ((await vouchersOf(parts, block)) === 'presentValidators') return true
  await providers
    .useAny((gateway) => oldHeaders(parts, gateway, height, height))
    .catch((error: unknown) => {
      if (!hasCode(error, 'no_provider')) throw error
    })
  // Providers must not bury a proof by withholding headers, so it is then enough that our validators signed it.
  return matchKnown(chain, block.header, []) ?? hasThirdOf(chain.trusted.nextValidators, block.commit)
}

async function concernsUs(parts: FaultParts, { proof, chainId, genesisHash }: Fault): Promise<boolean> {
  const { step, result, links } = proof
  if (chainId !== parts.origin.chainId || !sameBytes(genesisHash, parts.origin.genesisHash)) return false
  if (step.of === 'genesis') return isOurs(parts, result, links.later, [])
  if (!(await isOurs(parts, result, links.later, [...links.earlier, step.signed]))) return false
  return isParentOf(step.signed.header, result.header) || isOurs(parts, step.signed, [], links.earlier)
}

/** Halts if the headers of a checked fault proof are of the chain that we trust, and says whether they are. */
export async function actOnFault(parts: FaultParts, fault: Fault, file: Uint8Array): Promise<boolean> {
  if (!(await concernsUs(parts, fault))) {
    parts.env.log.warn({ height: fault.height }, 'A fault proof is about headers outside the trusted chain')
    return false
  }
  const { step } = fault.proof
  if (parts.alarms.fraud(fault, file) && step.of === 'block') {
    parts.replica.rewind({ block: step.signed, witness: step.witness })
  }
  return true
}
