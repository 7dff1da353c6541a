import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { trustIn, verifyStep } from '../../ledger/consensus/verifier.ts'
import type { Parts } from '../parts.ts'
import { verifyUpTo } from './bisection.ts'

/** The blocks, below `block`, by whose signatures an outsider gets to it from the genesis validators. */
export async function linksFromGenesis(
  { origin, chain, providers }: Pick<Parts, 'origin' | 'chain' | 'providers'>,
  block: LightBlock,
  signal?: AbortSignal,
): Promise<LightBlock[]> {
  const clock = () => ({ ...chain.clock(), trustingPeriod: null })
  if (verifyStep(origin.trust, block, clock()).verdict === 'SUCCESS') return []
  const trace = providers.useAny((gateway) => verifyUpTo(block, origin.trust, gateway, clock))
  const steps = await unlessAborted(trace, signal)
  // Bisection verifies many blocks on its way to each change of signer, and a proof has room for few.
  const links: LightBlock[] = []
  for (let trusted = origin.trust; ; trusted = trustIn(links.at(-1)!)) {
    const furthest = steps.findLast((step) => verifyStep(trusted, step, clock()).verdict === 'SUCCESS')!
    if (furthest === steps.at(-1)) return links
    links.push(furthest)
  }
}
