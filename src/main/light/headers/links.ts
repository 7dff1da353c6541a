import { unlessAborted } from '../../../shared/unless-aborted.ts'
import type { LightBlock } from '../../ledger/consensus/commit.ts'
import { verifyStep } from '../../ledger/consensus/verifier.ts'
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
  return (await unlessAborted(trace, signal)).slice(0, -1)
}
